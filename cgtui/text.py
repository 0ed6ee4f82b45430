"""Numbers and users' words as they are shown."""

import math
import re
import shlex
import sys
from collections.abc import Iterable

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
# PowerShell splits a word such as -x.py at its point, so that needs quotes too.
_PLAIN_ON_WINDOWS = re.compile(r"(?!-[^-\d].*[.:])[\w+=:./\\-]+")
_GREEK = {"delta": "δ", "delta1": "δ₁", "sigma": "σ", "epsilon": "ε", "mu": "μ", "eta": "η", "lam": "λ", "rho": "ρ"}
GREEK_NAMES = {symbol: name for name, symbol in _GREEK.items()} | {"δ1": "delta1", "µ": "mu"}


def printable(text: str) -> str:
    """`text` with nothing in it that a terminal would obey, bar line feeds."""
    return _CONTROL.sub("\N{REPLACEMENT CHARACTER}", text).expandtabs(4)


def one_line(text: str) -> str:
    return printable(" ".join(text.split()))


def symbol(name: str) -> str:
    return _GREEK.get(name, name)


def number(value: float, digits: int = 4) -> str:
    """At most `digits` significant digits, with a short exponent: 1.5e-7."""
    if 0 < abs(value) < 1e-3:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}"
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value + 0.0:.{digits}g}")


def told_apart(left: float, right: float) -> tuple[str, str]:
    """Both numbers, with enough digits to show which is larger."""
    digits = 4
    if left != right and math.isfinite(left - right):
        while digits < 17 and number(left, digits) == number(right, digits):
            digits += 1
    return number(left, digits), number(right, digits)


def exact(value: float) -> str:
    """The shortest text that reads back as `value`."""
    return re.sub(r"e\+?(-?)0*", r"e\1", repr(float(value))).removesuffix(".0")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def shell_command(words: Iterable[str]) -> str:
    """`words` as one line to paste into the user's shell: a Unix one, or on Windows either cmd or PowerShell."""
    return " ".join(map(_quoted_for_windows if sys.platform == "win32" else shlex.quote, words))


def command_words(command: str) -> list[str]:
    """The words that `shell_command` was given, on whichever system it ran."""
    words = []
    for word in re.findall(r"""(?:'[^']*'|"[^"]*"|[^\s'"])+""", command):
        if word.startswith('"'):
            words.append(re.sub(r'(\\+)\1(?="|\Z)', r"\1", word[1:-1]).replace('""', '"'))
        else:
            words.append(shlex.split(word)[0] if word.startswith("'") else word)
    return words


def _quoted_for_windows(word: str) -> str:
    """subprocess.list2cmdline will not do: it leaves bare the ^, < and ( of a formula, which a shell would obey."""
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    # A backslash is special only before a quote, the closing one included.
    return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", word).replace('"', '""') + '"'
