"""The iterations of a program's runs, as one CSV file."""

from collections.abc import Sequence
from pathlib import Path

from cgtui.session.export import write_csv
from cgtui.session.runs.run import Run
from cgtui.session.safe_writing import replacing
from solvers.columns import COLUMNS, table


def write_watched_csv(runs: Sequence[Run], path: str | Path) -> None:
    """Several runs follow one another, and a last column, `run`, counts them from 1."""
    if len(runs) == 1:
        write_csv(runs[0].trace, path)
        return
    with replacing(path) as stream:
        stream.write((",".join([*COLUMNS, "run"]) + "\n").encode())
        for place, run in enumerate(runs, start=1):
            for row in zip(*(column.tolist() for column in table(run.trace).values()), strict=True):
                stream.write(f"{','.join(map(repr, row))},{place}\n".encode())
