"""A profile as a figure for a paper."""

import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

from cgtui.bench.reports.profiles import Profile
from cgtui.errors import InputError
from cgtui.extras import require
from cgtui.session.safe_writing import replacing
from cgtui.text import number

# Okabe and Ito's colours, which stay apart for colour-blind readers. The dashes do that in grey print.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_DASHES = ("-", "--", "-.", ":")
_LONGEST_LABEL = 60
# No label is read as mathematics or by TeX, and fonts are embedded as publishers ask.
_STYLE = {"text.parse_math": False, "text.usetex": False, "pdf.fonttype": 42, "svg.fonttype": "none"}


def figure_writer(name: str) -> Callable[[Profile], None]:
    """Refuses now what could not be written later."""
    kind = Path(name).suffix.lower().removeprefix(".")
    if kind not in ("pdf", "png", "svg"):
        raise InputError(f"A figure is written as .pdf, .png or .svg, and {name} is none of them.")
    require("matplotlib", "figures", "--figure")
    return partial(_write, name, kind)


def _write(name: str, kind: str, profile: Profile) -> None:
    from matplotlib import style
    from matplotlib.figure import Figure

    with style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(5.5, 3.8))
        axes = figure.subplots()
        curves = [
            axes.step(
                *profile.steps(column),
                where="post",
                color=_COLOURS[column % len(_COLOURS)],
                linestyle=_DASHES[column % len(_DASHES)],
            )[0]
            for column in range(len(profile.methods))
        ]
        axes.set_xscale("log", base=2)
        axes.xaxis.set_major_formatter(lambda tau, _: number(tau, 6))
        axes.set(xlim=(1, profile.last_tau), ylim=(0, 1.02))
        axes.set_xlabel(f"τ, the ratio to the best method's {profile.measure}")
        axes.set_ylabel(f"share of the {len(profile.problems)} problems solved within τ")
        axes.grid(alpha=0.3)
        labels = [text if len(text) <= _LONGEST_LABEL else f"{text[:_LONGEST_LABEL]}…" for text in profile.methods]
        beside = len(labels) > 6 or max(map(len, labels)) > 30
        # A label that begins with an underscore would be left out, so the texts are set afterwards.
        legend = axes.legend(
            curves,
            ["-"] * len(curves),
            loc="upper left" if beside else "best",
            bbox_to_anchor=(1, 1) if beside else None,
        )
        for text, label in zip(legend.get_texts(), labels, strict=True):
            text.set_text(label)
        with replacing(name) as stream:
            figure.savefig(stream, format=kind, dpi=300, bbox_inches="tight")
