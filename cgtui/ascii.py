"""ASCII stand-ins for every other character that we write."""

import unicodedata
from functools import lru_cache

_CELLS = {
    "-": "−–—─━╌┄╴╶▔▁⁻═",
    "|": "│┃‖┊╎▏▕▊▎▌▐║",
    "+": "╭╮╰╯┌┐└┘├┤┬┴┼┏┓┗┛✓",
    "x": "✗×✕",
    "*": "●•★",
    ".": "·…░",
    "o": "○°",
    "<": "≤←‹◀",
    ">": "≥→›▶",
    "^": "↑▲△",
    "v": "↓▼",
    "\\": "↖↘╲",
    "'": "′’‘ᵀ",
    '"': "“”",
    "#": "█■▀▄▓▂▃▅▆▇▉▋▍",
    ":": "▒",
    "~": "≈",
    "@": "◆",
    "%": "◇",
    "=": "□",
    "/": "⭘↗↙",
}
_NAMED = "α alpha β beta γ gamma δ delta ε eps η eta θ theta λ lambda μ mu π pi ρ rho σ sigma τ tau φ phi Σ sum √ sqrt"
_WORDS = dict(zip(_NAMED.split()[::2], _NAMED.split()[1::2], strict=True))
_WORDS |= {"≤": "<=", "≥": ">=", "≠": "!=", "‖": "||", "∞": "inf", "²": "^2", "…": "...", "·": "*", "°": " deg"}
_WORDS |= {"±": "+-", "∇": "grad "}
_LETTERS = {"θ": "t", "φ": "f", "η": "h", "∞": "8", "Σ": "S", "∇": "D", "√": "V", "≠": "!", "±": "+", "²": "2"}
_CELL_OF = {symbol: word[0] for symbol, word in _WORDS.items()} | _LETTERS
_CELL_OF |= {character: plain for plain, characters in _CELLS.items() for character in characters}
_BRAILLE = range(0x2800, 0x2900)
_UPPER_DOTS, _LOWER_DOTS = 0b00011011, 0b11100100


def spelled_out(text: str) -> str:
    """For running text, which may grow: α becomes alpha."""
    return "".join(_WORDS.get(character) or one_cell(character) for character in text)


@lru_cache(maxsize=4096)
def one_cell(character: str) -> str:
    """For a grid, which must not: α becomes a."""
    if character.isascii():
        return character
    if ord(character) in _BRAILLE:
        upper, lower = bool(ord(character) & _UPPER_DOTS), bool(ord(character) & _LOWER_DOTS)
        return " .':"[2 * upper + lower]
    return (
        _CELL_OF.get(character)
        or unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()[:1]
        or "?"
    )
