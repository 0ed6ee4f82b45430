"""The student's loop of docs/watch.md, and variations on it."""

from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[3] / "docs" / "examples"
BUGGY = (EXAMPLES / "my_cg.py").read_text(encoding="utf-8")
MENDED = BUGGY.replace("(g_old @ g_old) / (g @ g)", "(g @ g) / (g_old @ g_old)")
FUNCTIONS, LOOP = MENDED[: MENDED.index("x = np.array([-1.2")], MENDED[MENDED.index("x = np.array([-1.2") :]


def edited(source, *pairs):
    for old, new in pairs:
        assert old in source, old
        source = source.replace(old, new)
    return source


def written(source, name="loop.py"):
    Path(name).write_text(source, encoding="utf-8")
    return name


def logged_calls(source=MENDED):
    """Each call that the script makes, as f, x and g, of which one is None."""
    functions, calls = {}, []
    exec(FUNCTIONS, functions)

    def f(x):
        calls.append((functions["f"](x), x, None))
        return calls[-1][0]

    def grad(x):
        calls.append((None, x, functions["grad"](x)))
        return calls[-1][2]

    exec(source.removeprefix(FUNCTIONS), functions | {"f": f, "grad": grad, "print": str})
    return calls


def log_text(calls, form="%.17g", delimiter=",", empty=""):
    rows = ([f, *x, *([None] * len(x) if g is None else g)] for f, x, g in calls)
    return "".join(delimiter.join(empty if cell is None else form % cell for cell in row) + "\n" for row in rows)
