"""Slow work that belongs to no run, kept off the thread that draws the screen."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

Value = TypeVar("Value")


async def in_background(task: Callable[[], Value]) -> Value:
    """Runs `task` in a daemon thread, so that a user's slow code cannot hold up quitting."""
    future: Future[Value] = Future()
    future.set_running_or_notify_cancel()

    def work() -> None:
        try:
            future.set_result(task())
        except Exception as error:  # raised again where it is awaited
            future.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    return await asyncio.wrap_future(future)
