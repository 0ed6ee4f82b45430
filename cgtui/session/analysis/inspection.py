"""Everything that the inspector says about one iteration, from its recorded numbers alone."""

import math
from bisect import bisect_left
from typing import NamedTuple

from cgtui.inputs.rules.typed import Worked, worked_formula
from cgtui.session.analysis.direction_notes import downhill, in_metric
from cgtui.session.runs.run import Run
from solvers.checks import Measured, Status, check_claim, check_length, premise_holds
from solvers.columns import NO_DESCENT, angle
from solvers.method import Method
from solvers.record import Flag, Row, line_from, products
from solvers.searches import conditions
from solvers.searches.conditions import Condition
from solvers.searches.line import Line, Trial, Verdict

SQUARE = 85.0
"""From this many degrees to −g, a direction is pointed out as nearly square to it."""


class Check(NamedTuple):
    """One that is not asked for is only measured. One with no `text` has nothing to measure."""

    name: str
    text: str
    measured: Measured
    remark: str = ""
    is_asked: bool = True


class TrialReport(NamedTuple):
    """`low` and `high` are the bracket in which the trial was picked. `fate` says what became of it, and why.

    `status` is NOT_APPLICABLE where we do not know what the search asks for.
    """

    trial: Trial
    low: float
    high: float
    fate: str
    status: Status
    is_taken: bool


def line_of(run: Run, k: int) -> Line:
    row = run.trace[k]
    return line_from(run.trace[k - 1], row.slope, row.in_metric().dd, run.spec_at(k).method.settings)


def rule_was_used(k: int, row: Row) -> bool:
    return k > 1 and not row.has(Flag.RESTART)


def worked_rule(run: Run, k: int) -> list[Worked]:
    """The rule's statements with their numbers. A rule from a file has only its results."""
    row, method = run.trace[k], run.spec_at(k).method
    if method.rule.formula:
        return worked_formula(method.rule.formula, products(run.trace[k - 2], run.trace[k - 1]), method.rule_parameters)
    return [Worked(name, "", "", value) for name, value in row.coefficients._asdict().items()]


def direction_checks(run: Run, k: int) -> list[Check]:
    """Of the direction that the rule gave, whether or not it was then searched."""
    row = run.trace[k]
    return [_descent(row, run.spec_at(k).method), *_claims(run, k), _angle(run.trace[k - 1], row)]


def _descent(row: Row, method: Method) -> Check:
    if row.has(NO_DESCENT) or row.rule_slope >= 0:
        status = Status.BROKEN
        remark = (
            f"so {downhill(method)} was searched instead" if row.has(Flag.NON_DESCENT) else "and was searched as it is"
        )
    else:
        status, remark = (Status.HOLDS, "") if row.rule_slope < 0 else (Status.UNCLEAR, "unknown")
    return Check("descent", "gᵀd < 0", Measured(status, row.rule_slope, 0.0), remark)


def _angle(before: Row, row: Row) -> Check:
    degrees = float(angle(before, row.rule_slope, row.rule_dd))
    if math.isnan(degrees):
        return Check("angle", "d to −g", Measured(Status.UNCLEAR, degrees, math.nan), "unknown")
    remark = "uphill" if degrees > 90 else "nearly square" if degrees >= SQUARE else ""
    return Check("angle", "d to −g", Measured(Status.NOT_APPLICABLE, degrees, math.nan), remark)


def _claims(run: Run, k: int) -> list[Check]:
    row, method, checks = run.trace[k], run.spec_at(k).method, []
    if not rule_was_used(k, row) or run.watched_at(k):
        return []
    before, last, rule = run.trace[k - 2], run.trace[k - 1], method.rule
    v = products(before, last)
    if rule.claim is not None:
        applies = premise_holds(rule.claim.premise, before, last, method.settings)
        measured = check_claim(rule.claim, method, v, row.coefficients, row.rule_slope, applies)
        remark = {
            Status.NOT_APPLICABLE: f"not applicable: it assumes {rule.claim.premise.value}",
            Status.UNCLEAR: "lost in rounding",
            Status.BROKEN: "the claim is broken",
        }.get(measured.status, "")
        checks.append(Check("claim", in_metric(rule.claim.inequality, method), measured, remark))
    if rule.length_bound is not None:
        measured = check_length(rule.length_bound, method, v, row.coefficients, row.in_metric().rule_dd)
        checks.append(Check("claim", in_metric(str(rule.length_bound), method), measured))
    return checks or [Check("claim", "", Measured(Status.NOT_APPLICABLE, math.nan, math.nan), "the rule makes none")]


