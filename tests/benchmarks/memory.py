"""Measures the memory of a run at n=1,000,000 against its budget: python -m tests.benchmarks.memory

The peak is everything that Python and NumPy allocate, the objective's own temporaries too, while the run goes on and
a past iteration is replayed and drawn beside it.
"""

import time
import tracemalloc

from cgtui.session.analysis.pictures import Components, LineCurve, Slice
from cgtui.session.playback.player import Motion
from cgtui.session.runs.checkpoints import DEFAULT_BUDGET
from tests.cgtui.session.runs import session_of, started


def wait(condition):
    while not condition():
        time.sleep(0.05)


def peak_of(iterations):
    tracemalloc.start()
    with session_of(started("tridia", 1_000_000, tol=0.0), f"k == {iterations}") as session:
        player = session.player
        session.viewer.look(player.run, Components(0))
        player.move(Motion.CONTINUING)
        wait(lambda: not player.is_moving)
        assert player.run.newest == iterations
        for subject in (LineCurve(iterations // 2), Slice(iterations // 2, 2.0), Components(iterations - 1)):
            look = session.viewer.look(player.run, subject)
            wait(look.task.future.done)
            assert look.picture is not None
            assert not look.warning
        peak = tracemalloc.get_traced_memory()[1]
        scalars = player.run.trace.nbytes / iterations
    tracemalloc.stop()
    print(f"{iterations:5,} iterations: peak {peak / 1e6:.0f} MB, {peak / DEFAULT_BUDGET:.2f} of the budget;", end=" ")
    print(f"scalars {scalars:.0f} bytes an iteration")


if __name__ == "__main__":
    peak_of(200)
    peak_of(2_000)
