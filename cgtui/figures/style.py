"""The one look of every figure that we write. matplotlib is imported only when a figure is made."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cgtui.errors import InputError
from cgtui.extras import require
from cgtui.session.safe_writing import replacing
from cgtui.text import one_line

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Okabe and Ito's colours, which stay apart for colour-blind readers. The dashes do that in grey print.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_DASHES = ("-", "--", "-.", ":")
_LONGEST_LABEL = 60
# Users' names are never read by TeX, and fonts are embedded as publishers ask.
_STYLE = {"text.usetex": False, "text.parse_math": False, "pdf.fonttype": 42, "svg.fonttype": "none"}


def figure_kind(name: str) -> str:
    """pdf, png or svg. Refuses now what could not be written later."""
    kind = Path(name).suffix.lower().removeprefix(".")
    if kind not in ("pdf", "png", "svg"):
        raise InputError(f"A figure is written as .pdf, .png or .svg, and {name} is none of them.")
    require("matplotlib", "figures", "A figure")
    return kind


@contextmanager
def paper_figure(name: str, size: tuple[float, float] = (5.5, 3.8)) -> Iterator["Figure"]:
    """A figure of `size` inches, whatever the user's matplotlibrc says, which is saved when the block ends."""
    kind = figure_kind(name)
    from matplotlib import style
    from matplotlib.figure import Figure

    with style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=size)
        yield figure
        with replacing(name) as stream:
            figure.savefig(stream, format=kind, dpi=300, bbox_inches="tight")


def line_style(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": _DASHES[index % len(_DASHES)]}


def label_text(text: str) -> str:
    text = one_line(text)
    return text if len(text) <= _LONGEST_LABEL else f"{text[:_LONGEST_LABEL]}…"


def add_legend(axes: "Axes", curves: Sequence["Artist"], labels: Sequence[str], is_above: bool = False) -> None:
    """Inside the axes where it covers least, beside them if it is large, or in rows above them."""
    texts = [label_text(label) for label in labels]
    longest = max(map(len, texts))
    place: dict[str, Any] = {"loc": "best"}
    if is_above:
        place = {
            "loc": "lower center",
            "bbox_to_anchor": (0.5, 1),
            "ncols": max(64 // (longest + 7), 1),
            "frameon": False,
        }
    elif len(texts) > 6 or longest > 30:
        place = {"loc": "upper left", "bbox_to_anchor": (1, 1)}
    # A label that begins with an underscore would be left out, so the texts are set afterwards.
    legend = axes.legend(curves, ["-"] * len(curves), **place)
    for shown, text in zip(legend.get_texts(), texts, strict=True):
        shown.set_text(text)


def power_label(value: float, _: object = None) -> str:
    """A tick of a logarithmic axis, such as 10⁻⁶. matplotlib's own is mathematics, which we have turned off."""
    mantissa, exponent = f"{value:.2e}".split("e")
    if -2 <= int(exponent) <= 2:
        return f"{value:.3g}"
    power = "10" + str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return power if float(mantissa) == 1 else f"{float(mantissa):g}×{power}"
