"""Brings a recording of an earlier format up to the present one. docs/recordings.md describes each."""

from collections.abc import Mapping
from typing import Any

from cgtui.session.recording.layout import ROW_FIELDS
from solvers.vectors import Vector

Manifest = dict[str, Any]

_OF_A_RUN = ("problem", "legs", "outcome", "failure", "checkpoints")


def migrated(manifest: Manifest, arrays: Mapping[str, Vector]) -> tuple[Manifest, Mapping[str, Vector]]:
    if tuple(manifest["row_fields"]) != ROW_FIELDS[manifest["format_version"]]:
        raise ValueError("its columns are not those of its format.")
    return _from_format_1(manifest, arrays) if manifest["format_version"] == 1 else (manifest, arrays)


def _from_format_1(manifest: Manifest, arrays: Mapping[str, Vector]) -> tuple[Manifest, Mapping[str, Vector]]:
    """It held one run. What format 2 added to a run has a default, which reading fills in."""
    run = {key: manifest[key] for key in _OF_A_RUN}
    for leg in run["legs"]:
        if leg["rule"]["id"] == "nprp":
            # The default of lam was 0.5 then. Naming it makes a fork or a copied command repeat this run.
            leg["choices"]["parameters"].setdefault("lam", leg["rule_parameters"]["lam"])
    return (
        {"row_fields": manifest["row_fields"], "runs": [run], "active": 0},
        {f"0/{name}": array for name, array in arrays.items()},
    )
