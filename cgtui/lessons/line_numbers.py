"""Finds the line of a key in a lesson's text. tomllib gives lines for bad syntax, and not for the values it reads."""

import re

_STRING_OR_COMMENT = re.compile(
    r'''"""(?:\\.|[^\\])*?"{3,5}|'{3}.*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|#[^\n]*''', re.DOTALL
)
_STOP_HEADER = re.compile(r"\s*\[\[\s*stop\s*\]\]")


class LineNumbers:
    """For text that is valid TOML. Lines count from 1, and stops from 0; the stop None is the top of the file."""

    def __init__(self, text: str) -> None:
        self._lines = text.split("\n")
        # With the strings blanked out, a caption that quotes a key cannot be taken for it.
        self._bare = _STRING_OR_COMMENT.sub(_blanked, text).split("\n")
        self._headers = [index for index, line in enumerate(self._bare) if _STOP_HEADER.match(line)]

    def of(self, stop: int | None, key: str = "", containing: str = "") -> int:
        """The line of the key, or the first from there on that has `containing`. Failing that, the stop's own."""
        if stop is not None and stop >= len(self._headers):  # the stops are written as one array
            return self.of(None, "stop")
        bounds = [0, *self._headers, len(self._lines)]
        first, end = bounds[0 if stop is None else stop + 1 :][:2]
        sets_key = re.compile(rf"\s*(?:\[+\s*(?:stop\.)?)?{re.escape(key)}\s*[=.\]]")
        # A misspelt header may come after any number of stops.
        indices = range(first, len(self._lines) if stop is None else end)
        found = next((index for index in indices if key and sets_key.match(self._bare[index])), first)
        return 1 + next((index for index in range(found, end) if containing in self._lines[index]), found)


def _blanked(match: re.Match[str]) -> str:
    """A quoted key keeps its word."""
    text = match[0]
    return text[1:-1] if re.fullmatch(r"""["'][\w -]+["']""", text) else "\n" * text.count("\n")
