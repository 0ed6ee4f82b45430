"""Variables as people write them: matrices, complex arrays, and containers of arrays."""

from collections import namedtuple

import numpy as np
import pytest

import cgtui
from cgtui.cli.main import main

MATRIX, COMPLEX = np.arange(1.0, 7).reshape(3, 2), np.array([1 + 2j, 3 - 1j])
Layer = namedtuple("Layer", "weights bias")


def mapped(function, *trees):
    first = trees[0]
    if isinstance(first, dict):
        return {key: mapped(function, *(tree[key] for tree in trees)) for key in first}
    if isinstance(first, list | tuple):
        items = [mapped(function, *each) for each in zip(*trees, strict=True)]
        return first._make(items) if hasattr(first, "_make") else type(first)(items)
    return function(*trees)


def distance(x, best):
    terms = []
    mapped(lambda a, b: terms.append(np.sum(np.abs(a - b) ** 2)), x, best)
    return sum(terms)


def form(tree):
    return mapped(lambda leaf: f"{np.shape(leaf)} {np.iscomplexobj(leaf)}", tree)


@pytest.mark.parametrize("has_gradient", [True, False])
@pytest.mark.parametrize(
    "best",
    [
        MATRIX,
        np.asfortranarray(MATRIX),
        COMPLEX,
        2j,
        [MATRIX, COMPLEX],
        (np.ones(2), np.ones(2)),
        {"W": MATRIX, "b": 1.5, "more": [Layer(MATRIX.T, COMPLEX), (2.0, np.ones(1))]},
    ],
)
def test_the_function_the_callback_and_the_result_have_the_form_of_x0(best, has_gradient):
    x0, seen = mapped(lambda leaf: 0 * leaf, best), []
    jac = (lambda x, best: mapped(lambda a, b: 2 * (a - b), x, best)) if has_gradient else None
    result = cgtui.minimize(distance, x0, (best,), jac=jac, callback=seen.append)
    assert (result.success, distance(result.x, best) < 1e-12) == (True, True)
    assert repr(form(result.x)) == repr(form(result.jac)) == repr(form(seen[0])) == repr(form(best))
    assert distance(x0, mapped(lambda leaf: 0 * leaf, best)) == 0


def test_a_column_is_still_a_plain_vector():
    assert cgtui.minimize(lambda x: x @ x, [[1], [2]]).x.shape == (2,)


@pytest.mark.parametrize(
    ("x0", "gradient", "cause"),
    [
        ({"W": MATRIX}, {"W": MATRIX.T}, r"shape \(2, 3\), but W has shape \(3, 2\)"),
        ({"W": MATRIX}, {"V": MATRIX}, r"keys \['W'\], not the keys \['V'\]"),
        ([MATRIX, COMPLEX], [MATRIX], "2 items, not 1"),
        ({"W": MATRIX}, {"W": 1j * MATRIX}, "imaginary part"),
        ({"W": MATRIX * [1, np.nan]}, None, r"W\[0,1\] is nan"),
        ({"W": MATRIX}, {"W": MATRIX * [1, np.nan]}, r"for W\[0,1\] it is nan"),
        ({"name": "text"}, None, "at name, must hold real numbers"),
        ({}, None, "no values"),
    ],
)
def test_refusals(x0, gradient, cause):
    with pytest.raises(ValueError, match=cause):
        cgtui.minimize(lambda x: 1.0, x0, jac=lambda x: gradient)


def test_findings_and_the_check_name_a_component_as_the_user_does(tmp_path, capfd):
    model = tmp_path / "model.py"
    model.write_text(
        "import numpy as np\n"
        "A = np.arange(1.0, 7).reshape(3, 2)\n"
        "x0 = {'z': np.ones(2, complex), 'W': 0 * A}\n"
        "def loss(p): return np.sum((p['W'] - A) ** 2) + np.vdot(p['z'], p['z'])\n"
        "def grad(p): return {'W': 2 * (p['W'] - A) * (A != 6), 'z': 2 * p['z']}\n"
    )
    for command in ("run", "check"):
        assert main([command, str(model)]) == 1
        assert "W[2,1]" in capfd.readouterr().out
