"""How many iterations a second the screen lets by."""

import math

from cgtui.errors import InputError
from cgtui.inputs.numbers import read_number

_RUNGS = (0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000, math.inf)


class Pace:
    """With no fixed speed, playback starts slowly and speeds up. That slows a run by 8 s in all at most."""

    def __init__(self, fixed: float | None = None) -> None:
        self.fixed = fixed

    @property
    def is_unlimited(self) -> bool:
        return self.fixed == math.inf

    def rate(self, k: int) -> float:
        return 6 + (k / 12) ** 2 if self.fixed is None else self.fixed

    def faster(self, k: int) -> None:
        self.fixed = next((rung for rung in _RUNGS if rung > self.rate(k)), math.inf)

    def slower(self, k: int) -> None:
        self.fixed = next((rung for rung in reversed(_RUNGS) if rung < self.rate(k)), self.fixed)

    def __str__(self) -> str:
        return "auto" if self.fixed is None else "max" if self.is_unlimited else f"{self.fixed:g}/s"


def read_speed(text: str) -> float:
    speed = math.inf if text.strip().lower() == "max" else read_number(text, "The speed")
    if speed < 0.01:
        raise InputError(f"The speed is in iterations a second: at least 0.01, or max. It cannot be {speed:g}.")
    return speed
