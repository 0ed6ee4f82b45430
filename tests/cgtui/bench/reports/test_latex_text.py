import string

import pytest

from cgtui.bench.reports.tables.latex_text import latex_text


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ('"mine"', r"\texttt{\char34}mine\texttt{\char34}"),
        ("a!`--b", r"a!\textasciigrave{}-{}-b"),
        ("√Σx⁴", r"$\surd$$\Sigma$x\textsuperscript{4}"),
        ("gₖᵀd⁻¹", r"g\textsubscript{k}\textsuperscript{T}d\textsuperscript{$-$}\textsuperscript{1}"),
        ("λβΑ", r"$\lambda$$\beta$$\mathrm{A}$"),
        ("Moré 中", "Moré 中"),
    ],
)
def test_text_is_printed_as_it_was_typed(text, printed):
    assert latex_text(text) == printed


def test_the_signs_of_formulas_need_no_unicode_font():
    greek = "αβγδεζηθικλμνξοπρςστυφχψωϵϕΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ"
    assert latex_text(string.punctuation + greek + "⁰¹²³⁴⁵⁶⁷⁸⁹⁻₀₁₂₃₄₅₆₇₈₉−≤≥⩽⩾∕⅓⅔≠≈‖∞√∑∇⋅∙∗′").isascii()
