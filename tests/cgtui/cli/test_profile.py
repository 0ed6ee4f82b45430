import math
from pathlib import Path
from xml.etree import ElementTree

import pytest

from cgtui.bench.reports.costs import read_costs

PLAIN = "problem,method,cost\nwood,Müller,1200\nwood,FR,2400.5\nbeale,Müller,fail\nbeale,FR,7\n"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (PLAIN, "utf-8-sig"),
        (PLAIN.replace("\n", "\r"), "cp1252"),
        (PLAIN.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        ("sep=;\n" + PLAIN.replace(",", ";").replace("2400.5", "2.400,5").replace("1200", "1.200"), "utf-8"),
        (PLAIN.replace("1200", '"1,200"').replace("fail", ""), "utf-8"),
        ("Table 3,,\n,,\n" + PLAIN.replace(",", " , ").replace("fail", "#N/A") + "Total,,3607.5\n", "utf-8"),
        (PLAIN.replace("problem,method,cost", "Test Problem,Solver,CPU time (s)").replace("fail", ">5000"), "utf-8"),
        (PLAIN.replace("beale,Müller,fail\n", "").replace("beale,FR", "Beale,fr"), "utf-8"),
        (
            "cost,solved,method,problem\n1200,TRUE,Müller,wood\n2400.5,1,FR,wood\n1,0,Müller,beale\n7,yes,FR,beale",
            "utf-8",
        ),
    ],
)
def test_a_table_as_spreadsheets_save_it(tmp_path, text, encoding):
    (tmp_path / "t.csv").write_bytes(text.encode(encoding))
    profile = read_costs(str(tmp_path / "t.csv")).profile
    assert profile.methods == ("Müller", "FR")
    assert profile.costs.tolist() == [[1200, 2400.5], [math.inf, 7]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no results"),
        ("a,b,c\n1,2,3\n", "needs a header"),
        (PLAIN + "wood,FR,3\n", "line 6: FR on wood is also on line 3"),
        (PLAIN.replace("1200", "12oo"), "line 2: '12oo' is not a number"),
        (PLAIN.replace("1200", "-1"), "cannot be negative"),
        (PLAIN.replace("2400.5", "2400,5"), "line 3: there are more cells"),
        (PLAIN.replace("wood,FR", '"wood,FR'), "line 3: a quote is not closed"),
        (PLAIN.replace(",", ";").replace("2400.5", "2.400"), "decimals or thousands"),
        ("problem,method,cost,status\nwood,FR,3,0\n", "Write solved or failed"),
        ("problem,method,apples,pears\nwood,FR,3,4\n", "Choose with --cost from: apples, pears"),
    ],
)
def test_a_doubtful_table_is_refused(cli, text, cause):
    Path("t.csv").write_text(text, encoding="utf-8")
    reply = cli("profile", "t.csv")
    assert (reply.status, reply.out) == (2, "")
    assert cause in reply.err


def test_the_cost_is_chosen_and_different_minima_are_named(cli):
    Path("t.csv").write_text("problem,n,method,nfev,seconds,f\nroth,2,A,10,3,0\nroth,2,B,40,1,48.98\n")

    def summary(*options):
        return [line.split()[1:] for line in cli("profile", "t.csv", *options).out.splitlines() if "1/1" in line]

    assert summary() == [["A", "1/1", "1", "1", "1.000"], ["B", "1/1", "0", "0", "0.500"]]
    assert [row[2] for row in summary("--cost", "time")] == ["0", "1"]
    assert "different minima on: roth n=2." in cli("profile", "t.csv").out


def test_figures_and_tables_keep_names_as_text(cli):
    name = r"_a|b $\bad{$ [red]100%"
    Path("t.csv").write_text(f"problem,method,cost\n[p]&q,{name},1000\n[p]&q,β\x1b[2J,\n", encoding="utf-8")
    outputs = ["--figure=p.svg", "--figure=p.pdf", "--figure=p.png", "--table=t.md", "--table=t.tex"]
    reply = cli("profile", "t.csv", *outputs)
    assert name in reply.out
    assert "\x1b" not in reply.out
    assert name in ElementTree.parse("p.svg").getroot().itertext()
    assert (Path("p.pdf").read_bytes()[:4], Path("p.png").read_bytes()[1:4]) == (b"%PDF", b"PNG")
    markdown, latex = (Path(file).read_text(encoding="utf-8") for file in ("t.md", "t.tex"))
    assert r"| \_a\|b \$\\bad{\$ \[red\]100% |" in markdown
    assert r"| \[p\]\&q | **1,000** | – |" in markdown
    assert r"& \_a\textbar{}b \$\textbackslash{}bad\{\$ {[}red]100\% & $\beta$" in latex
    assert r"{[}p]\&q & \textbf{1,000} & -- \\" in latex


@pytest.mark.parametrize("option", ["--figure=p.jpg", "--table=t.doc", "--table=t.csv", "--figure=no/p.png"])
def test_a_bad_destination_is_refused(cli, option):
    Path("t.csv").write_text(PLAIN, encoding="utf-8")
    assert cli("profile", "t.csv", option).status == 2
    assert [path.name for path in Path().iterdir()] == ["t.csv"]
