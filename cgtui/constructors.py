"""A quicker way to make the frozen objects that every call of `minimize` needs."""

from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

_Fields = ParamSpec("_Fields")
_Made = TypeVar("_Made")


def by_keywords(frozen_class: Callable[_Fields, _Made]) -> Callable[_Fields, _Made]:
    """Sets all fields at once, where a frozen dataclass goes round its own guard for each. Only mypy checks them."""

    def make(**fields: Any) -> Any:
        made: Any = object.__new__(frozen_class)  # type: ignore[arg-type]
        made.__dict__.update(fields)
        return made

    return make  # type: ignore[return-value]
