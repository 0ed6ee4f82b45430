"""A preconditioner by any of its forms: the name jacobi, a user's file, or an object from Python."""

from dataclasses import dataclass

from cgtui.errors import InputError
from cgtui.inputs.choices import PythonValue
from cgtui.inputs.preconditioners.files import preconditioner_in_file
from cgtui.inputs.preconditioners.values import user_preconditioner
from solvers.directions.preconditioners import Jacobi, Operator, Preconditioner
from solvers.vectors import Objective, Vector


@dataclass(frozen=True)
class MissingPreconditioner:
    """Stands in for a user's P in a run that was opened from a recording. P may be code, so opening never loads it."""

    name: str

    def prepare(self, objective: Objective, x0: Vector, g0: Vector | None, epsilon: float) -> Operator:
        raise self.error()

    def error(self) -> InputError:
        return InputError(
            f"A recording does not hold its preconditioner, {self.name}. To go on, open it with --precondition FILE."
        )


def recorded_preconditioner(name: str | None) -> Preconditioner | None:
    return None if name is None else Jacobi() if name == Jacobi.name else MissingPreconditioner(name)


def resolve_preconditioner(text: str | None) -> Preconditioner | None:
    """The word none is for a fork or a race that leaves a preconditioner behind."""
    if isinstance(text, PythonValue):
        return user_preconditioner(f"{text}()" if hasattr(text.value, "__name__") else "P", text.value)
    if text is None or text.strip().casefold() == "none":
        return None
    if text.strip().casefold() == Jacobi.name:
        return Jacobi()
    return preconditioner_in_file(text.strip())
