from dataclasses import replace

import pytest

from cgtui.bench.jobs import Case, JobResult
from cgtui.bench.papers.papers import PAPERS, TABLES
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


# Short runs, and none in which rounding decides a step. Together they use every column, fault and kind of variant.
TABLE_ROWS = [
    ("bza", "raydan-1", 2, "BZA"),
    ("bza", "raydan-2", 50, "MTTHS"),
    ("bza", "sum-squares", 2, "DHS"),
    ("bza", "extended-tet", 50, "BZA"),
    ("bza", "dixon3dq-andrei", 2, "BZA"),
    ("bza", "denschna-andrei", 1000, "DHS"),
    ("ywl", "extended-beale", 3000, "Algorithm 1"),
    ("ywl", "diagonal-5", 3000, "Algorithm 2"),
    ("ywl", "dixmaan-b", 3000, "Algorithm 3"),
    ("ywl", "diagonal-1", 3000, "Algorithm 1"),
    ("ywl", "quadratic-qf2", 6000, "Algorithm 1"),
    ("nprp", "penalty1", 100, "WWPNPRP+"),
    ("nprp", "dixmaan-a", 3000, "WWPNPRP+"),
    ("nprp", "dixmaan-c", 3000, "WWPDYHS"),
    ("nprp", "engval1", 3000, "SWPHS+"),
    ("nprp", "arwhead", 1000, "WWPNPRP+"),
    ("nprp", "chnrosnb", 20, "SWPPRP+"),
    ("nprp", "quartc", 1000, "SWPHS+"),
    ("nprp", "cragglvy", 5000, "WWPDYHS"),
]


@pytest.mark.parametrize(("name", "problem", "n", "method"), TABLE_ROWS)
def test_the_authors_procedure_gives_the_printed_iterations_and_evaluations(name, problem, n, method):
    paper, row = TABLES[name], printed(name, problem, n, method)
    assert paper.counts(run_job(Experiment(paper, None, None).job(row), "")) == paper.printed_counts(row)


def test_bzas_table_was_made_with_the_clipped_rule():
    job = Experiment(TABLES["bza"], None, None).job(printed("bza", "raydan-1", 2, "BZA"))
    unclipped = replace(job, entrant=replace(job.entrant, choices=replace(job.entrant.choices, rule="bza")))
    assert (run_job(job, "").iterations, run_job(unclipped, "").iterations) == (99, 105)


def test_only_the_rows_printed_as_penalty1_start_at_minus_1():
    variants = {row.case.n: row.variant for row in printed_rows("nprp") if row.case.problem == "penalty1"}
    assert (variants[100], variants[5000]) == ("penalty1@nprp", None)


def test_the_experiment_as_stated_runs_the_catalogues_problems():
    row = printed("nprp", "arwhead", 1000, "WWPNPRP+")
    jobs = [Experiment(papers["nprp"], None, None).job(row).choices for papers in (PAPERS, TABLES)]
    assert [(job.problem, job.preset) for job in jobs] == [("arwhead", "nprp"), ("arwhead@nprp", "nprp-table")]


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
