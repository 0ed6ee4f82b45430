"""Runs the app in a real terminal, and gives the terminal back however it ends."""

import asyncio
import os
import selectors
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial

from rich.console import Console

from cgtui.errors import InputError
from cgtui.inputs.spec import RunSpec
from cgtui.session.playback.lineup import Lineup
from cgtui.session.playback.player import Controls
from cgtui.session.runs.run import Run
from cgtui.session.runs.solve import one_blas_thread
from cgtui.session.safe_writing import finish_writing
from cgtui.signals import on_ending_signals
from cgtui.ui.app import Explorer, ScreenOptions
from cgtui.ui.terminal.terminal import (
    CapturedOutput,
    is_in_browser,
    is_in_notebook,
    needs_ascii,
    require_terminal,
    terminal_to_ourselves,
)
from solvers.vectors import Vector

_SWITCH_INTERVAL = 0.001
_GRACE = 1.5
"""Seconds for an orderly exit after a signal. With the terminal gone, one may never finish."""


class _IdleSelector(selectors.DefaultSelector):
    """Tells the solver's thread when the event loop has nothing to do, so that the two do not fight for the GIL."""

    def __init__(self) -> None:
        super().__init__()
        self.is_idle = threading.Event()
        self.is_idle.set()

    def select(self, timeout: float | None = None) -> list[tuple[selectors.SelectorKey, int]]:
        if timeout is not None and timeout <= 0:
            return super().select(timeout)
        self.is_idle.set()
        try:
            return super().select(timeout)
        finally:
            self.is_idle.clear()


def explore_spec(spec: RunSpec, callback: Callable[[Vector], object] | None) -> None:
    def prepare() -> Run:
        run = Run.start(spec)
        run.callback = callback
        return run

    explore_runs(prepare, "cgtui.explore", "cgtui.minimize takes the same arguments, and needs no screen.")


def explore_runs(prepare: Callable[[], Run | Lineup], caller: str, instead: str) -> None:
    """The screen, from Python. Where there can be none, the error names the `caller` and what to do `instead`."""
    if is_in_notebook():
        raise InputError(f"{caller} needs a terminal, and a notebook is not one. {instead}")
    if threading.current_thread() is not threading.main_thread():
        raise InputError(f"{caller} can only be called from the main thread. {instead}")
    try:
        require_terminal()
    except InputError as error:
        raise InputError(f"{error} From Python, {instead}") from None
    launch(prepare, Controls(), ScreenOptions())


def launch(prepare: Callable[[], Run | Lineup], controls: Controls, options: ScreenOptions) -> int:
    """Gives the exit status. If `prepare` raises, the screen never opens."""
    options = replace(options, is_ascii=options.is_ascii or needs_ascii())
    selector, interval = _IdleSelector(), sys.getswitchinterval()
    with one_blas_thread(), terminal_to_ourselves() as printed:
        app = Explorer(prepare(), controls, options, selector.is_idle, partial(_take_over, printed))
        app.error_console = Console(file=sys.__stderr__)
        loop = asyncio.SelectorEventLoop(selector)
        sys.setswitchinterval(_SWITCH_INTERVAL)
        try:
            with _outside_any_loop(), on_ending_signals(lambda number, frame: _end(app, loop, number)):
                app.run(loop=loop)
        finally:
            app.view.session.close()
            selector.is_idle.set()
            app.view.session.solver_thread.thread.join(0.2)
            sys.setswitchinterval(interval)
            loop.close()
    if (status := app.return_code or 0) > 128:
        raise SystemExit(status)
    return status


@contextmanager
def _outside_any_loop() -> Iterator[None]:
    """asyncio refuses a loop inside a loop. The caller's waits until the screen closes, as for any other plain call."""
    outer = asyncio._get_running_loop()
    if outer is None:
        yield
        return
    task = asyncio.current_task()
    if task is not None:
        asyncio._leave_task(outer, task)
    asyncio._set_running_loop(None)
    try:
        yield
    finally:
        asyncio._set_running_loop(outer)
        if task is not None:
            asyncio._enter_task(outer, task)


def _take_over(printed: CapturedOutput, app: Explorer) -> None:
    """Textual has just pointed sys.stdout at nothing, and will put it back."""
    sys.stdout = sys.stderr = printed.stream
    app.view.printed, app.view.parting_notes = printed.lines, printed.parting_notes
    loop, server = asyncio.get_running_loop(), os.getppid() if is_in_browser() else None

    def end_if_alone() -> None:
        """A dropped link does not always send SIGHUP, and a web server that is killed sends nothing."""
        if not (os.isatty(0) if server is None else os.getppid() == server):
            _end(app, loop, 1)

    app.set_interval(1, end_if_alone)


def _end(app: Explorer, loop: asyncio.AbstractEventLoop, signal_number: int) -> None:
    status = 128 + signal_number

    def exit_now() -> None:
        finish_writing()
        os._exit(status)

    last_resort = threading.Timer(_GRACE, exit_now)
    last_resort.daemon = True
    last_resort.start()
    with suppress(RuntimeError):  # the loop has closed already
        loop.call_soon_threadsafe(partial(app.exit, return_code=status))
