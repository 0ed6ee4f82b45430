"""The labels of methods and cases, taken apart and made to fit."""

import re
from collections.abc import Sequence
from itertools import takewhile

_CASE = re.compile(r"(.*?)(?: n=(\S+))?(?: x0=(.*))?", re.DOTALL)
_SHORTEST = 8


def split_case_label(label: str) -> tuple[str, str, str]:
    """The problem, the size and the start that `case_label` joined."""
    parts = _CASE.fullmatch(label)
    assert parts is not None
    return parts[1], parts[2] or "", parts[3] or ""


def fitted_labels(labels: Sequence[str], width: int) -> list[str]:
    """Each in at most `width` characters. Labels that would then read alike lose what they share instead."""
    width = max(width, _SHORTEST)
    fitted = []
    for label in labels:
        alike = {other for other in labels if len(other) > width and other[: width // 3] == label[: width // 3]}
        if label in alike and len({_cut(other, width) for other in alike}) < len(alike):
            differs_at = len([*takewhile(lambda letters: len(set(letters)) == 1, zip(*alike, strict=False))])
            word_at = max(label.rfind(" ", 0, differs_at) + 1, differs_at - width // 2)
            head = max(width - 1 - (max(map(len, alike)) - word_at), 0)
            label = f"{label[:head]}…{label[word_at:]}" if word_at else label
        fitted.append(_cut(label, width))
    return fitted


def _cut(text: str, width: int) -> str:
    return text if len(text) <= width else f"{text[: width - 1]}…"
