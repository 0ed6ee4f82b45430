import math

import numpy as np
import pytest

from cgtui.errors import InputError
from cgtui.inputs.objectives.starts import fit_start, format_start, read_start


@pytest.fixture
def saved(tmp_path):
    def save(contents, name="start.csv"):
        (tmp_path / name).write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return str(tmp_path / name)

    return save


@pytest.mark.parametrize(
    "text",
    [
        "-1.2,1",
        " -1.2, 1, ",
        "-1.2 1",
        "[-1.2, 1.]",
        "(−1.2, 1, …)",
        "-1,2; 1",
        "np.array([-1.2, 1])",
        "-6/5,1e0",
        "x0 = [-1.2; 1];",
        "[np.float64(-1.2), np.float64(1.0)]",
    ],
)
def test_typed_lists(text):
    start = read_start(text)
    assert (start.values.tolist(), start.from_file) == ([-1.2, 1.0], False)


def test_typed_constants():
    assert read_start("π/2 -pi").values.tolist() == [math.pi / 2, -math.pi]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("1,,2", "Value 2 of the start is missing"),
        ("1,abc", "'abc', is not a number"),
        ("1,nan", "value 2 is nan"),
        ("1,5 2,5", "mixes separators"),
        ("absent.csv", "no file absent.csv"),
    ],
)
def test_typed_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        read_start(text)


def test_a_pattern_repeats_and_a_file_does_not(saved):
    assert fit_start(read_start("-1.2,1"), 5).tolist() == [-1.2, 1, -1.2, 1, -1.2]
    with pytest.raises(InputError, match="3 values, but n is only 2"):
        fit_start(read_start("1,2,3"), 2)
    with pytest.raises(InputError, match="holds 2 values, but n is 4"):
        fit_start(read_start(saved("1\n2\n")), 4)


