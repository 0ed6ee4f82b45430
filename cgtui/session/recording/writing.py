"""Writes a recording: a zip of one JSON manifest and plain arrays of doubles."""

import json
import math
import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from cgtui.errors import InputError
from cgtui.session.recording.layout import (
    DOUBLE,
    FORMAT,
    FORMAT_VERSION,
    MANIFEST,
    MAX_BYTES,
    MAX_MANIFEST_BYTES,
    MAX_RUNS_IN_A_FILE,
    recorded_checkpoints,
)
from cgtui.session.recording.specs import stored_spec
from cgtui.session.recording.watched import packed_record
from cgtui.session.runs.run import Run
from cgtui.session.safe_writing import replacing
from cgtui.version import __version__
from solvers.record import Row
from solvers.trace import TRIAL_FIELDS
from solvers.vectors import Vector

_LONGEST_TRACEBACK = 20_000


def save_recording(run: Run, path: str | Path, runs: Sequence[Run] = ()) -> None:
    """`runs` are all those of a race, among which `run` is the active one. An unfinished run is saved as interrupted.

    Call it from the thread that advances the runs.
    """
    shown = list(runs) or [run]
    # A watched program's other runs go with it, though they are not on the screen.
    runs = list(dict.fromkeys([*(each for one in shown if one.watched for each in one.watched.siblings[:]), *shown]))
    if len(runs) > MAX_RUNS_IN_A_FILE:
        raise InputError(f"A recording holds up to {MAX_RUNS_IN_A_FILE} runs, and there are {len(runs):,}.")
    packed = [_packed(each) for each in runs]
    arrays = {f"{place}/{name}": array for place, (_, own) in enumerate(packed) for name, array in own.items()}
    manifest = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "cgtui_version": __version__,
        "row_fields": Row._fields,
        "trial_fields": TRIAL_FIELDS,
        "active": runs.index(run),
        "runs": [described for described, _ in packed],
    }
    text = json.dumps(_strict(manifest), allow_nan=False, indent=1)
    if (size := len(text) + sum(array.nbytes for array in arrays.values())) > MAX_BYTES:
        raise InputError(f"The recording would take {size / 1e6:,.0f} MB, and the limit is {MAX_BYTES / 1e6:,.0f} MB.")
    if len(text) > MAX_MANIFEST_BYTES:
        raise InputError(f"The recording's text would pass the limit of {MAX_MANIFEST_BYTES / 1e6:.0f} MB.")
    with replacing(path) as stream, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(MANIFEST, text)
        for name, array in arrays.items():
            archive.writestr(f"{name}.f64", array.astype(DOUBLE, copy=False).tobytes())


def _packed(run: Run) -> tuple[dict[str, Any], dict[str, Vector]]:
    """A run's part of the manifest, and its arrays."""
    # A watched program may add a row meanwhile.
    trace, (outcome, x), target = (
        run.trace.up_to(run.newest) if run.watched else run.trace,
        run.so_far(),
        run.spec.target,
    )
    checkpoints = run.checkpoints.up_to(run.newest)
    checkpoints.limit(recorded_checkpoints(target.n))
    kept = sorted(checkpoints.kept)
    arrays = {
        "rows": trace.matrix(0, len(trace)),
        "trials": trace.trial_matrix(0, int(trace.last.trials_end)),
        "x0": target.x0,
        "x": x,
        "checkpoints": np.array([checkpoints.kept[k][:2] for k in kept]),
        "states": np.concatenate([np.empty(0), *(checkpoints.kept[k].state for k in kept)]),
    }
    described = {
        "name": run.name,
        "problem": {
            "name": target.name,
            "kind": target.kind,
            "n": target.n,
            "formula": target.formula,
            "minimum": target.minimum,
            "minimum_is_local": target.minimum_is_local,
            "by_differences": target.by_differences,
            "notes": target.notes,
            "parts": target.parts,
        },
        "legs": [{"after": leg.after, **stored_spec(leg.spec)} for leg in run.legs],
        "outcome": outcome._asdict(),
        "failure": run.failure[-_LONGEST_TRACEBACK:],
        "checkpoints": kept,
        "state_sizes": [checkpoints.kept[k].state.size for k in kept],
    }
    if (record := run.legs[0].watched) is not None:
        described["watched"], more = packed_record(record, target.n)
        arrays |= more
    return described, arrays


def _strict(value: object) -> object:
    """JSON has no infinity and no NaN, so they are written as the strings "inf", "-inf" and "nan"."""
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    return repr(value) if isinstance(value, float) and not math.isfinite(value) else value
