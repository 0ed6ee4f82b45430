"""A run's iterations as CSV, its last point as a start file, and the command line that repeats it."""

import shlex
from pathlib import Path

from cgtui.inputs.objectives.starts import format_start
from cgtui.session.runs.run import Run
from cgtui.session.safe_writing import replacing
from solvers.columns import COLUMNS, table
from solvers.trace import Trace
from solvers.vectors import Vector

_ROWS_AT_A_TIME = 10_000


def write_csv(trace: Trace, path: str | Path) -> None:
    """Numbers only, each of which reads back exactly."""
    with replacing(path) as stream:
        stream.write((",".join(COLUMNS) + "\n").encode())
        rows = len(trace)
        for start in range(0, rows, _ROWS_AT_A_TIME):
            columns = [column.tolist() for column in table(trace, start, min(start + _ROWS_AT_A_TIME, rows)).values()]
            stream.write("".join(",".join(map(repr, row)) + "\n" for row in zip(*columns, strict=True)).encode())


def write_point(x: Vector, path: str | Path) -> None:
    with replacing(path) as stream:
        stream.write(format_start(x, Path(path).suffix))


def repeat_command(run: Run) -> tuple[str, str]:
    """The command line, and what is left to do that no command line can say."""
    first, *forks = run.legs
    command = first.spec.choices.command()
    rest = [f"At iteration {leg.after}, fork with {shlex.join(leg.spec.choices.options())}." for leg in forks]
    if forks:
        command += f" --break 'k == {forks[0].after}'"
    if first.spec.target.kind == "function":
        command = command.replace("cgtui ''", "cgtui model.py", 1)
        rest.insert(0, f"{first.spec.target.name} came from Python: put it in model.py, with its grad and x0.")
    return command, " ".join(rest)
