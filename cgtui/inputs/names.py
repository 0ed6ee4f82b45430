"""Names as people type them: case, spaces, underscores and hyphens do not matter."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from typing import TypeVar

from cgtui.errors import InputError

Named = TypeVar("Named")

FULL_NAMES = {
    "sd": ("steepest-descent", "gradient-descent"),
    "fr": ("fletcher-reeves",),
    "prp": ("polak-ribiere", "polak-ribiere-polyak"),
    "prp+": ("polak-ribiere+", "polak-ribiere-polyak+", "polak-ribiere-plus", "gilbert-nocedal"),
    "hs": ("hestenes-stiefel",),
    "hs+": ("hestenes-stiefel+", "hestenes-stiefel-plus"),
    "ls": ("liu-storey",),
    "dy": ("dai-yuan",),
    "cd": ("conjugate-descent",),
    "bza": ("baluch-salleh-alhawarat",),
    "wyl": ("wei-yao-liu",),
    "yzw": ("yu-zhao-wei",),
    "jhj": ("jiang-han-jian",),
    "hus": ("hu-storey",),
    "dl+": ("dai-liao+", "dai-liao"),
    "yt+": ("yabe-takano+", "yabe-takano"),
    "hz": ("hager-zhang",),
    "dk": ("dai-kou",),
}
"""What textbooks call the rules. Wherever a rule's id is taken, so are these."""


def name_key(name: str) -> str:
    """Accents do not matter either: Ribière is Ribiere."""
    return re.sub(r"[\s_\-–\u0300-\u036f]", "", unicodedata.normalize("NFD", name)).casefold()


_ID_OF = {name_key(name): id for id, names in FULL_NAMES.items() for name in names}


def find(name: str, entries: Mapping[str, Named]) -> Named | None:
    if name in entries:
        return entries[name]
    key = name_key(name)
    found = next((entry for known, entry in entries.items() if name_key(known) == key), None)
    return entries.get(_ID_OF[key]) if found is None and key in _ID_OF else found


def look_up(name: str, entries: Mapping[str, Named], kind: str) -> Named:
    entry = find(name, entries)
    if entry is None:
        raise unknown(name, entries, kind)
    return entry


def unknown(name: str, known: Collection[str], kind: str) -> InputError:
    """The refusal of a name, with the nearest known ones."""
    by_key, key = {name_key(candidate): candidate for candidate in known}, name_key(name)[:100]
    by_key |= {name_key(full): full for id in known for full in FULL_NAMES.get(id, ())[:1]}
    containing = sorted((other for other in by_key if len(key) > 2 and key in other), key=len)
    nearest = [by_key[match] for match in dict.fromkeys(containing[:3] + get_close_matches(key, by_key, n=3))]
    advice = f" Did you mean {' or '.join(nearest[:4])}?" if nearest else ""
    everything = f"Choose from: {', '.join(known)}." if len(known) <= 12 else f"`cgtui list {kind}s` shows them all."
    return InputError(f"There is no {kind} called {name[:60]!r}.{advice} {everything}")
