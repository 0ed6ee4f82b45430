"""Lets each key take full effect before the next one is delivered.

Textual hands a letter straight to a text field, but Backspace first travels up to the app's bindings. So keys that
arrive together, as they do over SSH, can overtake each other, or miss a dialog that an earlier key is opening.
"""

import asyncio
from collections import deque
from time import monotonic

from textual.app import App
from textual.dom import DOMNode
from textual.events import Event, Key, Paste

_PATIENCE = 1.0
"""Seconds that the next key waits for a dialog whose answer is still being worked on."""


class OrderedKeys(App[None]):
    _feeder: asyncio.Task[None] | None = None

    def __init__(self, ansi_color: bool | None = None) -> None:
        super().__init__(ansi_color=ansi_color)
        self._held: deque[Key | Paste] = deque()

    @property
    def has_keys_under_way(self) -> bool:
        return self._feeder is not None and not self._feeder.done()

    async def on_event(self, event: Event) -> None:
        if not isinstance(event, Key | Paste) or event.is_forwarded:
            await super().on_event(event)
            return
        self._held += _as_typed(event)
        if not self.has_keys_under_way:
            self._feeder = asyncio.create_task(self._feed())
            await super().on_event(self._held.popleft())

    async def _feed(self) -> None:
        await self._settle()
        while self._held and self.is_running:
            until = monotonic() + _PATIENCE
            while getattr(self.screen, "is_waiting", False) and monotonic() < until and not self._is_cancel_next():
                await asyncio.sleep(0.005)
                await self._settle()
            self.call_later(super().on_event, self._held.popleft())
            await self._settle()

    def _is_cancel_next(self) -> bool:
        return isinstance(event := self._held[0], Key) and event.key in ("escape", "ctrl+c")

    async def _settle(self) -> None:
        """Follow the key from the focus up to the app, and then once more for the messages that it caused."""
        await self._drain(self)
        followed = None
        while self.is_running and self.screen_stack and (focus := self.focused or self.screen) is not followed:
            for node in (followed := focus).ancestors_with_self * 2:
                await self._drain(node)

    async def _drain(self, node: DOMNode) -> None:
        """Wait until the node has dealt with all that was sent to it so far, or has been removed."""
        reached = asyncio.get_running_loop().create_future()
        if node.call_later(reached.set_result, None):
            while not reached.done() and self.is_running and (node is self or node.is_attached):
                await asyncio.wait([reached], timeout=0.01)


def _as_typed(event: Key | Paste) -> list[Key | Paste]:
    """Escape and a letter that arrive together are read as Alt and the letter, which means nothing here."""
    if isinstance(event, Key) and event.key.startswith("alt+") and event.character and event.character.isalpha():
        return [Key("escape", None), Key(event.character, event.character)]
    return [event]
