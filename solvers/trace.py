"""All the rows and trials of a run, packed as doubles.

One thread may append while others read: a row is appended in one piece, after its trials, and readers get copies.
"""

import struct
from array import array
from collections.abc import Iterable, Iterator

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
_CODE_OF = {c: {v: float(c * VERDICTS_PER_CHOICE + v) for v in Verdict} for c in Choice}
_CODES = {_CODE_OF[c][v]: (c, v) for c in Choice for v in Verdict}
_pack_row = struct.Struct(f"{ROW_WIDTH}d").pack
_TRIAL = struct.Struct(f"{TRIAL_WIDTH}d")
_pack_trial = _TRIAL.pack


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

    def append(self, row: tuple[float, ...], trials: list[Trial]) -> None:
        """`row` is a Row, or its fields."""
        for trial in trials:
            code = _CODE_OF[trial.choice][trial.verdict]
            self._trials.frombytes(_pack_trial(trial.alpha, trial.phi, trial.slope, code))
        self._rows.frombytes(_pack_row(*row))

    def trials(self, k: int) -> list[Trial]:
        if k == 0:
            return []
        if k < 0:
            raise IndexError(k)
        return [packed(Trial, (alpha, phi, slope, *_CODES[code])) for alpha, phi, slope, code in self.trial_numbers(k)]

    def trial_numbers(self, k: int) -> Iterator[tuple[float, ...]]:
        """The TRIAL_FIELDS of each trial of step k, from 1 on."""
        place = k * ROW_WIDTH + _PLACES["trials_end"]
        first, last = int(self._rows[place - ROW_WIDTH]), int(self._rows[place])
        return _TRIAL.iter_unpack(self._trials[first * TRIAL_WIDTH : last * TRIAL_WIDTH])

    def value(self, field: str, k: int) -> float:
        return self._rows[k * ROW_WIDTH + _PLACES[field]]

    def fields(self, fields: Iterable[str]) -> "list[array[float]]":
        """The `values` of each, in a trace that no other thread is adding to."""
        return [self._rows[_PLACES[field] :: ROW_WIDTH] for field in fields]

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
