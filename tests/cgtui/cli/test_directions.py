"""The preset memory and --precondition from the command line."""

from pathlib import Path

from tests.cgtui.bench.waiting import rows_of


def test_bench_gives_the_counts_of_run(cli):
    Path("P.txt").write_text("1\n2\n3\n4\n")
    methods = {
        "memory": "--preset memory",
        "memory --set pairs=2": "--preset memory --set pairs=2",
        "fr --precondition jacobi": "--rule fr --precondition jacobi",
        "hz --precondition P.txt": "--rule hz --precondition P.txt",
    }
    assert cli("bench", "--problem", "genrose", "-n", 4, "--method", *methods, "--out", "r.csv").status == 0
    alone = [cli("run", "genrose", "-n", 4, *options.split(), "--json").json for options in methods.values()]
    counts = {(int(row["iterations"]), int(row["nfev"]), float(row["f"])) for row in rows_of("r.csv")}
    assert counts == {(run["nit"], run["nfev"], run["fun"]) for run in alone}
    assert len(counts) == 4


def test_a_bad_p_is_named_with_no_traceback(cli):
    Path("P.py").write_text("def P(v): return -v\ndef short(v): return v[1:]\n")
    reply = cli("run", "genrose", "-n", 4, "--precondition", "P.py", "--json")
    assert (reply.status, reply.json["reason"]) == (1, "bad-preconditioner")
    assert "P.py:P is not positive definite" in reply.json["message"]
    reply = cli("run", "genrose", "-n", 4, "--precondition", "P.py:short")
    assert reply.status == 2
    assert "P.py:short is of the wrong size" in reply.err
    assert "Traceback" not in reply.err
