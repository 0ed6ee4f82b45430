"""The chooser's fields: their text, their lists, and the Choices that they add up to."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache

from cgtui import guest
from cgtui.errors import InputError
from cgtui.inputs import descriptions
from cgtui.inputs.choices import Choices, PythonValue
from cgtui.inputs.descriptions import Description
from cgtui.inputs.files.python_files import is_file_reference
from cgtui.inputs.method import chosen_preset, resolve_stops
from cgtui.inputs.names import FULL_NAMES, find, name_key
from cgtui.inputs.numbers import read_assignments, read_count, read_number
from cgtui.inputs.objectives.starts import fit_start, read_start
from cgtui.inputs.spec import RunSpec, resolve
from cgtui.session.runs.run import Run
from cgtui.text import exact, one_line
from problems import CATALOGUE
from solvers.directions.restarts import RESTARTS
from solvers.presets import PRESETS
from solvers.rules import RULES
from solvers.searches import SEARCHES
from solvers.searches.line import PARAMETERS

_LISTS: dict[str, Callable[[], list[Description]]] = {
    "problem": lambda: [descriptions.of_problem(problem) for problem in CATALOGUE.values()],
    "rule": lambda: [descriptions.of_rule(rule) for rule in RULES.values()],
    "search": lambda: [descriptions.of_search(search) for search in SEARCHES.values()],
    "preset": lambda: [descriptions.of_preset(preset) for preset in PRESETS.values()],
    "restart": lambda: [Description(restart.id, restart.about, [], {}) for restart in RESTARTS.values()],
    "precondition": lambda: [Description("jacobi", "Scales each variable by its own curvature.", [], {})],
}
HINTS = {
    "problem": "An id, a file such as model.py:loss, or a formula such as (1-x)^2 + 100(y-x^2)^2.",
    "n": "The dimension, such as 1000 or 1e6.",
    "x0": "A list such as -1.2, 1, which repeats to fill n, or a file.",
    "rule": "An id, a file such as rule.py, or a formula such as beta = max(0, gy/dy); claim < 0.",
    "search": "One of the listed searches, or a file such as search.py with a function of phi.",
    "preset": "One of the listed presets.",
    "restart": "One of the listed options, or a number of iterations.",
    "precondition": "jacobi, or a file such as model.py:P. Leave it empty for none.",
    "parameters": "Such as mu=3 sigma=0.5.\n" + "\n".join(f"{name}  {about}" for name, about in PARAMETERS.items()),
    "tol": "The run has converged once ‖g‖ is at most this.",
    "max_iter": "The run stops after this many iterations.",
}
_TOY_DIMENSION = 10
_UNRELATED = 5
_FILE_FIELDS = ("problem", "rule", "search", "precondition")


@cache
def _entries(field: str) -> list[Description]:
    return _LISTS[field]() if field in _LISTS else []


def options(field: str, typed: str) -> list[Description]:
    """The entries whose id, authors or other names hold what was typed. The closest come first."""
    key = name_key(typed)

    def closeness(entry: Description) -> int:
        own = name_key(entry.id)
        full = [name_key(name) for name in FULL_NAMES.get(entry.id, ()) if field == "rule"]
        others = [*map(name_key, entry.facts.get("names", ())), name_key(entry.facts.get("authors", ""))]
        tests = [own == key or key in full, own.startswith(key), key in own]
        tests += [any(key in name for name in full), any(key in name for name in others)]
        return tests.index(True) if any(tests) else _UNRELATED

    return sorted((entry for entry in _entries(field) if closeness(entry) < _UNRELATED), key=closeness)


def first_texts(run: Run) -> dict[str, str]:
    choices, method = run.spec.choices, run.spec.method
    texts = {name: getattr(choices, name) for name in HINTS} | {"n": run.spec.target.n}
    texts["parameters"] = _assignments(choices.parameters)
    if run.is_recorded:
        # Enter must never run a file that only a recording has named.
        named = [name for name in _FILE_FIELDS if is_file_reference(str(texts[name]))]
        texts |= dict.fromkeys(named)
        gone = [*method.rule_parameters] * ("rule" in named) + [*method.search_parameters] * ("search" in named)
        texts["parameters"] = _assignments({k: v for k, v in choices.parameters.items() if k not in gone})
    elif guest.is_guest() and run.spec.target.kind == "file":
        texts["problem"] = None  # A guest cannot load it again, and an empty field keeps the function.
    return {
        name: "" if text is None else exact(text) if name == "tol" else one_line(str(text).replace("\n", ";"))
        for name, text in texts.items()
    }


def consequences(field: str, texts: Mapping[str, str], spec: RunSpec) -> dict[str, str]:
    """What the other fields should become once `field` has changed, unless the user has set them."""
    if field == "problem":
        problem, n = find(texts["problem"], CATALOGUE), texts["n"]
        keeps_n = problem is not None and n.isdecimal() and int(n) > _TOY_DIMENSION and problem.sizes.allows(int(n))
        return {"n": n if keeps_n else "", "x0": ""}
    if field == "preset":
        return dict.fromkeys(("rule", "search", "restart", "parameters"), "")
    if field in ("rule", "search"):
        with suppress(InputError):
            of_search = {*PARAMETERS, *spec.method.search_parameters}
            pairs = read_assignments(texts["parameters"]).items()
            return {"parameters": _assignments({k: v for k, v in pairs if (k in of_search) == (field == "rule")})}
    return {}


def placeholders(texts: Mapping[str, str], spec: RunSpec) -> dict[str, str]:
    """What each field means while it is empty."""
    problem = find(texts["problem"], CATALOGUE)
    shown = {
        "problem": one_line(spec.target.name),
        "x0": "standard",
        "precondition": "none",
        "n": str(problem.default_n) if problem else "",
    }
    with suppress(InputError):
        partial = Choices(preset=texts["preset"].strip() or None, rule=texts["rule"].strip() or None)
        preset, stops = chosen_preset(partial), resolve_stops(partial)
        rule, search = find(texts["rule"] or preset.rule, RULES), find(texts["search"] or preset.search, SEARCHES)
        defaults = search.defaults if search else {}
        values = {**(rule.defaults if rule else {}), **{k: preset.parameters.get(k, v) for k, v in defaults.items()}}
        shown |= {
            "preset": preset.id or "none",
            "rule": preset.rule,
            "search": preset.search,
            "restart": preset.restart,
        }
        shown |= {
            "parameters": descriptions.assignments(values),
            "tol": exact(stops.tol),
            "max_iter": f"{stops.max_iter:,}",
        }
    return shown


def read_form(texts: Mapping[str, str], spec: RunSpec) -> Choices:
    given = {name: text.strip() or None for name, text in texts.items()}
    for name in _FILE_FIELDS:
        # What came from Python is only named in its field. While the name stands, it means the same object.
        if isinstance(value := getattr(spec.choices, name), PythonValue) and given[name] == one_line(value):
            given[name] = value
    n, tol, max_iter = given["n"], given["tol"], given["max_iter"]
    choices = replace(
        spec.choices,
        problem=given["problem"] or "",
        n=None if n is None else read_count(n, "n"),
        x0=given["x0"],
        rule=given["rule"],
        search=given["search"],
        preset=given["preset"],
        restart=given["restart"],
        precondition=None if given["precondition"] == "none" else given["precondition"],
        parameters=read_assignments(texts["parameters"]),
        tol=None if tol is None else read_number(tol, "The tolerance"),
        max_iter=None if max_iter is None else read_count(max_iter, "The iteration limit"),
    )
    if choices.problem and choices.problem != spec.choices.problem and not is_file_reference(choices.problem):
        choices = replace(choices, jac=None)
    if not choices.problem and spec.target.kind in ("catalogue", "formula"):
        return replace(choices, problem=spec.target.name)
    return choices


def spec_of(choices: Choices, old: RunSpec) -> RunSpec:
    """Choices that name no problem keep the function of `old`, which came from Python or from a recording."""
    if choices.problem:
        return resolve(choices)
    target = old.target
    if choices.n not in (None, target.n):
        raise InputError(f"{target.name} has {target.n:,} variables. To change n, name a problem.")
    if choices.x0 is not None and choices.x0 != old.choices.x0:
        start = read_start(choices.x0, target.n)
        target = replace(target, x0=fit_start(start, target.n), notes=target.notes + start.notes)
    return resolve(choices, target)


def _assignments(values: Mapping[str, float]) -> str:
    return " ".join(f"{name}={exact(value)}" for name, value in values.items())
