"""A user's text as LaTeX that prints it, under pdfLaTeX with no package."""

import re
import unicodedata

_TEXT = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # The default font encoding has a straight double quote only in typewriter type.
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
    "'": r"\textquotesingle{}",
    # After the end of a row, LaTeX would take these as its options.
    "[": "{[}",
    "*": "{*}",
}
_SIGNS = {
    "−": "-",
    "≤": r"\le",
    "≥": r"\ge",
    "⩽": r"\le",
    "⩾": r"\ge",
    "∕": "/",
    "⅓": r"\frac13",
    "⅔": r"\frac23",
    "≈": r"\approx",
    "≠": r"\ne",
    "‖": r"\|",
    "∞": r"\infty",
    "†": r"\dagger",
    "√": r"\surd",
    "∑": r"\sum",
    "∇": r"\nabla",
    "⋅": r"\cdot",
    "∙": r"\bullet",
    "∗": r"\ast",
    "′": "{}'",
    "λ": r"\lambda",
    "Λ": r"\Lambda",
    "ς": r"\varsigma",
    "ε": r"\varepsilon",
    "ϵ": r"\epsilon",
    "φ": r"\varphi",
    "ϕ": r"\phi",
    # LaTeX has no command for a Greek letter that looks like a Latin one.
    **{greek: rf"\mathrm{{{latin}}}" for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)},
}
_SCRIPTS = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}


def latex_text(text: str) -> str:
    """Letters of other alphabets stay as they are, for the document's own fonts."""
    return re.sub("-(?=-)", "-{}", "".join(map(_printed, text)))


def _printed(character: str) -> str:
    if character in _TEXT:
        return _TEXT[character]
    if character in _SIGNS:
        return f"${_SIGNS[character]}$"
    if script := _SCRIPTS.get(unicodedata.decomposition(character).partition(" ")[0]):
        return f"{script}{{{latex_text(unicodedata.normalize('NFKC', character))}}}"
    if re.fullmatch("[α-ωΑ-ΡΣ-Ω]", character):
        name = unicodedata.name(character).split()[-1]
        return f"$\\{name.lower() if character.islower() else name.title()}$"
    return character
