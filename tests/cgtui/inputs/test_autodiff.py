"""Gradients from the real JAX, PyTorch and autograd."""

import subprocess
import sys

import numpy as np
import pytest

import cgtui
from cgtui.cli.main import main
from cgtui.inputs.objectives.functions import function_target


@pytest.fixture(params=[*(pytest.param(name, marks=pytest.mark.frameworks) for name in ("jax", "torch")), "autograd"])
def library(request):
    """Its name, its NumPy-like module, and a function that makes one of its arrays."""
    module = pytest.importorskip(request.param if request.param == "torch" else f"{request.param}.numpy")
    return request.param, module, np.asarray if request.param == "autograd" else module.asarray


def test_the_result_has_the_type_and_the_precision_of_x0(library):
    name, xp, array = library
    x0 = {"W": array(np.zeros((2, 3), np.float32)), "b": array(np.ones(1, np.float32))}
    result = cgtui.minimize(lambda p, a: xp.sum((p["W"] - a) ** 2 + xp.cosh(p["b"])), x0, (2,), jac=name, tol=1e-5)
    assert (result.success, result.findings) == (True, [])
    assert [(type(each), each.dtype, each.shape) for each in result.x.values()] == [
        (type(each), each.dtype, each.shape) for each in x0.values()
    ]
    assert np.asarray(result.x["W"]) == pytest.approx(2, abs=1e-4)


def test_doubles_stay_doubles(library):
    name, xp, _ = library
    target = function_target(lambda x: xp.sum(xp.exp(x)), np.array([0.1, 0.2]), name)
    assert target.objective(target.x0)[1] == pytest.approx(np.exp([0.1, 0.2]), rel=1e-14)


def test_a_complex_gradient_is_by_the_real_part_plus_i_times_by_the_imaginary(library):
    name, xp, _ = library
    target = function_target(lambda z: xp.sum(xp.real(z) ** 2 + 5 * xp.imag(z)), np.array([1 + 2j]), name)
    assert target.shaped(target.objective(target.x0)[1]).tolist() == [2 + 5j]


def test_a_loss_may_branch_on_its_values(library):
    result = cgtui.minimize(lambda x: (x[0] - 2) ** 2 if x[0] > 0 else 4 - 4 * x[0], [-1.0], jac=library[0])
    assert result.x == pytest.approx([2])


@pytest.mark.parametrize(("loss", "cause"), [(lambda x: x**2, "returned 2"), (lambda x: (x[0], x), "f alone")])
def test_a_loss_is_one_number(library, loss, cause):
    with pytest.raises(ValueError, match=cause):
        cgtui.minimize(loss, [1.0, 2.0], jac=library[0])


def test_a_model_file_takes_the_flag_and_is_told_of_it(library, tmp_path, capfd):
    name, xp, _ = library
    model = tmp_path / "model.py"
    model.write_text(f"import {xp.__name__} as xp\nx0 = [1.0, 2.0]\ndef loss(x): return xp.sum((x - 3) ** 2)\n")
    assert [main([command, str(model), "--jac", name]) for command in ("run", "check")] == [0, 0]
    assert f"--jac {name}" not in capfd.readouterr().out
    main(["run", str(model)])
    assert " ".join("".join(capfd.readouterr()).split()).count(f"--jac {name}") == 1


def test_minimize_tells_of_the_keyword_too(library):
    name, xp, _ = library
    loss = eval("lambda x: xp.sum((x - 3) ** 2)", {"xp": xp})
    try:
        told = cgtui.minimize(loss, [1.0]).message
    except TypeError as error:  # PyTorch refuses a NumPy array.
        told = error.__notes__[0]
    assert f'jac="{name}"' in told


@pytest.mark.frameworks
def test_jax_traces_the_loss_once():
    pytest.importorskip("jax")
    traces = []

    def loss(x):
        traces.append(x)
        return ((x - 1) ** 4).sum()

    assert cgtui.minimize(loss, [3.0, -2.0], jac="jax").nfev > 2
    assert len(traces) == 1


def test_no_library_is_imported_unasked_and_a_missing_one_is_named():
    code = (
        "import sys, cgtui; cgtui.minimize(lambda p: p['a'] ** 2, {'a': 1.0});"
        "print({'jax', 'torch', 'autograd'} & set(sys.modules));"
        "sys.modules['torch'] = None; cgtui.minimize(sum, [1.0], jac='torch')"
    )
    finished = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert finished.stdout.strip() == "set()"
    assert 'jac="torch" needs torch' in finished.stderr
