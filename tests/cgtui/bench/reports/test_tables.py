import shutil
import subprocess
from itertools import product
from pathlib import Path
from random import Random

import pytest

from cgtui.cli.main import main

METHODS = ["A", "WWWWMMMMWWWWMMMMWWWW", "mu=1.5 beta = (gg-sqrt(gg/pp)*abs(gp))/(mu*abs(gd)+dy)", "x_y^2 ≤ β", "PRP+"]
PROBLEMS = ["wood", "EXTENDEDFREUDENSTEINANDROTHWWWWWWW", "sum((x-i)^2*exp(x)+log(1+x^2))*10000+sin(x)", "[a] 5% & b"]
HEADER = "problem,n,method,iterations,nfev,time\n"


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_three_costs_stand_side_by_side_unless_one_is_chosen():
    Path("t.csv").write_text(HEADER + "wood,4,A,10,30,0.5\nwood,4,B,12,25,0.5\nleon,2,A,,,\nleon,2,B,1,1200,2\n")
    main(["profile", "t.csv", "--table", "all.md"])
    main(["profile", "t.csv", "--table", "one.md", "--cost", "iterations"])
    header, _, wood, leon, *_ = Path("all.md").read_text(encoding="utf-8").splitlines()
    assert header == "| Problem | n | A NI | A NF | A time | B NI | B NF | B time |"
    assert wood == "| wood | 4 | **10** | 30 | **0.5** | 12 | **25** | **0.5** |"
    assert leon == "| leon | 2 | – | – | – | **1** | **1,200** | **2** |"
    assert "| wood | 4 | **10** | 12 |\n" in Path("one.md").read_text(encoding="utf-8")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdfLaTeX")
def test_wide_tables_compile_and_fit_the_page():
    random = Random(0)
    rows = []
    for problem, method in product(PROBLEMS, METHODS):
        costs = random.randint(1, 10**5), random.randint(1, 10**6), 10 ** random.uniform(-5, 3)
        rows.append(",".join([problem, "1000000", method, *map(str, costs)]) + "\n")
    Path("t.csv").write_text(HEADER + "".join(rows), encoding="utf-8")
    main(["profile", "t.csv", "--table", "all.tex"])
    main(["profile", "t.csv", "--table", "one.tex", "--cost", "nfev"])
    preamble = r"\documentclass{article}\usepackage{booktabs,longtable}"
    Path("paper.tex").write_text(preamble + r"\begin{document}\input{all}\input{one}\end{document}")
    for _ in range(2):  # longtable learns its columns' widths in the first pass
        subprocess.run(["pdflatex", "-halt-on-error", "paper"], check=True, capture_output=True, input=b"")
    assert "Overfull" not in Path("paper.log").read_text(errors="replace")
    assert Path("all.tex").read_text(encoding="utf-8").count(r"\multicolumn") == 2 * len(METHODS)
