"""Text to tokens. Every way to spell a sign or a name becomes one spelling here."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from cgtui.inputs.expressions.messages import error_at

Kind = Literal["number", "name", "superscript", "sign", "end"]

_SIGNS = {
    **{sign: sign for sign in ("+", "-", "*", "/", "^", "%", "(", ")", "[", "]", "{", "}", ",", ";", "|", "√", "\n")},
    **{sign: sign for sign in ("<", "<=", ">", ">=", "=", "==", "!=")},
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("×·⋅∙∗", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("≤⩽", "<="),
    **dict.fromkeys("≥⩾", ">="),
    "**": "^",
    "≠": "!=",
    "&&": "and",
    "&": "and",
    "||": "or",
    "!": "not",
}
_WORDS = ("and", "or", "not")
_LETTERS = {
    "α": "alpha",
    "β": "beta",
    "γ": "gamma",
    "δ": "delta",
    "ε": "epsilon",
    "η": "eta",
    "θ": "theta",
    "λ": "lam",
    "μ": "mu",
    "µ": "mu",
    "π": "pi",
    "ρ": "rho",
    "σ": "sigma",
    "τ": "tau",
    "ψ": "psi",
    "ω": "omega",
    "Σ": "sum",
    "∑": "sum",
    "∞": "inf",
}
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789", "ᵢ")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")

_TOKEN = re.compile(
    "|".join(
        (
            r"(?P<skip>(?:[^\S\n]|[\u200b\u2061\ufeff])+|#[^\n]*)",
            r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)",
            r"(?P<fraction>[¼½¾⅓⅔])",
            r"(?P<superscript>[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)",
            rf"(?P<letter>[{''.join(_LETTERS)}][0-9₀-₉]*)",
            r"(?:np\.|numpy\.|math\.)?(?P<word>[A-Za-z_][A-Za-z0-9_]*[₀-₉ᵢ]*)",
            f"(?P<sign>{'|'.join(re.escape(sign) for sign in sorted(_SIGNS, key=len, reverse=True))})",
        )
    )
)


@dataclass(frozen=True)
class Token:
    """`text` is the standard spelling; `start` and `end` locate what was typed."""

    kind: Kind
    text: str
    start: int
    end: int


def tokenize(text: str, start: int = 0) -> Iterator[Token]:
    """The tokens of `text` from `start` on, then one of kind "end"."""
    position = start
    while position < len(text):
        match = _TOKEN.match(text, position)
        if match is None:
            hint = " A rule writes a dot product as two letters, such as gy." * (text[position] in ".@ᵀ")
            raise error_at(text, position, f"{text[position]!r} has no meaning here.{hint}")
        if match.lastgroup and match.lastgroup != "skip":
            yield Token(*_standard(match.lastgroup, match[match.lastgroup]), position, match.end())
        position = match.end()
    end = len(text.rstrip())
    yield Token("end", "", end, end)


def tidied(text: str) -> str:
    """`text` on one line, without its comments."""
    return " ".join(re.sub("#.*", "", text).split())


def _standard(group: str, typed: str) -> tuple[Kind, str]:
    match group:
        case "number":
            return "number", typed.replace("−", "-")
        case "fraction":
            return "number", repr(unicodedata.numeric(typed))
        case "superscript":
            return "superscript", typed.translate(_SUPERSCRIPTS)
        case "letter":
            return "name", _LETTERS[typed[0]] + typed[1:].translate(_SUBSCRIPTS)
        case "word" if typed.lower() in _WORDS:
            return "sign", typed.lower()
        case "word":
            return "name", typed.translate(_SUBSCRIPTS)
        case _:
            return "sign", _SIGNS[typed]
