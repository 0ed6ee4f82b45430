"""`cgtui watch CALLS.csv`, and the manual's loggers with real optimisers."""

import csv
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from tests.cgtui.watching.scripts import EXAMPLES, MENDED, edited, log_text, logged_calls, written

CALLS = logged_calls(edited(MENDED, ("range(200)", "range(15)")))
HEADER = "f,x1,x2,g1,g2\n"
PLAIN = HEADER + log_text(CALLS)
HERE = Path(__file__).parent

FORMS = {
    "a header": PLAIN,
    "no header": log_text(CALLS),
    "semicolons and decimal commas": (HEADER.replace(",", ";") + log_text(CALLS, delimiter=";")).replace(".", ","),
    "tabs": log_text(CALLS, delimiter="\t"),
    "spaces and NaN": log_text(CALLS, "%25.16e", " ", "NaN"),
    "spaces and short rows": log_text(CALLS, delimiter=" "),
    "Windows": "\ufeff" + PLAIN.replace("\n", "\r\n"),
    "double spacing": PLAIN.replace("\n", "\n\n"),
    "other columns in another order": "call,G_1,G_2,X_1,X_2,F(x)\n"
    + "".join(f"7,{c[3]},{c[4]},{c[1]},{c[2]},{c[0]}\n" for c in csv.reader(log_text(CALLS).splitlines())),
    "a last line half written": PLAIN + "0.25,1.5",
    "8 digits": log_text(CALLS, "%.8g"),
    "fixed decimals": log_text(CALLS, "%.10f"),
    "Fortran": log_text(CALLS, "%.16e").replace("e", "D"),
    "singles": log_text([[each if each is None else np.float32(each) for each in call] for call in CALLS]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_alike(cli, form):
    reply = cli("watch", written(FORMS[form], "calls.csv"), "--json")
    (run,) = reply.json["runs"]
    assert (reply.status, run["nit"], run["rules"], run["njev"]) == (0, 15, ["fr"], 16)
    assert run["fun"] == pytest.approx(CALLS[-2][0], rel=1e-6)


@pytest.mark.parametrize("between", ["\n", HEADER])
def test_an_empty_line_or_a_second_header_parts_two_runs(cli, between):
    runs = cli("watch", written(PLAIN + between + log_text(CALLS), "calls.csv"), "--json").json["runs"]
    assert [run["nit"] for run in runs] == [15, 15]


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (log_text(CALLS, "%.4g"), "4 significant digits, which is too few"),
        (log_text(CALLS, "%.3f"), "Print 17"),
        ("", "holds no calls"),
        ("1.25,2,3,4\n5,6,7,8\n", "has 4 columns"),
        ("f,x1,x2,g1\n1,2,3,4\n", "2 of x and 1 of g"),
        (PLAIN + "1,2,oops,,\n", f"line {len(CALLS) + 2}: 'oops' is not a number"),
        (PLAIN + "1,2,3,4,\n", "g2 is missing"),
        (PLAIN + "1,2,3,4,5,6\n", "6 cells, not 5"),
    ],
    ids=lambda value: value[-24:],
)
def test_a_bad_log_is_refused_with_the_cause(cli, text, told):
    reply = cli("watch", written(text, "calls.csv"), "--json")
    assert (reply.status, reply.out) == (2, "")
    assert told in reply.err


def test_six_digits_get_a_warning(cli):
    runs = cli("watch", written(log_text(CALLS, "%g"), "calls.csv"), "--json").json["runs"]
    assert "Print 17" in runs[0]["notes"][0]


def iterates_f(path):
    return [float(row["f"]) for row in csv.DictReader(Path(path).read_text().splitlines()) if row["k"] != "0"]


@pytest.mark.skipif(not shutil.which("octave"), reason="needs Octave")
def test_the_octave_logger(cli):
    command = ["octave", "--quiet", "--norc", "--no-window-system", "--path", EXAMPLES, HERE / "octave_cg.m"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    (run,) = cli("watch", "calls.csv", "--json", "--csv", "out.csv").json["runs"]
    assert (run["rules"], run["findings"]) == (["dy"], [])
    assert iterates_f("out.csv") == [float(f) for f in printed.split()]


@pytest.mark.skipif(not (shutil.which("cc") and shutil.which("gsl-config")), reason="needs a C compiler and GSL")
def test_the_c_logger_with_gsl(cli):
    flags = subprocess.run(["gsl-config", "--cflags", "--libs"], capture_output=True, text=True, check=True).stdout
    subprocess.run(["cc", f"-I{EXAMPLES}", HERE / "gsl_rosenbrock.c", *flags.split()], check=True, timeout=120)
    printed = subprocess.run(["./a.out"], capture_output=True, text=True, check=True, timeout=120).stdout
    reply = cli("watch", "calls.csv", "--json", "--csv", "out.csv")
    assert (reply.status, [run["rules"] for run in reply.json["runs"]]) == (0, [["fr"], ["prp"], []])
    assert [run["fun"] for run in reply.json["runs"]] == [float(line.split()[-1]) for line in printed.splitlines()]
    # GSL counts every step along one line as an iteration.
    assert set(iterates_f("out.csv")) <= {float(f) for f in printed.split()}
