from pathlib import Path

from cgtui.text import command_words
from tests.cgtui.bench.waiting import rows_of

SEARCH = """
def search(phi, shrink=0.5):
    alpha = phi.guess
    while phi(alpha)[0] > phi.value0 + 1e-4 * alpha * phi.slope0:
        alpha *= shrink
    return alpha
"""


def test_every_kind_of_method_has_the_counts_of_its_own_run_and_they_are_summed(cli):
    Path("mine.py").write_text(SEARCH)
    methods = ["mtt-printed", "prp --search mine.py --set shrink=0.2,0.5", "memory", "hz --precondition jacobi"]
    options = ["--problem", "booth", "denschnb", "--max-evals", 100, "--jobs", 1, "--out", "r.csv"]
    out = cli("bench", *options, "--method", *methods).out
    rows, counts = rows_of("r.csv"), ("checked_claims", "broken_claims", "uphill", "forced_steps")
    assert len(rows) == 10
    for row in rows:
        alone = cli(*command_words(row["command"])[1:], "--json").json
        assert [int(row[name]) for name in ("iterations", *counts)] == [alone[name] for name in ("nit", *counts)]
    sums = [str(sum(int(row[name]) for row in rows if row["method"] == "mtt-printed")) for name in counts]
    for printed in (out, cli("profile", "r.csv").out):
        lines = [line.split() for line in printed.splitlines()]
        assert ["mtt-printed", *sums] in lines
        assert ["memory", "0", "–", "0", "0"] in lines
        assert "Sweep of shrink in prp --search mine.py" in printed
    problem, *words, _, k = command_words(out.split("To open it there:\n")[1].splitlines()[0])[1:]
    broken = [cli("run", problem, *words, "--max-iter", at, "--json").json["broken_claims"] for at in (int(k) - 1, k)]
    assert broken == [0, 1]
    refusal = cli("open", "r.csv", "--json")
    assert refusal.status == 2
    assert "holds a benchmark's results" in refusal.err
