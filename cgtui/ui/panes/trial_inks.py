"""The colour of a trial, in the Search pane and on the landscape."""

from cgtui.charts.ink import Ink
from solvers.searches.line import Trial, Verdict


def trial_ink(trial: Trial, is_taken: bool) -> Ink:
    if trial.verdict is not Verdict.ACCEPTABLE:
        return Ink.BAD
    return Ink.GOOD if is_taken else Ink.TEXT
