"""Verifies a run that has already ended, as `--verify` would have."""

from cgtui.errors import InputError
from cgtui.session.runs.run import Run
from cgtui.session.runs.solve import verified
from solvers.diagnosis import why_unverifiable


def verify_run(run: Run) -> None:
    """Measure the curvature at the run's best point, and put the verdict in its outcome. It evaluates the function."""
    if run.outcome is None or run.best_x is None:
        raise InputError("The run has not ended, so there is no answer to verify yet.")
    if objection := why_unverifiable(run.outcome):
        raise InputError(f"There is nothing to verify: {objection}.")
    run.outcome = verified(run.outcome, run.spec, run.best_x)
