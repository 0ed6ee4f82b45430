"""A user's P in each of its forms, from Python and from files, and each way in which it can be wrong."""

from pathlib import Path

import numpy as np
import pytest

import cgtui
from cgtui.errors import InputError
from tests.solvers.running import problem

GENROSE = problem("genrose", 4)
DIAGONAL = np.array([1.0, 0.5, 0.25, 2.0])
MATRIX = np.diag(DIAGONAL) + 0.125 * (np.eye(4, k=1) + np.eye(4, k=-1))
INDEFINITE = np.eye(4) + 3 * (np.eye(4, k=1) + np.eye(4, k=-1))


@pytest.fixture(autouse=True)
def _empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def sparse():
    pytest.importorskip("scipy.sparse.linalg")
    return pytest.importorskip("scipy.sparse")


def minimize(precondition, **options):
    return cgtui.minimize(GENROSE.value_and_gradient, GENROSE.x0, jac=True, precondition=precondition, **options)


def runs_as(given, matrix):
    ours, expected, plain = (minimize(each, max_iter=6).x for each in (given, lambda v: matrix @ v, None))
    return np.allclose(ours, expected, rtol=1e-9) and not np.allclose(ours, plain, rtol=1e-4)


def test_a_diagonal_may_be_any_sequence_or_a_column():
    for form in (DIAGONAL, DIAGONAL.tolist(), DIAGONAL[:, None], DIAGONAL.astype(np.float32)):
        assert runs_as(form, np.diag(DIAGONAL))


def test_a_matrix_may_be_dense_or_sparse_or_an_operator(sparse):
    forms = (np.array, np.ndarray.tolist, sparse.csr_matrix, sparse.coo_array, sparse.linalg.aslinearoperator)
    for form in forms:
        assert runs_as(form(MATRIX), MATRIX)


def test_a_function_may_overwrite_v_and_reuse_its_result():
    result = np.empty(4)

    def in_place(v):
        v *= DIAGONAL
        result[:] = v
        return result

    assert runs_as(in_place, np.diag(DIAGONAL))


def test_files_of_each_kind(sparse):
    np.save("P.npy", MATRIX)
    np.savez("dense.npz", any_name=MATRIX)
    sparse.save_npz("sparse.npz", sparse.csc_matrix(MATRIX))
    np.savetxt("P.csv", MATRIX, delimiter=",")
    pytest.importorskip("scipy.io").savemat("P.mat", {"P": sparse.csc_matrix(MATRIX)})
    np.savetxt("P.txt", MATRIX)
    Path("sheet.csv").write_text("My matrix\n" + Path("P.txt").read_text().replace(" ", ";").replace(".", ","))
    Path("P.py").write_text(f"import numpy as np\nP = np.array({MATRIX.tolist()})\ndef apply(v): return P @ v\n")
    for name in ("P.npy", "dense.npz", "sparse.npz", "P.mat", "P.csv", "sheet.csv", "P.txt", "P.py", "P.py:apply"):
        assert runs_as(name, MATRIX), name
    np.savetxt("diagonal.txt", DIAGONAL)
    assert runs_as("diagonal.txt", np.diag(DIAGONAL))


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ([1, 2, 3], "wrong size: it is for n = 3, and the problem has n = 4"),
        (np.eye(5), "wrong size: it is for n = 5"),
        (np.ones((4, 3)), r"wrong size: it has shape \(4, 3\)"),
        (lambda v: v[:3], r"wrong size: it returned shape \(3,\)"),
        (lambda v: 1.0, "wrong size"),
        ([1, 0, 1, 1], "not positive definite: entry 2 of its diagonal is 0"),
        (-np.eye(4), "not positive definite: entry 1"),
        (INDEFINITE, "not positive definite: its least eigenvalue is -3.85"),
        ([1, 1, np.nan, 1], "not finite: entry 3"),
        (np.triu(MATRIX), "not symmetric: row 2, column 3 holds 0.125"),
        (2.0, "a single number"),
        (1j * DIAGONAL, "not complex numbers"),
        ([[1, 2], [3]], "must be a diagonal"),
        (lambda v: None, "must return Pv, a vector of real numbers, not None"),
        ("jacobbi", "no preconditioner called 'jacobbi'"),
        ("absent.npy", "absent.npy"),
    ],
)
def test_what_is_wrong_with_p_is_named(given, cause):
    with pytest.raises(InputError, match=cause):
        minimize(given)


@pytest.mark.parametrize("preset", ["default", "memory"])
@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda v: -v, "is not positive definite, since gᵀPg = -"),
        (lambda v: 0 * v, "is not positive definite, since gᵀPg = 0"),
        (lambda v: INDEFINITE @ v, "is not positive definite"),
        (lambda v: np.nan * v, "gave a value that is not finite"),
    ],
)
def test_a_function_that_proves_not_to_be_positive_ends_the_run_as_its_cause(function, cause, preset):
    result = minimize(function, preset=preset)
    assert (result.success, result.reason, result.findings) == (False, "bad-preconditioner", [])
    assert cause in result.message
    assert result.fun <= GENROSE.value_and_gradient(GENROSE.x0)[0]


def test_a_damaged_file_is_named_and_a_pickle_is_never_loaded():
    np.save("P.npy", MATRIX)
    Path("short.npy").write_bytes(Path("P.npy").read_bytes()[:-9])
    np.save("objects.npy", np.array([print]), allow_pickle=True)
    for name, cause in {"short.npy": "damaged or cut short", "objects.npy": "never loaded"}.items():
        with pytest.raises(InputError, match=cause):
            minimize(name)
