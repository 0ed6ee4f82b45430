"""Each paper's experiment: its columns, its way of counting, and the rows of its table that are known to be faulty."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from cgtui.bench.jobs import Case, JobResult
from cgtui.bench.papers.printed import PrintedRow
from cgtui.inputs.choices import Choices
from solvers.searches.line import Verdict
from solvers.stopping import Reason

Counts = tuple[int, int | None]
"""Iterations and evaluations."""

_REFUSED_START = "gradient is not finite at the start"


@dataclass(frozen=True)
class Paper:
    """`columns` changes the preset into each method of the table, the paper's own first.

    `count` gives a run's counts as the paper would, and the printed evaluations are divided by `inflation`.
    `solves` are the reasons for stopping that the paper counts as success. `max_n` and `max_iter` are our caps for a
    short run. An experiment that `is_inferred` runs the table's own search and its own variants of the problems.
    `unexplained` is a column that even this does not give.
    """

    id: str
    credit: str
    columns: Mapping[str, Choices]
    counting: str
    count: Callable[[int, int, JobResult], Counts]
    max_n: int
    max_iter: int
    absent: Mapping[str, str] = field(default_factory=dict)
    fault: Callable[[PrintedRow], str] = lambda row: ""
    inflation: Callable[[Case], float] = lambda case: 1
    solves: tuple[str, ...] = (Reason.CONVERGED,)
    is_inferred: bool = False
    unexplained: str = ""

    @property
    def preset(self) -> str:
        return f"{self.id}-table" if self.is_inferred else self.id

    def counts(self, result: JobResult) -> Counts | None:
        """None for a run that the paper would call a failure."""
        if Reason.NOT_FINITE in self.solves and _REFUSED_START in result.message:
            # We refuse such a start. The authors' search would accept its first trial, a NaN, and end the run.
            result = JobResult(Reason.NOT_FINITE, iterations=1, nfev=2)
        if result.reason not in self.solves or result.iterations is None or result.nfev is None:
            return None
        return self.count(result.iterations, result.nfev, result)

    def printed_counts(self, row: PrintedRow) -> Counts | None:
        if row.failed or row.iterations is None:
            return None
        return row.iterations, row.evaluations and round(row.evaluations / self.inflation(row.case))


def _bza_inflation(case: Case) -> float:
    block = {"extended-bd1": 2, "extended-tet": 2, "extended-cliff": 2, "extended-powell": 4}.get(case.problem)
    return (case.n or 0) / block if block else 1


def _bza_fault(row: PrintedRow) -> str:
    return "about 3,090 iterations are printed where EDENSCH needs about 25" * (row.case.problem == "edensch-andrei")


def _aoaah_fault(row: PrintedRow) -> str:
    problem, n = row.case.problem, row.case.n
    if problem in ("extended-rosenbrock", "extended-booth"):
        return "the printed start is the minimiser"
    if problem == "diagonal-4":
        return "the printed f and ‖g‖ are impossible for diagonal-4, where ‖g‖²/2f is at most 100"
    misfit = (
        problem in ("raydan-1", "extended-penalty", "chebyquad", "quadratic-diagonal-perturbed")
        or (problem == "arwhead" and n == 100)
        or (problem == "extended-mccormck" and n != 100)
    )
    return "the printed f does not fit the function" * misfit


def _nprp_fault(row: PrintedRow) -> str:
    return "a printed run of one iteration is not a solution" * (row.iterations == 1)


def _ywl_table_count(iterations: int, calls: int, result: JobResult) -> Counts:
    points, rejected = iterations + 1, calls - 1 - iterations
    return points, 2 * points + rejected + (result.verdicts[Verdict.TOO_STEEP] if result.verdicts else 0)


def _nprp_table_count(iterations: int, calls: int, result: JobResult) -> Counts:
    cut_off = result.reason != Reason.CONVERGED
    # A forced step is a trial that was rejected and then taken, unless it is the NaN that no test rejects.
    rejected_and_taken = max((result.forced_steps or 0) - (result.reason == Reason.NOT_FINITE), 0)
    return iterations + 1 - cut_off, calls - iterations + rejected_and_taken


PAPERS = {
    paper.id: paper
    for paper in (
        Paper(
            "bza",
            "Baluch, Salleh, Alhawarat 2018",
            {"BZA": Choices(), "MTTHS": Choices(rule="mtths"), "DHS": Choices(rule="dhs")},
            "Evaluations are values of f. For extended-bd1, extended-tet, extended-cliff and extended-powell the paper "
            "counts every block of variables, so its figures are divided by the number of blocks.",
            lambda iterations, calls, result: (iterations, calls),
            max_n=10_000,
            max_iter=5_000,
            fault=_bza_fault,
            inflation=_bza_inflation,
        ),
        Paper(
            "ywl",
            "Li, Wang, Jin, Pham 2018",
            {
                "Algorithm 1": Choices(),
                "Algorithm 2": Choices(rule="ttprp"),
                "Algorithm 3": Choices(rule="ttprp", search="wolfe"),
            },
            "Evaluations are values of f plus gradients. As in the paper, a stop by Himmelblau's test counts as a "
            "success, though it is not convergence. 33 of its 618 results were unreadable.",
            lambda iterations, calls, result: (iterations, 2 * calls),
            max_n=30_000,
            max_iter=800,
            solves=(Reason.CONVERGED, Reason.SMALL_CHANGE),
        ),
        Paper(
            "aoaah",
            "Ayinde et al. 2024",
            {"AOAAH": Choices(), "DY": Choices(rule="dy"), "LS": Choices(rule="ls")},
            "The paper prints no evaluation counts.",
            lambda iterations, calls, result: (iterations, None),
            max_n=100_000,
            max_iter=5_000,
            absent={"NEW+": "no formula for NEW+ (Zheng 2021) was found"},
            fault=_aoaah_fault,
        ),
        Paper(
            "mtt",
            "Ishak, Azmi, Marjugi 2024",
            {
                "MTT": Choices(),
                "HTTCGSC": Choices(rule="httcgsc"),
                "MZZ": Choices(rule="mzz"),
                "MTTHS": Choices(rule="mtths"),
            },
            "The paper prints no evaluation counts and no starts. We take the standard starts, and 0.1 for "
            "sum-squares and linear-perturbed.",
            lambda iterations, calls, result: (iterations, None),
            max_n=10_000,
            max_iter=10_000,
            absent={"HCGM": "no formula for HCGM (Wasi, Shiker 2020) was found"},
        ),
        Paper(
            "nprp",
            "the WWPNPRP+ paper",
            {
                "WWPNPRP+": Choices(),
                "WWPDYHS": Choices(rule="dyhs"),
                "SWPHS+": Choices(rule="hs+", search="strong-wolfe"),
                "SWPPRP+": Choices(rule="prp+", search="strong-wolfe"),
            },
            "As in the paper, iterations are ours plus 1, and evaluations are the rejected trials plus 1.",
            lambda iterations, calls, result: (iterations + 1, calls - iterations),
            max_n=10_000,
            max_iter=2_000,
            fault=_nprp_fault,
        ),
    )
}
"""Each experiment as its paper states it."""

TABLES = PAPERS | {
    "bza": replace(
        PAPERS["bza"],
        counting=f"{PAPERS['bza'].counting} It counts f at the start of every search again.",
        count=lambda iterations, calls, result: (iterations, calls - 1 + iterations),
        is_inferred=True,
    ),
    "ywl": replace(
        PAPERS["ywl"],
        columns={**PAPERS["ywl"].columns, "Algorithm 3": Choices(rule="ttprp", search="ywl-table-wolfe")},
        counting="As in the paper, iterations are ours plus 1. Evaluations are twice that, plus 1 for each trial that "
        "fails decrease and 2 for each that fails curvature. A stop by Himmelblau's test or on a value that is not "
        "finite counts as a success, though neither is convergence. 33 of its 618 results were unreadable.",
        count=_ywl_table_count,
        solves=(Reason.CONVERGED, Reason.SMALL_CHANGE, Reason.NOT_FINITE),
        is_inferred=True,
    ),
    "nprp": replace(
        PAPERS["nprp"],
        columns={
            **PAPERS["nprp"].columns,
            "SWPHS+": Choices(rule="hs+", search="nprp-table-strong"),
            "SWPPRP+": Choices(rule="prp+", search="nprp-table-strong"),
        },
        counting=f"{PAPERS['nprp'].counting} A step below 1e-6, or to a value that is not finite, ends the run and is "
        "not counted. The paper calls that a success, though it is not convergence.",
        count=_nprp_table_count,
        solves=(Reason.CONVERGED, Reason.SMALL_STEP, Reason.NOT_FINITE),
        is_inferred=True,
        unexplained="SWPPRP+",
    ),
}
"""Each experiment as its table appears to have been made. For AOAAH and MTT we found nothing better than the text."""
