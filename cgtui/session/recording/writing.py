"""Writes a recording: a zip of one JSON manifest and plain arrays of doubles."""

import json
import math
import zipfile
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from cgtui.errors import InputError
from cgtui.inputs.rules.typed import editable_formula
from cgtui.session.recording.layout import DOUBLE, FORMAT, FORMAT_VERSION, MANIFEST, MAX_BYTES, recorded_checkpoints
from cgtui.session.runs.run import Leg, Run
from cgtui.session.safe_writing import replacing
from cgtui.version import __version__
from solvers.record import Row
from solvers.trace import TRIAL_FIELDS

_LONGEST_TRACEBACK = 20_000


def save_recording(run: Run, path: str | Path) -> None:
    """An unfinished run is saved as interrupted. Call it from the thread that advances the run."""
    (outcome, x), target, trace = run.so_far(), run.spec.target, run.trace
    checkpoints = run.checkpoints.up_to(run.newest)
    checkpoints.limit(recorded_checkpoints(target.n))
    kept = sorted(checkpoints.kept)
    arrays = {
        "rows": trace.matrix(0, len(trace)),
        "trials": trace.trial_matrix(0, int(trace.last.trials_end)),
        "x0": target.x0,
        "x": x,
        "checkpoints": np.array([checkpoints.kept[k] for k in kept]),
    }
    manifest = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "cgtui_version": __version__,
        "problem": {
            "name": target.name,
            "kind": target.kind,
            "n": target.n,
            "formula": target.formula,
            "minimum": target.minimum,
            "minimum_is_local": target.minimum_is_local,
            "by_differences": target.by_differences,
            "notes": target.notes,
        },
        "legs": [_leg(leg) for leg in run.legs],
        "outcome": asdict(outcome),
        "failure": run.failure[-_LONGEST_TRACEBACK:],
        "row_fields": Row._fields,
        "trial_fields": TRIAL_FIELDS,
        "checkpoints": kept,
    }
    text = json.dumps(_strict(manifest), allow_nan=False, indent=1)
    if (size := len(text) + sum(array.nbytes for array in arrays.values())) > MAX_BYTES:
        raise InputError(f"The recording would take {size / 1e6:,.0f} MB, and the limit is {MAX_BYTES / 1e6:,.0f} MB.")
    with replacing(path) as stream, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(MANIFEST, text)
        for name, array in arrays.items():
            archive.writestr(f"{name}.f64", array.astype(DOUBLE, copy=False).tobytes())


def _leg(leg: Leg) -> dict[str, Any]:
    method = leg.spec.method
    rule = method.rule
    return {
        "after": leg.after,
        "choices": asdict(leg.spec.choices),
        "rule": {"id": rule.id, "basis": rule.basis, "formula": editable_formula(rule) if rule.formula else ""},
        "rule_parameters": dict(method.rule_parameters),
        "search": method.search.id,
        "search_parameters": dict(method.search_parameters),
        "restart": method.restart.id,
        "recovers": method.recovers,
        "stops": asdict(leg.spec.stops),
    }


def _strict(value: object) -> object:
    """JSON has no infinity and no NaN, so they are written as the strings "inf", "-inf" and "nan"."""
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    return repr(value) if isinstance(value, float) and not math.isfinite(value) else value
