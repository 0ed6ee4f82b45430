"""What the checks of our loop saw in a benchmark, summed by method."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cgtui.bench.reports.labels import fitted_labels
from cgtui.bench.results_format import StoredRun
from cgtui.text import counted

_LONGEST_NAME = 32


class SafeguardSums(NamedTuple):
    """Counts of steps, over the `runs` that recorded them. `broken_runs` are those in which a claim broke."""

    method: str
    runs: int
    checked: int
    broken: int
    uphill: int
    forced: int
    broken_runs: list[StoredRun]

    @property
    def earliest(self) -> StoredRun:
        return min(self.broken_runs, key=lambda run: (run.result.first_broken or 0, run.n or 0))

    def breaks(self) -> str:
        name = fitted_labels([self.method], 2 * _LONGEST_NAME)[0]
        return f"{name} breaks its claim on {len(self.broken_runs):,} of {counted(self.runs, 'problem')}"


def safeguard_sums(runs: Iterable[StoredRun]) -> list[SafeguardSums]:
    """Peers, and rows that 0.1.0 wrote, record no checks and are left out."""
    by_method: dict[str, list[StoredRun]] = {}
    for run in runs:
        if run.result.checked_claims is not None:
            by_method.setdefault(run.method, []).append(run)
    names = ("checked_claims", "broken_claims", "uphill", "forced_steps")
    sums = []
    for method, own in by_method.items():
        checked, broken, uphill, forced = (sum(getattr(run.result, name) or 0 for run in own) for name in names)
        broken_runs = [run for run in own if run.result.broken_claims]
        sums.append(SafeguardSums(method, len(own), checked, broken, uphill, forced, broken_runs))
    return sums


def safeguard_lines(sums: Sequence[SafeguardSums]) -> list[str]:
    """A heading, a line for each method, and a key to the dash, which stands where a 0 would read as a pass."""
    names = fitted_labels([row.method for row in sums], _LONGEST_NAME)
    rows = [("method", "steps checked", "claims broken", "uphill", "forced")]
    for name, row in zip(names, sums, strict=True):
        claims = (f"{row.checked:,}", f"{row.broken:,}") if row.checked or row.broken else ("0", "–")
        rows.append((name, *claims, f"{row.uphill:,}", f"{row.forced:,}"))
    width = max(len(row[0]) for row in rows)
    key = ["– The rule makes no claim, or no step met its hypothesis."] * any(row[2] == "–" for row in rows)
    return [f"{row[0]:{width}}{row[1]:>15}{row[2]:>15}{row[3]:>8}{row[4]:>8}" for row in rows] + key
