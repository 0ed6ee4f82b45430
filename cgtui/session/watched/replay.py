"""The past vectors of a watched run, and of a fork from one."""

import numpy as np

from cgtui.errors import InputError
from cgtui.session.runs.replay import Replay
from cgtui.session.solver_thread import Steps


class WatchedReplay(Replay):
    """A watched iteration comes from what was kept, with no call of f. Our own steps after a fork are replayed."""

    def seek(self, k: int) -> Steps[None]:
        legs = self.run.legs
        if self.run.watched_at(k):
            self._recall(k)
            return
        if self.k < legs[1].after or self.k > k:
            self._load(self.run.checkpoints.latest(k))
        yield from super().seek(k)

    def _load(self, k: int) -> None:
        forked_at = self.run.legs[1].after
        if k > forked_at:
            super()._load(k)
        else:
            self._recall(forked_at)

    @np.errstate(all="ignore")
    def _recall(self, k: int) -> None:
        record = self.run.legs[0].watched
        assert record is not None
        kept = record.kept.by_iteration.copy()
        if k not in kept:
            cure = "the recording holds only some" if self.run.is_recorded else "a larger --memory keeps more"
            nearest = min(kept, key=lambda other: abs(other - k))
            raise InputError(f"Iterate {k:,} was not kept: {cure}. The nearest is {nearest:,}.")
        x, g, d, previous_g = kept[k]
        unknown = np.broadcast_to(np.nan, x.shape)
        g, d = unknown if g is None else g, np.zeros_like(x) if d is None else d
        previous_x = x - self.run.trace[k].alpha * d if k else x
        self.place(k, x, previous_x, g, unknown if previous_g is None else previous_g, d)
