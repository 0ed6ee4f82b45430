import pytest

from cgtui.bench.jobs import Case, JobResult
from cgtui.bench.papers.papers import PAPERS
from cgtui.bench.papers.printed import printed_rows
from cgtui.bench.papers.reproduction import Experiment, agreement, ranking_holds, tally
from cgtui.bench.running.judge import run_job


def printed(paper, problem, n, method):
    return next(row for row in printed_rows(paper) if (row.case, row.method) == (Case(problem, n), method))


@pytest.mark.parametrize(
    ("paper", "results"), [("bza", 621), ("ywl", 585), ("aoaah", 356), ("mtt", 690), ("nprp", 224)]
)
def test_every_printed_result_is_accounted_for(paper, results):
    experiment = Experiment(PAPERS[paper], 3000, 100)
    assert len(experiment.rows()) + len(experiment.too_large()) + experiment.cannot_run().total() == results
    assert {row.method for row in experiment.rows()} == set(PAPERS[paper].columns)


# dqdrtic at n=1000 would not do: its printed 484 evaluations are 480 with some processors' dot products.
@pytest.mark.parametrize(("problem", "n", "counts"), [("dqdrtic", 5000, (79, 530)), ("tridia", 100, (348, 3098))])
def test_nprps_way_of_counting_gives_its_printed_figures(problem, n, counts):
    paper, row = PAPERS["nprp"], printed("nprp", problem, n, "WWPDYHS")
    assert paper.counts(run_job(Experiment(paper, None, None).job(row), "")) == paper.printed_counts(row) == counts


def test_bzas_evaluations_are_counted_once_and_not_by_block():
    counts = [PAPERS["bza"].printed_counts(printed("bza", "extended-tet", n, "BZA")) for n in (2, 50, 100)]
    assert counts == [(7, 22)] * 3


def test_only_ywl_takes_himmelblaus_stop_for_success():
    early = JobResult("small-change", 5, 9, 9)
    assert {paper.id: paper.counts(early) for paper in PAPERS.values() if paper.counts(early)} == {"ywl": (5, 18)}


def test_the_bands_of_agreement():
    assert [agreement(100, ours) for ours in (100, 110, 90, 111, 50, 200, 49, 201)] == [
        "exactly",
        *["within 10%"] * 2,
        *["within a factor of two"] * 3,
        *["not at all"] * 2,
    ]


def test_a_run_cut_by_our_cap_is_not_called_a_failure():
    experiment = Experiment(PAPERS["nprp"], 1000, 30)
    rows = experiment.compare((experiment.job(row), JobResult("max-iter", 30, 99, 99)) for row in experiment.rows())
    for row in rows:
        assert row.agreement() == ("not at all" if row.printed and row.printed[0] < 15 else "cut short")
    assert sum(tally(rows).values()) == sum(not row.printed or row.printed[0] > 1 for row in rows) < len(rows)
    theirs, ours = experiment.profiles(rows)
    assert theirs.problems == ours.problems
    assert "quartc n=1000" not in theirs.problems
    assert theirs.costs[theirs.costs < float("inf")].max() <= 30


def test_the_ranking_holds_only_in_the_same_order():
    theirs = {"a": 0.9, "b": 0.8, "c": 0.7}
    assert ranking_holds(theirs, {"a": 0.5, "b": 0.4, "c": 0.1}) is True
    assert ranking_holds(theirs, {"a": 0.9, "b": 0.7, "c": 0.8}) is False
    assert ranking_holds(theirs, dict.fromkeys("abc", 0.5)) is False
    assert ranking_holds(dict.fromkeys("abc", 0.0), theirs) is None
