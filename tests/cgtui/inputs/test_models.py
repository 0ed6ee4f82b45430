import sys

import pytest

import problems
import solvers
from cgtui.errors import InputError
from cgtui.inputs.files.tracebacks import user_traceback
from cgtui.inputs.objectives.models import is_file_reference, model_target
from cgtui.inputs.objectives.starts import read_start

LOSS = "x0 = [1, 2]\ndef loss(x):\n    return x @ x\n"
GRAD = "def grad(x):\n    return 2 * x\n"
SCALED = "x0 = [1, 2]\ndef loss(x):\n    return SCALE * x @ x\n"


def at_start(reference):
    target = model_target(reference, None, None)
    value, gradient = target.objective(target.x0)
    return value, gradient.tolist()


def traceback_of(reference):
    with pytest.raises(Exception) as caught:  # noqa: PT011
        at_start(reference)
    assert not isinstance(caught.value, InputError)
    return user_traceback(caught.value)


@pytest.mark.parametrize(
    "source",
    [
        LOSS + GRAD,
        LOSS + GRAD + "def helper(x): ...\nif __name__ == '__main__':\n    raise SystemExit\n",
        (LOSS + GRAD).replace("loss", "energy"),
        LOSS + GRAD.replace("grad", "loss_grad") + "def grad(x): ...\n",
        "x0 = 1, 2\ndef both(x):\n    return x @ x, 2 * x\n",
        "from __future__ import annotations\nimport dataclasses\n@dataclasses.dataclass\nclass A:\n    b: int\n"
        + LOSS
        + GRAD,
    ],
    ids=range(6),
)
def test_the_function_and_its_gradient_are_found(write, source):
    path = write("model.py", source)
    target = model_target(path, None, None)
    assert (target.kind, target.by_differences, target.notes) == ("file", False, ())
    assert at_start(path) == at_start(target.name) == (5, [2, 4])


@pytest.mark.parametrize("imports", ["", "from autograd import grad\n", "from numpy import gradient\n"])
def test_with_no_gradient_it_takes_differences_and_says_so(write, imports):
    target = model_target(write("model.py", imports + LOSS), None, None)
    assert target.by_differences
    assert "differences" in target.notes[0]


def test_the_start_and_n_override_the_files(write):
    path = write("model.py", LOSS + GRAD)
    assert model_target(path, None, read_start("7")).x0.tolist() == [7, 7]
    assert model_target(path, None, read_start("7,8,9")).x0.tolist() == [7, 8, 9]
    assert model_target(path, 3, read_start("7")).x0.tolist() == [7, 7, 7]
    resized = model_target(path, 3, None)
    assert (resized.x0.tolist(), "repeated" in resized.notes[0]) == ([1, 2, 1], True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_from_windows(write, encoding):
    assert at_start(write("model.py", ("# Größe\n" + LOSS + GRAD).replace("\n", "\r\n"), encoding)) == (5, [2, 4])


@pytest.mark.parametrize(
    "neighbour", ["helper.py", "problems.py", "solvers.py", "problems/__init__.py", "solvers/vectors.py"]
)
def test_a_neighbour_may_have_any_name_and_edits_count(write, neighbour):
    ours = {name: module for name, module in sys.modules.items() if name.startswith(("problems", "solvers"))}
    module = neighbour.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
    path = write("model.py", f"from {module} import SCALE\n" + SCALED)
    for scale in (2, 3):
        write(neighbour, f"SCALE = {scale}\n")
        assert at_start(path)[0] == 5 * scale
    assert all(sys.modules[name] is module for name, module in ours.items())


def test_the_file_itself_may_be_called_problems(write):
    write("solvers.py", "SCALE = 2\n")
    assert at_start(write("problems.py", "from solvers import SCALE\n" + SCALED))[0] == 10
    assert (sys.modules["problems"], sys.modules["solvers"]) == (problems, solvers)


def test_two_folders_keep_their_own_neighbours(write):
    for scale in (2, 3):
        write(f"{scale}/helper.py", f"SCALE = {scale}\n")
        assert at_start(write(f"{scale}/model.py", "from helper import SCALE\n" + SCALED))[0] == 5 * scale


def test_a_later_import_finds_a_neighbour_or_names_the_clash(write):
    late = "x0 = [1, 2]\ndef loss(x):\n    from {} import SCALE\n    return SCALE * x @ x\n"
    write("late_helper.py", "SCALE = 2\n")
    write("problems.py", "SCALE = 2\n")
    assert at_start(write("model.py", late.format("late_helper")))[0] == 10
    assert "Your problems.py clashes" in traceback_of(write("model.py", late.format("problems") + GRAD))
    with pytest.raises(InputError, match=r"Your problems\.py clashes"):
        at_start(write("model.py", late.format("problems")))
    with pytest.raises(InputError, match="cannot import name 'SCALF'") as caught:
        at_start(write("model.py", "from problems import SCALF\n"))
    assert "clashes" not in str(caught.value)


def test_a_traceback_has_only_the_users_frames(write):
    source = "import numpy as np\nx0 = [1]\ndef loss(x):\n    return np.linalg.inv([[0]])\n"
    path = write("model.py", source + GRAD)
    files = [line.split('"')[1] for line in traceback_of(path).splitlines() if line.startswith("  File")]
    assert [file for file in files if file != "test_models.py"] == ["model.py"]
    assert "np.linalg.inv([[0]])" in traceback_of(path)


@pytest.mark.parametrize(
    ("source", "suffix", "cause"),
    [
        (LOSS, ":los", "no function los. Did you mean loss"),
        ("x0 = [1]\n", "", "defines no function"),
        ("def a(x): ...\ndef b(x): ...\n", "", "defines a, b. Say which"),
        ("def loss(x): ...\n", "", "defines no x0"),
        (LOSS + "x0 = 'abc'\n", "", "x0 in .* real numbers"),
        ("def loss(x)\n", "", r"(?s)line 1.*SyntaxError"),
        ("a = 1\nb = a / 0\n", "", r"(?s)line 2.*b = a / 0.*ZeroDivisionError"),
        ("raise ValueError('\\x1b[2J')\n", "", "ValueError: \ufffd"),
        ("raise SystemExit(3)\n", "", "called exit"),
    ],
)
def test_refusals(write, source, suffix, cause):
    with pytest.raises(InputError, match=cause):
        model_target(write("model.py", source) + suffix, None, None)


def test_file_references():
    references = ["model.py", "a b/model.py:loss", r"C:\work\model.py:f"]
    assert [text for text in [*references, "raydan-1", "x^2", "beta = py"] if is_file_reference(text)] == references
