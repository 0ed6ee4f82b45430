"""Each paper's experiment: its columns, its way of counting, and the rows of its table that are known to be faulty."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from cgtui.bench.jobs import Case, JobResult
from cgtui.bench.papers.printed import PrintedRow
from cgtui.inputs.choices import Choices
from solvers.stopping import Reason

Counts = tuple[int, int | None]
"""Iterations and evaluations."""


@dataclass(frozen=True)
class Paper:
    """`columns` changes the preset of the same id into each method of the table, the paper's own first.

    `count` gives a run's counts as the paper would, and the printed evaluations are divided by `inflation`.
    `solves` are the reasons for stopping that the paper counts as success. `max_n` and `max_iter` are our caps for a
    short run.
    """

    id: str
    credit: str
    columns: Mapping[str, Choices]
    counting: str
    count: Callable[[int, int], Counts]
    max_n: int
    max_iter: int
    absent: Mapping[str, str] = field(default_factory=dict)
    fault: Callable[[PrintedRow], str] = lambda row: ""
    inflation: Callable[[Case], float] = lambda case: 1
    solves: tuple[str, ...] = (Reason.CONVERGED,)

    def counts(self, result: JobResult) -> Counts | None:
        """None for a run that the paper would call a failure."""
        if result.reason not in self.solves or result.iterations is None or result.nfev is None:
            return None
        return self.count(result.iterations, result.nfev)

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
    misfit = (
        problem in ("raydan-1", "extended-penalty", "chebyquad", "quadratic-diagonal-perturbed")
        or (problem == "arwhead" and n == 100)
        or (problem == "extended-mccormck" and n != 100)
    )
    return "the printed f does not fit the function" * misfit


def _nprp_fault(row: PrintedRow) -> str:
    return "a printed run of one iteration is not a solution" * (row.iterations == 1)


PAPERS = {
    paper.id: paper
    for paper in (
        Paper(
            "bza",
            "Baluch, Salleh, Alhawarat 2018",
            {"BZA": Choices(), "MTTHS": Choices(rule="mtths"), "DHS": Choices(rule="dhs")},
            "Evaluations are values of f. For extended-bd1, extended-tet, extended-cliff and extended-powell the paper "
            "counts every block of variables, so its figures are divided by the number of blocks.",
            lambda iterations, calls: (iterations, calls),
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
            lambda iterations, calls: (iterations, 2 * calls),
            max_n=30_000,
            max_iter=800,
            solves=(Reason.CONVERGED, Reason.SMALL_CHANGE),
        ),
        Paper(
            "aoaah",
            "Ayinde et al. 2024",
            {"AOAAH": Choices(), "DY": Choices(rule="dy"), "LS": Choices(rule="ls")},
            "The paper prints no evaluation counts.",
            lambda iterations, calls: (iterations, None),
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
            lambda iterations, calls: (iterations, None),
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
            lambda iterations, calls: (iterations + 1, calls - iterations),
            max_n=10_000,
            max_iter=2_000,
            fault=_nprp_fault,
        ),
    )
}