@pytest.mark.parametrize(
    "contents",
    [
        "-1.25\n1\n1500.5",
        "-1.25,1,1500.5\n",
        "-1.25 1 1500.5\t\n",
        "-1.25\t1\t1500.5",
        "\ufeffx0\r\n\r\n-1.25\r\n1\r\n1500.5\r\n\r\n",
        "x0\n-1.25\n1\n1500.5\n".encode("utf-16"),
        "Départ 3\n\na;b;c\n-1,25;1;1500,5\n;;\n".encode("cp1252"),
        "sep=;\n-1,25;1;1.500,5",
        "-1,25\n1\n1500,5\n",
        "start\n-1,25\n1,0\n1500,5\n",
        '"-1,25"\n"1"\n"1500,5"\n',
        "-1,25 1 1500,5",
        '-1.25\n1\n"1,500.5"\n',
        "# saved by numpy\n−1.25 # first\n1\n1.5005D+03\n",
        "Start for run 3,,\nx1,x2,x3\n-1.25,1,1500.5\n",
        ",0\n0,-1.25\n1,1.0\n2,1500.5\n",
        '"","x"\n"1",-1.25\n"2",1\n"3",1500.5\n',
        "name,value\nslope,-1.25\nshift,1\nscale,1500.5\n",
        ",,\n,-1.25,\n,1,\n,1500.5,\n",
        "[\n  -1.25,\n  1,\n  1500.5\n]\n",
        "－１．２５\n１\n１５００．５",
        "x3,x1,x2\n1500.5,-1.25,1",
        "x[2];1500,5\nx[0];-1,25\nx[1];1",
        "a,b,c\nm,-,kg\n-1.25,1,1500.5",
        "[-1.25  1.\n 1500.5]",
        "[[-1.25]\n [1.]\n [1500.5]]",
        "-1.25\n\n1\n\n1500.5\n",
        "n = 3\n-1.25\n1\n1500.5",
        "| name | value |\n|---|--:|\n| a | -1.25 |\n| b | 1 |\n| c | 1500.5 |",
        # One row of a data frame, from pandas and from R
        ",a,b,c\n0,-1.25,1,1500.5\n",
        ",0,1,2\n7,-1.25,1,1500.5\n",
        "index;a;b;c\n0;-1,25;1;1500,5\n",
        '"","a","b","c"\n"1",-1.25,1,1500.5\n',
        # Assignments
        "x0 = -1.25, 1, 1500.5",
        "x0=-1.25,1,1500.5",
        "start: -1.25 1 1500.5",
        "x1 = -1.25;\nx2 = 1;\nx3 = 1500.5;\n",
        "x0 = [-1.25; 1; 1500.5];",
        "% the start\nx0 = [-1.25, 1, 1500.5]';  % transposed",
        "x0 <- c(-1.25, 1, 1500.5)",
        "n = 3\nx0 = np.array([-1.25, 1, 1500.5])",
        # As Python prints them
        "(-1.25, 1, 1500.5)",
        "array([-1.2500e+00,  1.0000e+00,\n        1.5005e+03])",
        "array([-1.2500e+00,  1.0000e+00,  1.5005e+03],\n      dtype=float32)",
        "[np.float64(-1.25), np.int64(1), np.float32(1500.5)]",
        "np.float64(-1.25)\nnp.float64(1.0)\nnp.float64(1500.5)\n",
        "tensor([-1.2500e+00,  1.0000e+00,  1.5005e+03], dtype=torch.float64, requires_grad=True)",
        "0      -1.25\n1       1.00\n2    1500.50\nName: x, dtype: float64",
        "| x0 |\n|---|\n| -1.25 |\n| 1 |\n| 1500.5 |\n",
        # As MATLAB, Octave, R and Julia print them
        "x =\n\n   1.0e+03 *\n\n  -0.00125\n   0.00100\n   1.50050\n\n",
        "x0 =\n\n   1.0e+03 *\n\n  Columns 1 through 2\n\n  -0.00125   0.00100\n\n  Column 3\n\n   1.50050\n",
        "x =\n\n Columns 1 and 2:\n\n  -1.2500e+00   1.0000e+00\n\n Column 3:\n\n   1.5005e+03\n",
        "# Created by Octave 7.3.0\n# name: x\n# type: matrix\n# rows: 3\n# columns: 1\n -1.25\n 1\n 1500.5\n\n\n",
        "[1]   -1.25    1.00 1500.50\n",
        "        [,1]\n[1,]   -1.25\n[2,]    1.00\n[3,] 1500.50\n",
        "      [,1] [,2]   [,3]\n[1,] -1.25    1 1500.5\n",
        "[1] -1.25  1.00\n[3] 1500.50\n",
        "3-element Vector{Float64}:\n   -1.25\n    1.0\n 1500.5\n",
    ],
    ids=lambda contents: ascii(contents)[:30],
)
def test_files_as_people_save_them(saved, contents):
    start = read_start(saved(contents))
    assert (start.values.tolist(), start.from_file) == ([-1.25, 1, 1500.5], True)


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        ("", "no numbers"),
        ("x0\n", "no numbers"),
        ("1,5\n2,5\n", "decimal comma, or two columns"),
        ('"1,234"\n"2,500"\n', "decimals or thousands"),
        ("1.5;2,5", "mixes decimal marks"),
        ("1.5 2\n3 4\n", "one row or one column"),
        ("1,,3", "value 2 is missing"),
        ("1\nabc\n3\n", "line 2: 'abc' is not a number"),
        ("1.O\n2\n3\n", "line 1: '1.O' is not a number"),
        ("#N/A\n2\n3\n", "line 1: '#N/A' is not a number"),
        ("x\nnan\n3\n", "line 2: a start must be finite"),
        ("1\n2\nTotal,3\n", "line 3"),
        ('1\n""\n3\n', "line 2"),
        ("about -1.25\n2\n", "line 1: 'about' is not a number"),
        ("a,b,c\n,1,2\n", "line 2: value 1 is missing"),
        ("a,b,c\n1,2,\n", "header on line 1 has 3 columns"),
        ("name,value\na,n/a\nb,2\n", "line 2: 'n/a' is not a number"),
        ("name,value\na,\nb,2\n", "line 2: 'a' has no value"),
        ("1.5\n\n3.5\n", "line 2: a value is missing"),
        ('1.5\n2.5\n""\n', "line 3: a value is missing"),
        ("| x |\n|---|\n| 1 |\n|  |\n| 3 |\n", "line 4: a value is missing"),
        ("name,value\na,about 1\nb,2\nc,3\n", "line 2: 'a' has no value that is a number"),
        ("x\n1.5\n2.5\n,\n3.5\n4.5\n", "line 4: a value is missing"),
        ("1.5\n2.5\n \n3.5\n", "line 3: a value is missing"),
        ("x0 1.5, 2.5, 3.5", "'x0 1.5' is not a number"),
        ("O.5,2.5,3.5", "'O.5' is not a number"),
        ("$1.5\n2.5\n", "line 1"),
        ("[1, , 3]", "value 2 is missing"),
        ("[1 2; 3 4]", "one row or one column"),
        ("x = [1, 2]\ny = [3, 4]", "one row or one column"),
        ("array([1., 2., ..., 9.], shape=(2000,))", "not printed"),
        ("[1] 1.5 2.5\n[5] 3.5\n", r"line 2: '\[5\]' does not follow"),
        ("a b\n0 1.5 2.5\n", "a value or a row number"),
        ("5 %\n6 %\n", "not a number"),
    ],
)
def test_doubtful_files_are_refused_with_the_cause(saved, contents, cause):
    with pytest.raises(InputError, match=cause):
        read_start(saved(contents))


