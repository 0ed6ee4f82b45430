"""Tables of costs in the layouts of papers, spreadsheets and data frames."""

import math

import pytest

from cgtui.bench.reports.costs import read_costs
from cgtui.errors import InputError

FAILED = math.inf


@pytest.fixture
def read(write):
    return lambda text, cost=None: read_costs(write("t.csv", text), cost)


@pytest.mark.parametrize(
    "text",
    [
        "problem,PRP,FR\nExtended Wood,30,45\nbeale,F,7\n",
        ",PRP,FR\nExtended Wood,30,45\nbeale,,7\n",
        "No.,Function,PRP,FR\n1,Extended Wood,30,45\n2,beale,-,7\nTotal,,30,52\n",
        "| problem | PRP | FR |\n|---|--:|:-:|\n| Extended Wood | **30** | 45 |\n| beale | – | 7 |\n",
        "|problem|method|cost|\n|-|-|-|\n|Extended Wood|PRP|30|\n|Extended Wood|FR|45|\n|beale|PRP||\n|beale|FR|7|\n",
        "problem | method | cost\n--- | --- | ---\nExtended Wood | PRP | 30\nExtended Wood | FR | 45\nbeale | FR | 7",
        "problem,method,cost\nExtended Wood,PRP,30\n,FR,45\nbeale,PRP,fail\n,FR,7\n",
        "problem method cost\nExtended Wood PRP 30\nExtended Wood FR 45\nbeale PRP fail\nbeale FR 7\n",
        "# problem method cost\nExtended Wood PRP 30\n              FR  45\nbeale PRP fail\n      FR 7\n",
        "         problem  PRP  FR\n0  Extended Wood   30  45\n1          beale  NaN   7\n",
        "Table 2, results\nTest problem    PRP  FR\n------------    ---  --\nExtended Wood    30  45\nbeale    F   7\n",
    ],
    ids=lambda text: ascii(text)[:40],
)
def test_one_cost(read, text):
    profile = read(text).profile
    assert (profile.problems, profile.methods) == (("Extended Wood", "beale"), ("PRP", "FR"))
    assert profile.costs.tolist() == [[30, 45], [FAILED, 7]]


@pytest.mark.parametrize(
    "text",
    [
        "Problem,n,PRP,,,FR,,\n,,NI,NF,CPU,NI,NF,CPU\nwood,4,12,30,0.1,20,45,0.25\n,8,F,F,F,5,7,0.5\n",
        ",,,PRP,,,FR,\nProblem,Dim,NI,NF,CPU,NI,NF,CPU\nwood,4,12,30,0.1,20,45,0.25\nwood,8,F,,,5,7,0.5\n",
        "Problem;n;PRP;PRP;PRP;FR;FR;FR\n;;NI;NF;CPU (s);NI;NF;CPU (s)\nwood;4;12;30;0,1;20;45;0,25\n;8;;;;5;7;0,5\n",
        "Problem,n,NI,,NF,,CPU,\n,,PRP,FR,PRP,FR,PRP,FR\nwood,4,12,20,30,45,0.1,0.25\nwood,8,-,5,-,7,-,0.5\n",
        "Problem n    PRP        FR\n       NI NF CPU  NI NF CPU\nwood 4 12 30 0.1 20 45 0.25\n     8 F F F 5 7 0.5\n",
        "Problem,n,PRP,FR\n,,NI/NF/CPU,NI/NF/CPU\nwood,4,12/30/0.1,20/45/0.25\n,8,F/F/F,5/7/0.5\n",
        "Table 1: NF/NI/CPU\nProblem\tn\tPRP\tFR\nwood\t4\t30/12/0.1\t45/20/0.25\nwood\t8\tF\t7 / 5 / 0.5\n",
        "Problem  size  PRP  FR\nwood  4  12/30/0.1  20/45/0.25\nwood  8  -  5/7/0.5\n",
        "problem,n,PRP (NI/NF/CPU),FR (NI/NF/CPU)\nwood,4,12/30/0.1,20/45/0.25\nwood,8,n/a,5/7/0.5\n",
        "problem,n,PRP_nit,PRP_nfev,PRP_time,FR_nit,FR_nfev,FR_time\nwood,4,12,30,0.1,20,45,0.25\nwood,8,,,,5,7,0.5\n",
        "problem,size,method,NI/NF/CPU\nwood,4,PRP,12/30/0.1\n,,FR,20/45/0.25\n,8,PRP,F\n,,FR,5/7/0.5\n",
    ],
    ids=lambda text: ascii(text)[:40],
)
def test_three_costs_side_by_side(read, text):
    costs = read(text)
    assert (costs.profile.problems, costs.profile.methods) == (("wood n=4", "wood n=8"), ("PRP", "FR"))
    assert costs.profile.measure == "function evaluations"
    assert {name: profile.costs.tolist() for name, profile in costs.side_by_side.items()} == {
        "iterations": [[12, 20], [FAILED, 5]],
        "nfev": [[30, 45], [FAILED, 7]],
        "time": [[0.1, 0.25], [FAILED, 0.5]],
    }


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        ("reason", "converged", "search-failed"),
        ("reason", "", "small-change"),
        ("reason", "", "small-step"),
        ("reason", "converged: max norm small", "non-finite"),
        ("reason", "converged", "stopped"),
        ("Result", "OK", "failed"),
        ("Termination reason", "gradient small", "max iterations"),
        ("outcome", "success", "not converged"),
        ("exitflag", "1", "−2"),
        ("Exit flag", "3", "0"),
        ("success,status", "True,0", "False,2"),
        ("message", "Optimization terminated successfully.", "Desired error not necessarily achieved"),
    ],
)
def test_an_outcome_is_honoured(read, heading, good, bad):
    costs = read(f"problem,method,cost,{heading}\nwood,PRP,30,{good}\nwood,FR,9,{bad}\n")
    assert costs.profile.costs.tolist() == [[30, FAILED]]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("problem,method,cost,info\nwood,PRP,30,0\nwood,FR,9,2\n", "ignored: info"),
        ("problem,method,cost,success,status\nwood,PRP,30,True,0\n", "ignored: status"),
        ("problem,method,cost,reason\nwood,PRP,30,xtol\n", "Counted as solved: runs whose reason is 'xtol'"),
        ("problem,method,cost,reason\nwood,PRP,30,ok\nwood,FR,9,odd\n", "failures: runs whose reason is 'odd'"),
        ("problem;method;cost\nwood;PRP;9,333\nwood;FR;20\n", "'9,333' on line 2 was read as decimal"),
        ("problem,PRP,FR\nwood,30,45\nAverage,30,45\n", "line 3 of"),
        ("problem,PRP,FR\nwood,12/30,20/45\n", "taken to be NI/NF"),
        ("problem PRP FR\nraydan 1 30 45\n", "'raydan 1' was read as a problem's name"),
    ],
)
def test_what_is_ignored_or_assumed_is_named(read, text, note):
    assert note in " ".join(read(text).notes)


