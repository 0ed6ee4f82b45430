"""Adds what is on the screen to a lesson's file, as one more stop."""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from cgtui.errors import InputError
from cgtui.inputs.expressions.conditions import RowCondition
from cgtui.inputs.method_texts import method_text
from cgtui.lessons.lesson import END, MAX_BYTES, MAX_TITLE, Lesson
from cgtui.lessons.reading import PROBLEM_KEYS, SCENE_KEYS, lesson_text, read_lesson
from cgtui.session.analysis.scene import Scene
from cgtui.session.playback.breakpoints import first_hit
from cgtui.session.playback.lineup import Lineup
from cgtui.session.runs.run import Leg, Run
from cgtui.session.safe_writing import check_writable, replacing
from cgtui.text import number, one_line

_STEADY_ITERATIONS = 20
"""Up to here an iteration's number means the same on every machine. Later ones can move with rounding."""


def describe_stop(lineup: Lineup, scene: Scene, breakpoints: Iterable[RowCondition]) -> dict[str, Any]:
    """The keys of a stop that shows this, but for its caption. Refuses what a lesson cannot hold."""
    run, k = lineup.run, lineup.place
    assert isinstance(k, int)
    if run.spec.target.kind not in ("catalogue", "formula"):
        raise InputError("A lesson runs no code, so its problem must be from the catalogue, or a formula.")
    keys: dict[str, Any] = {key: getattr(run.spec.choices, key) for key in PROBLEM_KEYS}
    keys["runs"] = [_run_entry(each.legs, each.name) for each in lineup.runs]
    keys["active"] = lineup.active + 1 if lineup.active else None
    keys["at"] = _place(run, k, breakpoints)
    keys["trial"] = None if lineup.trial is None else lineup.trial + 1
    keys |= {key: getattr(scene, key) or None for key in SCENE_KEYS}
    keys |= {key: _tidy_limits(keys[key]) for key in ("x_range", "region") if keys[key]}
    keys = {key: value for key, value in keys.items() if value is not None}
    _check(keys | {"caption": "to come"})
    return keys


def add_stop(name: str, keys: Mapping[str, Any], caption: str) -> Lesson:
    """Begin the file, or add to its end and leave the rest as it is. It changes only if the result is a lesson."""
    if not caption.strip():
        raise InputError("Type the caption.")
    stop = {**keys, "caption": one_line(caption)}
    _check(stop)
    path = check_writable(name)
    text = f"{lesson_so_far(path).rstrip()}\n\n{_stop_text(stop)}"
    if len(data := text.encode()) > MAX_BYTES:
        raise InputError(f"{name} is full: a lesson has at most {MAX_BYTES:,} bytes.")
    lesson = read_lesson(text, name)
    with replacing(path) as stream:
        stream.write(data)
    return lesson


def lesson_so_far(path: Path) -> str:
    """The text to add to. Refuses a file that holds something other than a lesson."""
    text = lesson_text(str(path)) if path.exists() else ""
    if not text.strip():
        return f"title = {_toml(one_line(path.stem)[:MAX_TITLE] or 'A lesson')}\n"
    read_lesson(f"{text}\n{_stop_text({'problem': 'booth', 'caption': 'any'})}", str(path))
    return text


def _check(stop: Mapping[str, Any]) -> None:
    try:
        read_lesson(f'title = "any"\n{_stop_text(stop)}', "")
    except InputError as error:
        raise InputError(str(error).partition(": ")[2]) from None  # without the line of a file that nobody sees


def _run_entry(legs: Sequence[Leg], label: str) -> str | dict[str, Any]:
    *earlier, last = legs
    method = method_text(last.spec.choices, label)
    return {"method": method, "from": _run_entry(earlier, ""), "at": last.after} if earlier else method


def _place(run: Run, k: int, breakpoints: Iterable[RowCondition]) -> int | str:
    """A condition that first holds at k, where there is one, since it survives a change in rounding."""
    for condition in breakpoints:
        if first_hit([condition], run.trace, k) and not any(first_hit([condition], run.trace, j) for j in range(k)):
            return condition.text
    if k and k == run.newest and run.outcome is not None:
        return END
    if k > _STEADY_ITERATIONS:
        here, before = run.trace[k].f, float(run.trace.column("f", 0, k).min())
        for digits in range(1, 9):
            if here < float(level := number((here + before) / 2, digits)) < before:
                return f"f < {level}"
    return k


def _tidy_limits(limits: Sequence[float]) -> list[float]:
    """Pairs of a low and a high limit, with no more digits than the screen can tell apart."""
    digits = 3 - math.floor(math.log10(min(high - low for low, high in zip(limits[::2], limits[1::2], strict=True))))
    return [round(limit, digits) for limit in limits]


def _stop_text(keys: Mapping[str, Any]) -> str:
    return "[[stop]]\n" + "".join(f"{key} = {_toml(value)}\n" for key, value in keys.items())


def _toml(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    # JSON spells text, whole numbers and truth values as TOML does. It has no inf.
    return repr(float(value)) if isinstance(value, float) else json.dumps(value, ensure_ascii=False)
