"""The variants are faulty on purpose, so each is held to the fault that its note describes."""

import pickle

import numpy as np
import pytest

from cgtui.bench.papers.printed import printed_rows
from problems import CATALOGUE, VARIANTS, matches

N = 12
X = np.linspace(0.3, 1.4, N)


def both(name):
    return [definition.at(N).value_and_gradient(X) for definition in (VARIANTS[name], CATALOGUE[name.split("@")[0]])]


def differences(problem):
    f = lambda x: problem.value_and_gradient(x)[0]  # noqa: E731
    return np.array([(f(X + step) - f(X - step)) / 2e-6 for step in 1e-6 * np.eye(N)])


@pytest.mark.parametrize("name", VARIANTS)
def test_a_variant_is_found_by_its_id_alone_and_says_that_it_is_inferred(name):
    variant = VARIANTS[name]
    assert name not in CATALOGUE
    assert matches(name) == (variant,)
    assert variant not in matches(variant.names[0])
    assert "inferred" in variant.warning
    assert pickle.loads(pickle.dumps(variant)) is variant
    assert any(row.case.problem == name.split("@")[0] for row in printed_rows(variant.papers[0]))


def test_the_variants_of_ywl_and_bza_are_other_functions_with_their_true_gradients():
    i = np.arange(1, N + 1) / N
    shared = 1 + i @ X**2 + 0.125 * X[:8] ** 2 @ X[4:] ** 4
    dixmaan_i = shared + 0.125 * (i[:4] ** 2 * X[:4]) @ X[8:]
    dixmaan_g = shared + 0.125 * (i[:4] * X[:4]) @ X[8:] + 0.125 * i[:-1] @ (X[:-1] * (X[1:] + X[1:] ** 2)) ** 2
    dixon = (X[0] - 2) ** 2 + np.sum(np.diff(X) ** 2) + (X[-1] - 1) ** 2
    for name, f in {"dixmaan-i@ywl": dixmaan_i, "dixmaan-g@ywl": dixmaan_g, "dixon3dq-andrei@bza": dixon}.items():
        problem = VARIANTS[name].at(N)
        assert problem.value_and_gradient(X)[0] == pytest.approx(f)
        assert problem.value_and_gradient(X)[1] == pytest.approx(differences(problem), abs=1e-7)


@pytest.mark.parametrize(
    ("name", "components"),
    [("dixmaan-d", [4, 5, 6, 7]), ("extended-rosenbrock", [0, 1]), ("chainwoo", [1]), ("chnrosnb", [0])],
)
def test_nprps_wrong_gradients_are_wrong_only_where_their_notes_say(name, components):
    (f, g), (true_f, true_g) = both(f"{name}@nprp")
    assert f == true_f
    assert np.flatnonzero(g != true_g).tolist() == components


def test_nprps_arwhead_has_a_term_that_its_gradient_lacks():
    (f, g), (true_f, true_g) = both("arwhead@nprp")
    assert f - true_f == pytest.approx(3 - 4 * X[-1])
    assert (g == true_g).all()