def step_checks(run: Run, k: int, trial: Trial) -> list[Check]:
    """The search's own conditions at `trial`, then the Wolfe conditions that it does not ask for.

    They all assume α > 0, so a trial without that is first told so.
    """
    method, line = run.spec_at(k).method, line_of(run, k)
    search, at = method.search, (line, method.settings, *trial[:3])

    def check(condition: Condition, remark: str = "", is_asked: bool = True) -> Check:
        sides, text = condition.sides(*at), in_metric(condition.text, method)
        status = Status.HOLDS if condition.holds(*at) else Status.BROKEN
        if any(map(math.isnan, sides)) and trial.verdict is not Verdict.NOT_FINITE:
            status, remark = Status.UNCLEAR, "unknown"
        if line.noise > method.settings.epsilon * abs(line.phi):
            text = text.replace("ε|φ₀|", "noise")
        return Check(condition.name, text, Measured(status, *sides), remark, is_asked)

    asked = search.conditions
    if run.watched_at(k) and not asked and search.curvature is not None:
        asked = (search.curvature,)  # σ was set, and δ was not
    checks = [check(condition) for condition in asked]
    if search.is_approximate(*at):
        checks[0] = check(search.decrease, "the next three together may stand in for it")
        checks[1:1] = map(check, conditions.APPROXIMATE_DECREASE)
    if search.aim is not None:
        left, right = abs(trial.slope), search.aim * abs(line.slope)
        status = Status.HOLDS if left <= right else Status.UNCLEAR
        remark = "" if left <= right else "an aim, met as nearly as rounding allows"
        checks.append(Check("stationary", f"|φ′(α)| ≤ {search.aim:g}|φ′₀|", Measured(status, left, right), remark))
    aside = "measured" if run.watched_at(k) else "not asked"
    checks += [check(other, aside, False) for other in conditions.WOLFE_CONDITIONS if other not in asked]
    if not trial.alpha > 0:
        remark = "a step backwards" if trial.alpha < 0 else "no step" if trial.alpha == 0 else "not a number"
        checks.insert(0, Check("forward", "α > 0", Measured(Status.BROKEN, trial.alpha, 0.0), remark))
    return checks


def shown_trial(run: Run, k: int, selected: int | None) -> int | None:
    """The selected trial, or else the one that was taken, or else the last. None if there is none."""
    count = int(run.trace[k].trials_end - run.trace[max(k - 1, 0)].trials_end)
    index = int(run.trace[k].taken) if selected is None else selected
    return index if 0 <= index < count else count - 1 if count else None


def trial_reports(run: Run, k: int) -> list[TrialReport]:
    """The brackets follow from the order of the trials alone, so they stay true of a search since retuned."""
    row, method = run.trace[k], run.spec_at(k).method
    reports: list[TrialReport] = []
    earlier: list[float] = []
    for index, trial in enumerate(run.trace.trials(k)):
        place = bisect_left(earlier, trial.alpha)
        low, high = max([0.0, *earlier[:place][-1:]]), min([math.inf, *earlier[place : place + 1]])
        if not math.isnan(trial.alpha):
            earlier.insert(place, trial.alpha)
        is_taken = index == row.taken
        reports.append(TrialReport(trial, low, high, *_fate(method, row, trial, is_taken), is_taken))
    return reports


def _fate(method: Method, row: Row, trial: Trial, is_taken: bool) -> tuple[str, Status]:
    if trial.verdict is Verdict.PASSED_OVER:
        return "passed over", Status.NOT_APPLICABLE
    curvature = method.search.curvature or conditions.curvature
    why = {
        Verdict.ACCEPTABLE: "",
        Verdict.TOO_STEEP: f"{curvature.name}: too short",
        Verdict.OVERSHOT: f"{curvature.name}: too long",
        Verdict.TOO_HIGH: f"{method.search.decrease.name}: too long",
        Verdict.NOT_FINITE: "not finite: too long",
    }[trial.verdict]
    if not trial.alpha > 0:
        why = "α is not above 0"
    if not method.search.states_conditions:
        fate = "not taken" if not is_taken else "the lowest" if row.has(Flag.FAILED) else "taken"
        return fate + (why and f" ({why})"), Status.NOT_APPLICABLE
    if not why:
        return "accepted" if is_taken else "acceptable, but not taken", Status.HOLDS
    return why + ("" if not is_taken else "; forced" if row.has(Flag.FORCED) else "; the lowest"), Status.BROKEN
