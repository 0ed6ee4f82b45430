"""A new run that shares the past of another."""

from cgtui.errors import InputError
from cgtui.inputs.objectives.functions import tallied
from cgtui.inputs.spec import RunSpec
from cgtui.session.runs.run import Leg, Run
from cgtui.session.solver_thread import Steps
from solvers.loop import Solver
from solvers.stopping import iterations

_TOLERABLE_DRIFT = 1e-6


def fork(parent: Run, k: int, spec: RunSpec) -> Steps[Run]:
    """Go on from iteration k with `spec`. From the failed search that ended the parent, go on from just before it."""
    if spec.stops.norm != parent.spec.stops.norm:
        raise InputError("A fork keeps the norm of the run that it continues.")
    k = min(k, iterations(parent.trace, parent.outcome.reason if parent.outcome else None))
    replay = parent.replay()
    yield from replay.seek(k)
    if replay.drift > _TOLERABLE_DRIFT:
        raise InputError(f"{replay.warning()} That is too far to go on from.")
    trace, old = parent.trace.up_to(k), replay.direction
    direction = replay.direction_for(spec)
    solver = Solver(
        tallied(spec.target.objective),
        spec.method,
        spec.stops,
        trace,
        replay.x,
        replay.g,
        direction,
        direction is not old,
    )
    legs = (*(leg for leg in parent.legs if leg.after < k), Leg(k, spec))
    return Run(legs, trace, parent.checkpoints.up_to(k), solver)
