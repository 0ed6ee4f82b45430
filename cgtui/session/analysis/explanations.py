"""What each check means, in plain words, and what it says of one iteration."""

import math

from cgtui.session.analysis.inspection import SQUARE, Check, line_of
from cgtui.session.runs.run import Run
from cgtui.text import number
from solvers.checks import Status
from solvers.searches.line import Trial

_MEANINGS = {
    "descent": "gᵀd < 0 says that f falls at first along d. If it does not, no short step along d can help.",
    "claim": "What the rule's authors prove about every direction, measured here from the vectors themselves.",
    "angle": "Between d and −g. At 0° d is steepest descent. Near 90° it runs along a contour, and gains little.",
    "forward": "A step must go forward along d. The conditions assume that, and behind x they let f rise.",
    "decrease": "The first Wolfe condition, also Armijo's. f must fall by the share δ of what the slope promises.",
    "curvature": "The second Wolfe condition. The slope must have flattened to at most the share σ of the first one.",
    "strong curvature": "The strong Wolfe condition asks that of an uphill slope too, so the step ends near a minimum.",
    "YWL": "Yuan, Wei and Lu's forms of the two Wolfe conditions. Each has an extra term, which δ₁ caps.",
    "approximate": "Where the promised change is too small to see in f, Hager and Zhang's test of slopes stands in.",
    "stationary": "An exact search goes on until the slope along the line is all but 0.",
}
_TERMS = {"YWL decrease": "YWL", "YWL curvature": "YWL"}
_TERMS |= dict.fromkeys(("too small to see", "approx. value", "approx. slope"), "approximate")


def explanation(run: Run, k: int, trial: Trial | None, check: Check) -> list[str]:
    """Paragraphs: what the check asks, and how iteration k fared. `trial` is the one that was checked."""
    general = _MEANINGS.get(_TERMS.get(check.name, check.name), "")
    if check.remark == "unknown":
        return [general, "The numbers that it needs were never computed, so it has neither passed nor failed."]
    if check.name in ("descent", "claim", "angle"):
        here = {"descent": _descent, "claim": _claim, "angle": _angle}[check.name](check)
    elif trial is not None and check.name.endswith("decrease"):
        here = _decrease(run, k, trial, check)
    elif trial is not None and check.name.endswith("curvature"):
        here = _curvature(run, k, trial, check)
    else:
        left, right = (number(side) for side in check.measured[1:])
        here = f"Here the left side is {left} and the right side is {right}, so it {_verdict(check)}."
    aside = [] if check.is_asked else ["This search is not known to ask for it. It is measured for comparison only."]
    return [general, here, *aside]


def _verdict(check: Check) -> str:
    return "holds" if check.measured.status is Status.HOLDS else "fails"


def _descent(check: Check) -> str:
    slope = f"Here gᵀd is {number(check.measured.left)}"
    if check.measured.status is Status.HOLDS:
        return f"{slope}, which is below 0, so d points downhill."
    return f"{slope}: the rule's direction is not one that leads downhill, {check.remark}."


def _claim(check: Check) -> str:
    if not check.text:
        return "This rule makes no claim, so there is nothing to check."
    status, left, right = check.measured
    measured = f"The claim is {check.text}. Here the left side is {number(left, 6)} and the right {number(right, 6)}"
    return {
        Status.HOLDS: f"{measured}, so it holds, to within the rounding of its terms.",
        Status.BROKEN: f"{measured}. That is further out than rounding explains, so this step is a counterexample.",
        Status.UNCLEAR: f"{measured}. Rounding in the terms of d is too large to tell whether it holds.",
        Status.NOT_APPLICABLE: f"{measured}. It is {check.remark}, and the steps before did not give that.",
    }[status]


def _angle(check: Check) -> str:
    degrees = check.measured.left
    if not degrees < 90:
        return f"Here it is {number(degrees)}°, so d does not lead downhill at all."
    share = _share(math.cos(math.radians(degrees)))
    here = f"Here it is {number(degrees)}°, so f falls along d at {share} of the rate at which it falls along −g."
    if degrees < SQUARE:
        return here
    return (
        f"{here} In a narrow valley that can be the right way to go. But if it stays so while β is near 1, the rule is "
        "jammed: a short step leaves g as it was, and so d stays as it was. P plots β and the angle."
    )


def _decrease(run: Run, k: int, trial: Trial, check: Check) -> str:
    line, delta = line_of(run, k), run.spec_at(k).method.settings.delta
    promised, fell = -trial.alpha * line.slope, line.phi - trial.phi
    if not (math.isfinite(fell) and 0 < promised < math.inf):
        return f"Here f is {number(trial.phi)} at α = {number(trial.alpha)}, and the condition {_verdict(check)}."
    got = f"f fell by {number(fell, 3)}, or {_share(fell / promised)} of that" if fell > 0 else "f did not fall at all"
    verdict = "so it holds" if check.measured.status is Status.HOLDS else "so it fails: the step is too long"
    if check.remark and check.is_asked:
        verdict = "so it fails, though a change this small may be lost in rounding"
    return (
        f"Had the first slope lasted, α = {number(trial.alpha, 3)} would have lowered f by {number(promised, 3)}. "
        f"In fact {got}. δ asks for {_share(delta)}, {verdict}."
    )


def _curvature(run: Run, k: int, trial: Trial, check: Check) -> str:
    line, sigma = line_of(run, k), run.spec_at(k).method.settings.sigma
    slopes = f"The slope was {number(line.slope, 3)} at the start of the line, and is {number(trial.slope, 3)} here"
    if not (line.slope < 0 and math.isfinite(trial.slope)):
        return f"{slopes}, and the condition {_verdict(check)}."
    slopes += f": {_share(abs(trial.slope / line.slope))} as steep, and {'uphill' if trial.slope > 0 else 'downhill'}"
    if check.measured.status is not Status.HOLDS:
        why = "the step has gone too far past the minimum" if trial.slope > 0 else "a longer step would gain more"
        return f"{slopes}. σ allows {_share(sigma)}, so it fails: {why}."
    if trial.slope > 0 and check.name != "strong curvature":
        return f"{slopes}. This condition limits only a downhill slope, so it holds."
    return f"{slopes}. σ allows {_share(sigma)}, so it holds."


def _share(share: float) -> str:
    return f"{number(100 * share, 3)}%"
