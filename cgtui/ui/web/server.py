"""A web server that gives each visitor a screen in a process of their own, up to a number of seats."""

import asyncio
from collections.abc import Callable
from pathlib import Path
from typing import Any

from aiohttp import web
from textual_serve.server import Server

from cgtui.errors import InputError
from cgtui.signals import on_ending_signals

_PAGE = Path(__file__).with_name("page.html")
_SECONDS_TO_CLOSE = 3


class GuestServer:
    """`command` is a line for the shell, which opens the screen."""

    def __init__(self, command: str, seats: int) -> None:
        self._screens, self._seats = Server(command), seats
        self._visits: set[asyncio.Task[Any]] = set()

    async def serve(self, host: str, port: int, on_listening: Callable[[int], None]) -> None:
        """Until Ctrl+C or a signal. `on_listening` is given the port, which the system picks if `port` is 0."""
        app = web.Application()
        app.add_routes(
            [web.get("/", self._page), web.get("/ws", self._visit), web.static("/static", self._screens.statics_path)]
        )
        runner = web.AppRunner(app, access_log=None, shutdown_timeout=_SECONDS_TO_CLOSE)
        await runner.setup()
        try:
            try:
                await web.TCPSite(runner, host, port).start()
            except (OSError, UnicodeError) as error:
                why = str(getattr(error, "strerror", None) or error).rpartition(": ")[2]
                raise InputError(
                    f"Cannot listen on {host}, port {port}: {why}. Try another --port or --host."
                ) from None
            stopped, loop = asyncio.Event(), asyncio.get_running_loop()
            with on_ending_signals(lambda number, frame: loop.call_soon_threadsafe(stopped.set)):
                on_listening(runner.addresses[0][1])
                await stopped.wait()
        finally:
            for visit in self._visits:
                visit.cancel()
            await runner.cleanup()

    async def _page(self, request: web.Request) -> web.StreamResponse:
        return web.Response(body=_PAGE.read_bytes(), content_type="text/html")

    async def _visit(self, request: web.Request) -> web.StreamResponse:
        # A browser lets any site open a WebSocket to any server, so another site's page could take the seats.
        if "Origin" in request.headers and request.headers["Origin"].partition("://")[2] != request.host:
            raise web.HTTPForbidden(text="The screen opens only from this server's own page.")
        if len(self._visits) >= self._seats:
            raise web.HTTPServiceUnavailable(text="No seat is free.")
        visit = asyncio.create_task(self._screens.handle_websocket(request))
        self._visits.add(visit)
        visit.add_done_callback(self._visits.discard)
        return await visit
