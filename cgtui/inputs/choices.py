"""What a user asked for, before any of it is looked up."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self

from cgtui.text import exact, shell_command


class PythonValue(str):
    """A rule, search or preconditioner that was given as a Python object. As a string it is that object's name."""

    value: Any

    @classmethod
    def of(cls, value: object) -> Self:
        named = cls(getattr(value, "__name__", type(value).__name__))
        named.value = value
        return named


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
    jac: str | None = None
    precondition: str | None = None
    verify: bool = False

    def options(self) -> list[str]:
        """The command-line options that make these choices, less the problem."""
        words: list[str] = []
        for option in fields(self):
            value = getattr(self, option.name)
            if option.name in ("problem", "parameters") or value is None or value is False:
                continue
            words.append("-n" if option.name == "n" else "--" + option.name.replace("_", "-"))
            if value is not True:
                words.append(exact(value) if isinstance(value, float) else str(value))
        if self.parameters:
            words += ["--set", *(f"{name}={exact(value)}" for name, value in self.parameters.items())]
        return words

    def command(self) -> str:
        return shell_command(["cgtui", self.problem, *self.options()])
