"""All the rows and trials of a run, packed as doubles.

One thread may append while others read: a row is appended in one piece, after its trials, and readers get copies.
"""

import struct
from array import array

import numpy as np

from solvers.record import Row
from solvers.searches.line import Choice, Trial, Verdict
from solvers.vectors import Vector, packed

ROW_WIDTH = len(Row._fields)
TRIAL_FIELDS = ("alpha", "phi", "slope", "code")
TRIAL_WIDTH = len(TRIAL_FIELDS)
VERDICTS_PER_CHOICE = 16
"""A trial's code is this many times its choice, plus its verdict."""

_PLACES = {field: place for place, field in enumerate(Row._fields)}
_CODES = {c * VERDICTS_PER_CHOICE + v: (c, v) for c in Choice for v in Verdict}
_pack_row = struct.Struct(f"{ROW_WIDTH}d").pack
_TRIAL = struct.Struct(f"{TRIAL_WIDTH}d")


class Trace:
    def __init__(self, rows: bytes = b"", trials: bytes = b"") -> None:
        self._rows = array("d", rows)
        self._trials = array("d", trials)

    def __len__(self) -> int:
        return len(self._rows) // ROW_WIDTH

    def __getitem__(self, k: int) -> Row:
        if not 0 <= k * ROW_WIDTH < len(self._rows):
            raise IndexError(k)
        return packed(Row, self._rows[k * ROW_WIDTH : (k + 1) * ROW_WIDTH].tolist())

    @property
    def last(self) -> Row:
        return self[len(self) - 1]

    @property
    def nbytes(self) -> int:
        return self._rows.__sizeof__() + self._trials.__sizeof__()

    def append(self, row: Row, trials: list[Trial]) -> None:
        for alpha, phi, slope, choice, verdict in trials:
            self._trials.frombytes(_TRIAL.pack(alpha, phi, slope, choice * VERDICTS_PER_CHOICE + verdict))
        self._rows.frombytes(_pack_row(*row))

    def trials(self, k: int) -> list[Trial]:
        if k == 0:
            return []
        if k < 0:
            raise IndexError(k)
        place = k * ROW_WIDTH + _PLACES["trials_end"]
        first, last = int(self._rows[place - ROW_WIDTH]), int(self._rows[place])
        numbers = _TRIAL.iter_unpack(self._trials[first * TRIAL_WIDTH : last * TRIAL_WIDTH])
        return [packed(Trial, (alpha, phi, slope, *_CODES[code])) for alpha, phi, slope, code in numbers]

    def values(self, field: str, start: int = 0, stop: int | None = None) -> "array[float]":
        """One field of `Row`, for the rows from `start` up to `stop`. For a short run this is quicker than NumPy."""
        return self._rows[start * ROW_WIDTH + _PLACES[field] : None if stop is None else stop * ROW_WIDTH : ROW_WIDTH]

    def column(self, field: str, start: int = 0, stop: int | None = None) -> Vector:
        return np.frombuffer(self.values(field, start, stop))

    def matrix(self, start: int, stop: int) -> Vector:
        return np.frombuffer(self._rows[start * ROW_WIDTH : stop * ROW_WIDTH]).reshape(-1, ROW_WIDTH)

    def trial_matrix(self, start: int, stop: int) -> Vector:
        return np.frombuffer(self._trials[start * TRIAL_WIDTH : stop * TRIAL_WIDTH]).reshape(-1, TRIAL_WIDTH)

    def verdict_counts(self) -> tuple[int, ...]:
        """How many of the trials that were not taken had each Verdict."""
        codes = self.trial_matrix(0, int(self.last.trials_end))[:, -1].astype(np.int64)
        firsts, taken = self.column("trials_end")[:-1], self.column("taken")[1:]
        rejected = np.delete(codes, (firsts + taken)[taken >= 0].astype(np.intp))
        return tuple(np.bincount(rejected % VERDICTS_PER_CHOICE, minlength=len(Verdict)).tolist())

    def up_to(self, k: int) -> "Trace":
        """A copy that ends with row k."""
        prefix = Trace()
        prefix._rows = self._rows[: (k + 1) * ROW_WIDTH]
        prefix._trials = self._trials[: int(self[k].trials_end) * TRIAL_WIDTH]
        return prefix
