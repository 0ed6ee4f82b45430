"""The named lists of problems."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from cgtui.bench.cases import distinct
from cgtui.bench.jobs import Case
from cgtui.bench.papers.papers import PAPERS, Paper
from cgtui.bench.papers.printed import printed_rows, why_not_runnable
from cgtui.inputs.descriptions import Description
from cgtui.text import counted
from problems import CATALOGUE


class Suite(NamedTuple):
    id: str
    about: str
    cases: Callable[[], list[Case]]

    @property
    def problems(self) -> list[str]:
        return list(dict.fromkeys(case.problem for case in self.cases()))


def _all() -> list[Case]:
    return [Case(problem.id, problem.default_n) for problem in CATALOGUE.values()]


def _quick() -> list[Case]:
    # One evaluation of chebyquad costs O(n²), and it would take longer than all the others together.
    return [case for case in _all()[::5] if case.problem != "chebyquad"]


def _table(paper: Paper) -> list[Case]:
    return distinct(row.case for row in printed_rows(paper.id) if not why_not_runnable(row.case))


SUITES = {
    suite.id: suite
    for suite in (
        Suite("quick", "Every fifth problem of the catalogue bar chebyquad, at the size nearest 100.", _quick),
        Suite("all", "The whole catalogue, at the size nearest 100.", _all),
        *(
            Suite(paper.id, f"The problems, sizes and starts in the table of {paper.credit}.", partial(_table, paper))
            for paper in PAPERS.values()
        ),
    )
}


def of_suite(suite: Suite) -> Description:
    cases, problems = suite.cases(), suite.problems
    sizes = [case.n or 0 for case in cases]
    headline = (
        f"{counted(len(problems), 'problem')} in {counted(len(cases), 'case')}, n = {min(sizes)} to {max(sizes):,}"
    )
    facts = {"about": suite.about, "cases": [{"problem": case.problem, "n": case.n, "x0": case.x0} for case in cases]}
    return Description(suite.id, headline, [suite.about], facts)
