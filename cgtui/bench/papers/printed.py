"""The results that the papers print."""

import csv
from collections import Counter
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from cgtui.bench.jobs import Case
from problems import ABSENT, CATALOGUE, VARIANTS


class PrintedRow(NamedTuple):
    """`evaluations` is nfev, or else nfev + ngev. `is_repeat`: the table has this case and method further up.

    `variant` is the id of the problem as the table appears to have run it, or None where that is the catalogue's.
    """

    case: Case
    method: str
    iterations: int | None
    evaluations: int | None
    failed: bool
    is_repeat: bool
    variant: str | None


@cache
def printed_rows(paper: str) -> tuple[PrintedRow, ...]:
    text = (files("cgtui.bench.papers") / "published" / f"{paper}.csv").read_text(encoding="utf-8")
    rows, seen = [], Counter[tuple[Case, str]]()
    for cells in csv.DictReader(text.splitlines()):
        case, method = Case(cells["problem"], int(cells["n"]), cells["x0"] or None), cells["method"]
        iterations, evaluations = (int(c) if c else None for c in (cells["iterations"], cells["nfev"] or cells["nfg"]))
        seen[case, method] += 1
        failed, variant = cells["failed"] == "1", _variant(paper, case.problem, cells["paper_name"])
        rows.append(PrintedRow(case, method, iterations, evaluations, failed, seen[case, method] > 1, variant))
    return tuple(rows)


def _variant(paper: str, problem: str, printed_name: str) -> str | None:
    """The name matters because NPRP runs one problem under two names, from two starts."""
    variant = VARIANTS.get(f"{problem}@{paper}")
    return variant.id if variant and printed_name in variant.names else None


def why_not_runnable(case: Case) -> str:
    if case.problem in ABSENT:
        return f"no definition of {case.problem} was found"
    if not CATALOGUE[case.problem].sizes.allows(case.n or 0):
        return f"{case.problem} does not exist at n = {case.n}"
    return ""
