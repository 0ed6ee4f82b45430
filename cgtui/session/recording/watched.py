"""The part of a recording that only a watched run has: its assessment, its kept iterates and its source lines."""

import os
from array import array
from collections import Counter

import numpy as np

from cgtui.session.recording.layout import recorded_checkpoints
from cgtui.session.recording.values import Json, finite_numbers, require
from cgtui.session.watched.origins import OriginLog, SourcePlace
from cgtui.session.watched.record import WatchedRecord
from solvers.inference.candidates import Slip
from solvers.inference.evidence import Fault
from solvers.inference.naming import Identity
from solvers.inference.observer import Assessment, Iterate, Tightest
from solvers.rules import RULES
from solvers.vectors import Vector

_COUNTS = ("problem", "f_calls", "g_calls", "extra_calls")


def packed_record(record: WatchedRecord, n: int) -> tuple[Json, dict[str, Vector]]:
    """A vector that was never computed is stored as NaN."""
    kept, origins, assessment = record.kept.thinned(recorded_checkpoints(n) // 2), record.origins, record.assessment
    count, unknown = len(origins.stack_numbers), np.full(n, np.nan)
    described = {
        **{name: getattr(record, name) for name in _COUNTS},
        "gradient_is_right": record.gradient_is_right,
        "given": dict(record.given),
        "notes": record.notes,
        **assessment._asdict(),
        "identity": assessment.identity._asdict(),
        "kept": list(kept),
        **_packed_sources(origins),
    }
    return described, {
        "iterates": np.array([[unknown if each is None else each for each in iterate] for iterate in kept.values()]),
        "origins": np.array([origins.stack_numbers[:count], origins.starts[:count]]),
        "locals": np.array(origins.values[:]),
    }


def _packed_sources(origins: OriginLog) -> Json:
    """People share recordings, so files are named without their folders. A second of one name is put in folder 2."""
    stacks = origins.stacks[:]
    names, used = dict[str, str](), Counter[str]()
    for file in dict.fromkeys(place.file for stack in stacks for place in stack):
        used[name := os.path.basename(file)] += 1
        names[file] = name if used[name] == 1 else f"{used[name]}/{name}"
    return {
        "stacks": [[place._replace(file=names[place.file]) for place in stack] for stack in stacks],
        "sources": {name: origins.sources.get(file, []) for file, name in names.items()},
    }


def read_record(described: Json, arrays: dict[str, Vector], n: int) -> WatchedRecord:
    """Its siblings are for the caller to fill in."""
    record = WatchedRecord(finite_numbers(described["given"]), [], [str(note) for note in described["notes"]])
    for name in _COUNTS:
        setattr(record, name, int(described[name]))
    record.gradient_is_right = bool(described["gradient_is_right"])
    record.assessment, record.origins = _assessment(described), _origins(described, arrays)
    kept = [int(k) for k in described["kept"]]
    require(min(kept) == 0, "its start was not kept.")
    for k, (x, *others) in zip(kept, arrays["iterates"].reshape(len(kept), len(Iterate._fields), n), strict=True):
        record.kept.by_iteration[k] = Iterate(x, *(None if np.isnan(each).all() else each for each in others))
    return record


def _assessment(described: Json) -> Assessment:
    named = described["identity"]
    rules, meant = tuple(map(str, named["rules"])), str(named["meant"])
    require(named["family"] in ("cg", "quasi-newton", "other"), "its kind of method is unknown.")
    require(all(rule in RULES for rule in (*rules, meant) if rule), "it names a rule that this version lacks.")
    slip = named["slip"] and Slip(*map(str, named["slip"]))
    return Assessment(
        Identity(named["family"], str(named["summary"]), rules, int(named["hits"]), int(named["judged"]), slip, meant),
        tuple(Fault(str(kind), str(message), int(k), bool(asks)) for kind, message, k, asks in described["faults"]),
        Tightest(*map(float, described["tightest"])),
        str(described["restart"]),
        float(described["shrink"]),
    )


def _origins(described: Json, arrays: dict[str, Vector]) -> OriginLog:
    origins = OriginLog()
    origins.sources = {str(file): [str(line) for line in lines] for file, lines in described["sources"].items()}
    origins.stacks = [
        tuple(SourcePlace(str(file), int(line), str(name), tuple(map(str, names))) for file, line, name, names in stack)
        for stack in described["stacks"]
    ]
    numbers, starts = arrays["origins"].reshape(2, -1)
    require(np.isin(numbers, np.arange(len(origins.stacks))).all(), "a call has no place in the source.")
    sizes = np.array([sum(len(place.names) for place in stack) for stack in origins.stacks])[numbers.astype(np.intp)]
    require((starts >= 0).all() and (starts + sizes <= arrays["locals"].size).all(), "some variables are missing.")
    origins.stack_numbers, origins.starts, origins.values = (
        array("d", each.tobytes()) for each in (numbers, starts, arrays["locals"])
    )
    return origins
