"""Explains the clash when a user's problems.py or solvers.py hides one of our packages."""

from importlib.util import find_spec
from pathlib import Path

SHARED_NAMES = ("problems", "solvers")
ROOT = Path(__file__).resolve().parents[1]


def refuse_namesakes() -> None:
    for name in SHARED_NAMES:
        spec = find_spec(name)
        if spec is None:
            continue
        found = Path(spec.origin or next(iter(spec.submodule_search_locations or ()), name)).resolve()
        if not found.is_relative_to(ROOT / name):
            raise ImportError(
                f"Your {found} clashes with cgtui's own package {name!r}, and Python finds yours first. "
                "Rename it, or use the `cgtui` command, which can load a file of that name.",
                name=name,
            )
