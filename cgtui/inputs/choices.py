"""What a user asked for, before any of it is looked up."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field

from cgtui.text import exact


@dataclass(frozen=True)
class Choices:
    """The run options of the command line. None leaves a choice to the preset, or to the problem."""

    problem: str = ""
    n: int | None = None
    x0: str | None = None
    preset: str | None = None
    rule: str | None = None
    search: str | None = None
    restart: str | None = None
    parameters: Mapping[str, float] = field(default_factory=dict)
    tol: float | None = None
    norm: float | None = None
    max_iter: int | None = None
    time_limit: float | None = None

    def options(self) -> list[str]:
        """The command-line options that make these choices, less the problem."""
        words: list[str] = []
        for name in ("n", "x0", "preset", "rule", "search", "restart", "tol", "norm", "max_iter", "time_limit"):
            if (value := getattr(self, name)) is not None:
                flag = "-n" if name == "n" else "--" + name.replace("_", "-")
                words += [flag, exact(value) if isinstance(value, float) else str(value)]
        if self.parameters:
            words += ["--set", *(f"{name}={exact(value)}" for name, value in self.parameters.items())]
        return words

    def command(self) -> str:
        return shlex.join(["cgtui", self.problem, *self.options()])
