"""One line search: φ over φ′, with the conditions and the trials."""

import math

import numpy as np
from matplotlib.axes import Axes

from cgtui.errors import InputError
from cgtui.figures.style import COLOURS, add_legend, label_text, paper_figure, power_label
from cgtui.session.analysis.inspection import TrialReport, line_of, shown_trial, trial_reports
from cgtui.session.analysis.search_picture import LineCurve, change_limits, guides, window_of
from cgtui.session.analysis.summary import search_label
from cgtui.session.analysis.viewer import finished_picture
from cgtui.session.runs.run import Run
from solvers.checks import Status
from solvers.record import Flag
from solvers.searches.line import Verdict

_CURVE, _BOUND, _PASSING = COLOURS[:3]
_MOST_NUMBERED = 12


def write_search(name: str, run: Run, k: int, trial: int | None) -> None:
    if (selected := shown_trial(run, k, trial)) is None:
        raise InputError(f"There is no line search to draw: iteration {k:,} made no trial.")
    reports, line, method = trial_reports(run, k), line_of(run, k), run.spec_at(k).method
    has_failed = run.trace[k].has(Flag.FAILED) and trial is None
    window = window_of([report.trial for report in reports], None if has_failed else selected)
    samples, lines = finished_picture(run, LineCurve(k, window, not run.why_not_evaluate())), guides(run, k, window)
    assert isinstance(samples, list)
    alphas, values, slopes = np.array([sample[:3] for sample in samples]).reshape(-1, 3).clip(-1e300, 1e300).T
    passing = [sample.verdict is Verdict.ACCEPTABLE and sample.alpha > 0 for sample in samples]
    with paper_figure(name, (5.5, 4.8)) as figure, np.errstate(all="ignore"):
        upper, lower = figure.subplots(2, sharex=True, height_ratios=(3, 2))
        keys = {"φ and φ′": upper.plot(alphas, values - line.phi, color=_CURVE)[0]}
        keys["tangent"] = upper.plot(lines.alphas, lines.tangent, color="0.4", linewidth=0.9, linestyle=":")[0]
        keys["conditions"] = upper.plot(lines.alphas, lines.decrease, color=_BOUND, linewidth=1, linestyle="--")[0]
        lower.plot(alphas, slopes, color=_CURVE)
        for edge in lines.edges:
            lower.plot(lines.alphas, edge, color=_BOUND, linewidth=1, linestyle="--")
        points = samples or [report.trial for report in reports]
        changes = change_limits([point.phi - line.phi for point in points], line.slope * reports[selected].trial.alpha)
        for axes, (low, high) in ((upper, changes), (lower, (-1.2 * abs(line.slope), 1.2 * abs(line.slope)))):
            if -1e300 < low < high < 1e300:
                axes.set_ylim(low, high)
            place = axes.get_xaxis_transform()
            band = axes.fill_between(alphas, 0, 1, passing, transform=place, color=_PASSING, alpha=0.13, linewidth=0)
            axes.axhline(0, color="0.8", linewidth=0.6, zorder=0)
        if window.is_logarithmic:
            lower.set_xscale("log")
            lower.xaxis.set_major_formatter(power_label)
            lower.xaxis.set_minor_formatter("")
        lower.set(xlim=window[:2], ylabel="φ′(α)", xlabel=f"α at iteration {k:,}, {label_text(search_label(method))}")
        upper.set_ylabel("φ(α) − φ(0)")
        _mark_trials(upper, reports, [report.trial.phi - line.phi for report in reports])
        _mark_trials(lower, reports, [report.trial.slope for report in reports])
        figure.align_ylabels([upper, lower])
        passed = "acceptable steps" if method.search.states_conditions else "Wolfe steps"
        shown = {**keys, passed: band} if samples else {name: keys[name] for name in ("tangent", "conditions")}
        add_legend(upper, list(shown.values()), list(shown), is_above=True)


def _mark_trials(axes: Axes, reports: list[TrialReport], values: list[float]) -> None:
    """The one that was taken is a filled dot. One that is off the picture is a triangle at its edge."""
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    numbered = set()
    for index, (report, value) in enumerate(zip(reports, values, strict=True)):
        x, y = report.trial.alpha, math.inf if report.trial.verdict is Verdict.NOT_FINITE else value
        if math.isnan(x) or math.isnan(y):
            continue
        edge = ">" if x > right else "<" if x < left else "^" if y > top else "v" if y < bottom else ""
        marker = edge or ("x" if report.status is Status.BROKEN else "o")
        point = min(max(x, left), right), min(max(y, bottom), top)
        axes.plot(*point, marker=marker, color="black", fillstyle="full" if report.is_taken else "none", clip_on=False)
        if (index < _MOST_NUMBERED and point not in numbered) or report.is_taken:
            numbered.add(point)
            offset = (-11 if x > right else 4, -12 if y > top else 5)
            axes.annotate(str(index + 1), point, xytext=offset, textcoords="offset points", size=9)
