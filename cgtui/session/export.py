"""A run's iterations as CSV, its last point as a start file, and the command line that repeats it."""

from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from cgtui.inputs.choices import PythonValue
from cgtui.inputs.method_texts import method_text
from cgtui.inputs.objectives.starts import format_start
from cgtui.session.runs.race import METHOD_FIELDS, without_method
from cgtui.session.runs.run import Leg, Run
from cgtui.session.safe_writing import replacing
from cgtui.text import shell_command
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


def repeat_command(runs: Sequence[Run]) -> tuple[str, str]:
    """The command line that starts these runs, and what is left to do that no command line can say."""
    roots = [run for run in runs if len(run.legs) == 1]
    forks = [run for run in runs if len(run.legs) > 1]
    methods = [(run.name, run.spec.choices) for run in roots]
    for run in forks:
        if all(choices != run.legs[0].spec.choices for _, choices in methods):
            methods.append(("", run.legs[0].spec.choices))
    (name, first), *others = methods
    if others or name:
        entrants = [method_text(choices, label) for label, choices in methods]
        words = [first.problem, *without_method(first).options(), "--race", *entrants]
    else:
        words = [first.problem, *first.options()]
    legs = dict.fromkeys(pair for run in forks for pair in pairwise(run.legs))
    rest = [_fork_advice(parent, leg, is_race=bool(others)) for parent, leg in legs]
    if forks:
        words += ["--break", f"k == {min(run.legs[1].after for run in forks)}"]
    if (target := runs[0].spec.target).kind == "function":
        words[0] = "model.py"
        rest.insert(0, f"{target.name} came from Python: put it in model.py, with its grad and x0.")
    given = [getattr(leg.spec.choices, field) for run in runs for leg in run.legs for field in METHOD_FIELDS]
    for value in dict.fromkeys(value for value in given if isinstance(value, PythonValue)):
        rest.append(f"{value} came from Python: put it in a file, and name it as file.py:{value}.")
    return shell_command(["cgtui", *words]), " ".join(rest)


def _fork_advice(parent: Leg, leg: Leg, is_race: bool) -> str:
    which = f" {parent.spec.method.rule.id}" if is_race else ""
    return f"At iteration {leg.after}, fork{which} with {shell_command(leg.spec.choices.options())}."
