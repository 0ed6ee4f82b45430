"""What the screen says about directions that have memory or a preconditioner, and about the cost of rewinding."""

import math
from collections.abc import Collection
from typing import NamedTuple

from cgtui.session.runs.run import Run
from cgtui.text import number
from solvers.directions.diagonal import gate
from solvers.directions.memory_rule import DROP_PERIOD, LONG_VECTORS
from solvers.method import Method
from solvers.record import Flag


class MemoryFact(NamedTuple):
    name: str
    value: str
    reason: str = ""


def downhill(method: Method) -> str:
    """The direction of a restart."""
    return "−g" if method.preconditioner is None else "−Pg"


def direction_formula(method: Method, coefficients: Collection[str]) -> str:
    """`coefficients` are the names of those that the rule gave."""
    if method.has_memory:
        return "d = −Hg"
    g, y = ("g", "y") if method.preconditioner is None else ("Pg", "Py")
    terms = [f"−θ·{g}" if "theta" in coefficients else f"−{g}", "β·d", *[f"γ·{y}"] * ("gamma" in coefficients)]
    return f"d = {' + '.join(terms)}"


def in_metric(inequality: str, method: Method) -> str:
    """A claim or a condition, with its lengths as a preconditioned rule measures them."""
    if method.preconditioner is None or method.has_memory:
        return inequality
    for plain, measured in (("‖g‖²", "gᵀPg"), ("‖g‖", "√(gᵀPg)"), ("‖d‖²", "(dᵀP⁻¹d)"), ("‖d‖", "√(dᵀP⁻¹d)")):
        inequality = inequality.replace(plain, measured)
    return inequality


def memory_facts(run: Run, k: int) -> list[MemoryFact]:
    """What H was made of in iteration k, which is of the preset memory and is no restart."""
    row, spec = run.trace[k], run.spec_at(k)
    if row.has(Flag.PAIR_SKIPPED):
        last = MemoryFact("last pair", "skipped", f"sᵀy = {number(run.trace[k - 1].alpha * run.trace[k - 1].dy)}")
    elif row.has(Flag.PAIR_CORRECTED):
        last = MemoryFact("last pair", "corrected", "as an exact search would give")
    else:
        last = MemoryFact("last pair", "as measured", "the first" if row.pairs == 1 else "not safe to correct")
    if row.has(Flag.STEEPEST):
        return [MemoryFact("pairs", "none", f"so d is {downhill(spec.method)}"), last]
    dropped = f"dropped every {DROP_PERIOD} steps" if spec.target.n > LONG_VECTORS else ""
    pairs = MemoryFact("pairs", f"{row.pairs:g} of {spec.method.rule_parameters['pairs']:g} in use", dropped)
    if spec.method.preconditioner is not None:
        return [pairs, last, MemoryFact("diagonal", "off", "H starts from P")]
    is_on = row.has(Flag.DIAGONAL)
    score = f"score {row.diagonal_score:.2f} {'≥' if is_on else '<'} {gate(run.trace[k - 1].has(Flag.DIAGONAL)):g}"
    return [pairs, last, MemoryFact("diagonal", "on" if is_on else "off", "" if row.has(Flag.PAIR_SKIPPED) else score)]


def rewind_notice(run: Run, runs: int) -> str:
    """Says so if the memory budget, shared by this many runs, holds no checkpoint of `run`. Otherwise it is empty."""
    if run.checkpoints.most or run.checkpoints.kept:
        return ""
    megabytes = math.ceil(run.checkpoints.least_budget(run.spec.target.n, runs) / 1e6)
    return f"No checkpoint fits: --memory {megabytes} would hold one. Each rewind replays from the start."
