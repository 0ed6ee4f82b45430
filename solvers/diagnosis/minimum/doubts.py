"""The findings that leave a run a success, and yet say that its x may not be a minimiser."""

from solvers.outcome import Finding, Outcome

DOUBTS = {
    "saddle": "x is not a minimum, since f falls away from it",
    "flat": "f is flat here, so x is not pinned down",
    "loose-tolerance": "x may still be far from the minimum",
    "no-minimiser": "x is running away, and there is no minimum that way",
}
"""Each kind, with the words that the run's message leads with."""


def doubt(outcome: Outcome) -> Finding | None:
    """The finding that a successful run's message leads with, if it has one."""
    return next((each for each in outcome.findings if each.kind in DOUBTS), None) if outcome.success else None


def doubted(outcome: Outcome, finding: Finding) -> Outcome:
    passed = outcome.message.removeprefix("Converged: ")
    message = f"Doubtful: {DOUBTS[finding.kind]}. The gradient test passed: {passed}"
    return outcome._replace(message=message, findings=(finding, *outcome.findings))


def no_minimiser(name: str, start: float, end: float, f: float, far_f: float) -> Finding:
    digits = 3 if abs(f - far_f) > 0.05 * abs(f) else 12
    return Finding(
        "no-minimiser",
        f"f keeps falling as x runs away: it is {f:.{digits}g} here, at {name} = {start:.3g}, and {far_f:.{digits}g} "
        f"further on, at {name} = {end:.3g}. The run ended only because the slope had become small, so x depends on "
        "the tolerance. A logistic fit of separable data does this. Penalise the size of x, or start elsewhere.",
    )


def no_effect(name: str, value: float, moved_to: float) -> Finding:
    return Finding(
        "flat",
        f"{name} has no effect on f here: moving it from {value:.4g} to {moved_to:.4g} changes next to nothing. "
        "The run may have stepped onto a plateau, such as a saturated exponential, or the model may not use it. "
        f"Start {name} where it matters, or rescale it to a size near 1.",
    )


def level_ground(distance: float) -> Finding:
    return Finding(
        "flat",
        f"The run ended on level ground: {distance:.2g} further on, f is much the same and the gradient test holds "
        "too. It may have stepped past a minimum onto a plateau. Start nearer, or shift and rescale x to sizes near 1.",
    )


def landed_on_plateau(f: float, lowest: float) -> Finding:
    return Finding(
        "flat",
        f"The run stepped up to f = {f:.3g}, where the gradient is exactly 0, after it had seen f = {lowest:.3g}. "
        "That is a penalty value or a plateau. Return inf where f is not defined, or use a search that forces no step.",
    )


def flat_direction(names: str) -> Finding:
    return Finding(
        "flat",
        f"f has next to no curvature along a direction that mainly moves {names}, so other points are about as good. "
        "The model may have more parameters than the data can fix, or the minimum may be degenerate. "
        "Fix a parameter or add a small penalty, and compare runs from other starts.",
    )


def saddle(names: str) -> Finding:
    return Finding(
        "saddle",
        f"f curves downward along a direction that mainly moves {names}, so x is a saddle or a maximum. "
        "A symmetric start often leads to one. Move x a little that way, and run again.",
    )


def loose_tolerance(name: str, value: float, step: float, share: float, tol: float) -> Finding:
    return Finding(
        "loose-tolerance",
        f"The gradient is small, but so is the curvature: {name} = {value:.6g} may still be off by {abs(step):.2g}, "
        f"which is {100 * share:.3g} % of its size, going by one Newton step. Run again with --tol {tol:.0e}.",
    )
