"""Stands between a program and its functions, and tells a Watcher of each call."""

import inspect
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from cgtui.session.watched.origins import StackReader
from cgtui.watching.sources.arguments import UNREADABLE, UserCall, find_x
from solvers.inference.calls import DOUBLE, Call, Precision
from solvers.vectors import packed

Listener = Callable[[Call, UserCall], None]


class _ThreadState(threading.local):
    def __init__(self) -> None:
        self.is_inside, self.stack = False, StackReader()


_thread = _ThreadState()


def forget_frames() -> None:
    """The frames of the latest call keep their variables alive."""
    _thread.stack = StackReader()


@contextmanager
def unwatched() -> Iterator[None]:
    """For our own calls of a function that may call others that are wrapped."""
    before, _thread.is_inside = _thread.is_inside, True
    try:
        yield
    finally:
        _thread.is_inside = before


class WatchedFunction:
    """Behaves as the function does, attributes included. Its arguments and its result pass through untouched.

    A call that one watched function makes of another is part of the outer call, and is not seen.
    """

    __slots__ = ("__weakref__", "__wrapped__", "_is_gradient", "_listener")
    __wrapped__: Callable[..., Any]
    _is_gradient: bool
    _listener: Listener

    def __init__(self, function: Callable[..., Any], is_gradient: bool, listener: Listener) -> None:
        put = object.__setattr__
        put(self, "__wrapped__", function)
        put(self, "_is_gradient", is_gradient)
        put(self, "_listener", listener)

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        function = self.__wrapped__
        if _thread.is_inside:
            return function(*args, **kwargs)
        try:
            found = find_x(function, args, kwargs)
        except UNREADABLE:
            found = None
        if found is None:
            return function(*args, **kwargs)
        _thread.is_inside = True
        try:
            returned = function(*args, **kwargs)
        finally:
            _thread.is_inside = False
        made, x, x_precision = found
        try:
            f, g, precision = made.read(returned, x.size, self._is_gradient)
        except UNREADABLE:
            return returned
        if f is not None or g is not None:
            known = (
                DOUBLE if precision == x_precision == DOUBLE.relative else Precision(max(precision, x_precision) / 2)
            )
            site, scope, origin = _thread.stack.read(sys._getframe(1))
            self._listener(packed(Call, (x, f, g, known, site, scope, origin, 0)), made)
        return returned

    def __getattr__(self, name: str) -> Any:
        if name == "__signature__":
            return inspect.signature(self.__wrapped__)
        return getattr(self.__wrapped__, name)

    def __setattr__(self, name: str, value: object) -> None:
        setattr(self.__wrapped__, name, value)

    def __get__(self, instance: object, owner: type | None = None) -> "WatchedFunction":
        """A function that a class holds becomes a method."""
        bind = getattr(type(self.__wrapped__), "__get__", None)
        bound = self.__wrapped__ if bind is None else bind(self.__wrapped__, instance, owner)
        return WatchedFunction(bound, self._is_gradient, self._listener)

    def __eq__(self, other: object) -> bool:
        return self.__wrapped__ == (other.__wrapped__ if isinstance(other, WatchedFunction) else other)

    def __hash__(self) -> int:
        return hash(self.__wrapped__)

    def __repr__(self) -> str:
        return repr(self.__wrapped__)

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process gets the function itself."""
        return next, (iter([self.__wrapped__]),)

    def __deepcopy__(self, memo: object) -> "WatchedFunction":
        return self