def test_a_start_tells_rows_apart_and_a_time_of_day_does_not(read):
    assert read("problem,start,PRP\nwood,1,30\nwood,10,45\n").profile.problems == ("wood x0=1", "wood x0=10")
    assert read("problem,method,start,cost\nwood,PRP,9:00,30\nwood,FR,9:01,45\n").profile.problems == ("wood",)


@pytest.mark.parametrize(
    ("text", "cost"),
    [
        ("problem;method;nit;time\nwood;PRP;9,333;0,5\nwood;FR;20;1\n", 9.333),
        ("problem;method;nit;time\nwood;PRP;9,333;0.5\nwood;FR;20;1\n", 9333),
        ("problem;method;nit;time\nwood;PRP;9.333;0,5\nwood;FR;20;1\n", 9333),
        ("problem;method;nit\nwood;PRP;9,333\nwood;FR;20,5\n", 9.333),
        ('problem,method,nit\nwood,PRP,"9,333"\nwood,FR,20\n', 9333),
        ("problem,method,nit\nwood,PRP,9.333\nwood,FR,20\n", 9.333),
    ],
)
def test_the_file_settles_a_separator(read, text, cost):
    assert read(text).profile.costs[0, 0] == cost


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("problem;method;nit\nwood;PRP;9,333\nwood;FR;20\n", "line 2: the comma in '9,333' could mark decimals or"),
        ("problem\tmethod\tnfev\nwood\tPRP\t9.333\nwood\tFR\t20\n", "line 2: the point in '9.333' could mark"),
        ("problem,variant,cost\nwood,PRP,3\n", "needs a header"),
        ("problem,nfev,time\nwood,3,4\n", "needs a header"),
        ("problem,PRP,PRP\nwood,3,4\n", "two columns called 'PRP'"),
        ("problem,PRP,FR\nwood,12/30/0.1,20/45\n", "line 2: '20/45' should have 3 parts"),
        ("problem,PRP nit,FR time\nwood,3,4\n", "no column nit for FR"),
        ("problem PRP FR\nwood 30 45\nbeale 7\n", "line 3: the cells do not fit"),
        ("problem,PRP,,,\n,NI,NF,NI,NF\nwood,1,2,3,4\n", "upper row has 1 names"),
        ("problem,method,cost\n,PRP,3\n", "line 2: the problem is missing"),
    ],
)
def test_a_doubt_is_refused(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_too_many_methods_are_refused_before_the_rest_is_parsed(read):
    rows = "".join(f"wood,m{number},1\n" for number in range(101))
    with pytest.raises(InputError, match="100 methods"):
        read(f'problem,method,cost\n{rows}"a quote that is never closed')
