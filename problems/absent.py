"""The problems that a paper names but that no source we could find defines."""

from collections.abc import Mapping
from types import MappingProxyType

from problems.definition import Absent

_PROBLEMS = (
    Absent(
        "extended-qp3",
        {"Extended Quadratic Penalty QP3": "mtt"},
        "MTT names it, but no definition was found. It probably joined QP1 and QP2 in a later release of Andrei's set.",
    ),
    Absent(
        "partial-perturbed-quadratic-2",
        {"Partial Perturbed Quadratic PPQ2": "ywl"},
        "YWL names it and starts it at 0.5, but no definition was found. It is probably a variant of "
        "partial-perturbed-quadratic.",
    ),
    Absent(
        "mdf-explin-1",
        {"MDF EXPLIN 1 (ME)": "aoaah"},
        "AOAAH reports f = n from a start at 1, but no definition was found. CUTEst's EXPLIN does not give that, and "
        "raydan-2 does but in a different number of iterations.",
    ),
    Absent(
        "rmodf-cosine",
        {"RMODF COSINE (CO)": "aoaah"},
        "AOAAH reports f = -n/2 from a start at 1, but no definition was found. That value points to n/2 cosines, "
        "where the problem cosine has n - 1.",
    ),
    Absent(
        "rmodf-sine",
        {"RMODF SINE (SI)": "aoaah"},
        "AOAAH reports f = -n/2 from a start at 1, but no definition was found. That value points to n/2 sines.",
    ),
)

ABSENT: Mapping[str, Absent] = MappingProxyType({problem.id: problem for problem in _PROBLEMS})
