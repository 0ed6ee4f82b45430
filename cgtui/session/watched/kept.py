"""The iterates that a watched run keeps. We cannot replay someone else's steps, so the others are gone."""

from solvers.inference.observer import Iterate

_WORKING_VECTORS = 24
"""What inference holds at its peak, and a pane's copy of one iterate."""

_VECTORS_IN_AN_ITERATE = 4
_OBJECT_BYTES = 600
"""Python's own share of an iterate, which outweighs the numbers at a small n."""


def room_for(budget: int, n: int) -> int:
    """How many iterates fit into that many bytes, besides the start and the newest."""
    return max(0, (budget - 8 * n * _WORKING_VECTORS) // (8 * n * _VECTORS_IN_AN_ITERATE + _OBJECT_BYTES) - 1)


class KeptIterates:
    """The start, the newest, and evenly spaced ones between. When they outgrow `room`, every other one goes.

    One thread may add while others read `by_iteration`.
    """

    def __init__(self, room: int = 0) -> None:
        self.room, self.spacing, self._newest = room, 1, 0
        self.by_iteration: dict[int, Iterate] = {}

    def add(self, k: int, iterate: Iterate) -> None:
        self.by_iteration[k] = iterate
        if self._newest % self.spacing:
            del self.by_iteration[self._newest]
        self._newest = k
        self.limit(self.room)

    def limit(self, room: int) -> None:
        self.room = room
        while len(self.by_iteration) > room + 2:
            self.spacing *= 2
            kept = self.by_iteration.items()
            self.by_iteration = {k: each for k, each in kept if k % self.spacing == 0 or k == self._newest}

    def thinned(self, room: int) -> dict[int, Iterate]:
        """Those that would be left in a smaller room."""
        copy = KeptIterates()
        copy.by_iteration = self.by_iteration.copy()
        copy.spacing, copy._newest = self.spacing, max(copy.by_iteration)
        copy.limit(room)
        return copy.by_iteration
