"""Refuses an optional feature whose library is missing, and names the extra that brings it."""

from importlib.util import find_spec

from cgtui.errors import InputError


def is_installed(module: str) -> bool:
    return find_spec(module) is not None


def require(module: str, extra: str, feature: str) -> None:
    if not is_installed(module):
        raise InputError(f'{feature} needs {module}. In cgtui\'s folder, run: pip install ".[{extra}]"')