@pytest.mark.parametrize(
    ("contents", "n", "values"),
    [
        ("1,5", 1, [1.5]),
        ("1,5", 2, [1, 5]),
        ("3,5\n2,5\n", 2, [3.5, 2.5]),
        ("a b\n0 1.5 2.5\n", 2, [1.5, 2.5]),
        ("a b\n0 1.5 2.5\n", 3, [0, 1.5, 2.5]),
        ("1.5\n\n3.5\n", 2, [1.5, 3.5]),
        ("0\n1.5\n2.5\n", 2, [1.5, 2.5]),
        ("0\n1.5\n2.5\n", 3, [0, 1.5, 2.5]),
        ("0,1\n1.5,2.5\n", 2, [1.5, 2.5]),
    ],
)
def test_n_settles_a_doubt(saved, contents, n, values):
    assert read_start(saved(contents), n).values.tolist() == values


@pytest.mark.parametrize(
    ("contents", "note"),
    [
        (",a,b\n0,1.5,2.5\n", "(0) was read as labels"),
        ("a,1\nb,2\nTotal,3\n", "(a to Total) was read as labels"),
        ("Start for run 3\n1\n2\n", "line 1: 'Start for run 3' was read as a heading"),
        ("x0\n\n2.5\n3.5\n", "line 2 is empty, and was skipped"),
        ("x1,x2\n1,2\n", None),
    ],
)
def test_no_number_is_dropped_without_a_word(saved, contents, note):
    assert [note in said for said in read_start(saved(contents)).notes] == [True] * bool(note)


def test_a_written_start_may_be_larger_than_other_text(saved, monkeypatch):
    monkeypatch.setattr("cgtui.inputs.files.start_files.MAX_TABLE_BYTES", 1000)
    monkeypatch.setattr("cgtui.inputs.files.start_files._CHUNK_BYTES", 100)
    x = np.random.default_rng(0).normal(size=500)
    for suffix in (".txt", ".npy"):
        assert read_start(saved(format_start(x, suffix))).values.tobytes() == x.tobytes()
    with pytest.raises(InputError, match="the limit is 1,000 bytes"):
        read_start(saved("1, " * 500))


@pytest.mark.parametrize("suffix", [".npz", ".mat"])
def test_archives_of_one_array(tmp_path, saved, suffix):
    path = tmp_path / f"x{suffix}"
    save = pytest.importorskip("scipy.io").savemat if suffix == ".mat" else lambda to, arrays: np.savez(to, **arrays)
    save(path, {"x0": np.array([1.5, 2.5])})
    assert read_start(str(path)).values.tolist() == [1.5, 2.5]
    with pytest.raises(InputError, match="cut short"):
        read_start(saved(path.read_bytes()[:-9], f"cut{suffix}"))
    save(path, {"x0": np.ones(2), "other": np.ones(2)})
    with pytest.raises(InputError, match=r"2 arrays \(x0, other\)"):
        read_start(str(path))


@pytest.mark.parametrize("suffix", [".npy", ".txt", ".csv", "", ".npz", ".mat"])
def test_a_written_start_reads_back_bit_for_bit(saved, suffix):
    rng = np.random.default_rng(0)
    x = np.append(rng.normal(size=200) * 10.0 ** rng.integers(-300, 300, 200), [-0.0, 5e-324])
    assert read_start(saved(format_start(x, suffix), f"x{suffix}")).values.tobytes() == x.tobytes()


def test_npy_files(tmp_path, saved):
    path = tmp_path / "x.npy"
    np.save(path, np.array([[1], [2]], dtype=">i2"))
    assert read_start(str(path)).values.tolist() == [1.0, 2.0]
    with pytest.raises(InputError, match="cut short"):
        read_start(saved(path.read_bytes()[:-1], "cut.npy"))
    for array, cause in [(np.array([1, None]), "Python objects"), (np.eye(2), "shape"), (np.array([1j]), "real")]:
        np.save(path, array)
        with pytest.raises(InputError, match=cause):
            read_start(str(path))


def test_an_empty_cell_between_a_title_and_the_heading_is_no_missing_value(tmp_path):
    (path := tmp_path / "start.csv").write_text('Our start\n""\nx0\n1.5\n2.5\n')
    assert read_start(str(path)).values.tolist() == [1.5, 2.5]
