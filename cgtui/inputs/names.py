"""Names as people type them: case, spaces, underscores and hyphens do not matter."""

import re
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from typing import TypeVar

from cgtui.errors import InputError

Named = TypeVar("Named")


def name_key(name: str) -> str:
    return re.sub(r"[\s_\-–]", "", name).casefold()


def find(name: str, entries: Mapping[str, Named]) -> Named | None:
    if name in entries:
        return entries[name]
    key = name_key(name)
    return next((entry for known, entry in entries.items() if name_key(known) == key), None)


def look_up(name: str, entries: Mapping[str, Named], kind: str) -> Named:
    entry = find(name, entries)
    if entry is None:
        raise unknown(name, entries, kind)
    return entry


def unknown(name: str, known: Collection[str], kind: str) -> InputError:
    """The refusal of a name, with the nearest known ones."""
    by_key, key = {name_key(candidate): candidate for candidate in known}, name_key(name)[:100]
    containing = sorted((other for other in by_key if len(key) > 2 and key in other), key=len)
    nearest = [by_key[match] for match in dict.fromkeys(containing[:3] + get_close_matches(key, by_key, n=3))]
    advice = f" Did you mean {' or '.join(nearest[:4])}?" if nearest else ""
    everything = f"Choose from: {', '.join(known)}." if len(known) <= 12 else f"`cgtui list {kind}s` shows them all."
    return InputError(f"There is no {kind} called {name[:60]!r}.{advice} {everything}")
