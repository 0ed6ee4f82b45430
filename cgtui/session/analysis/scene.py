"""What is looked at, as plain data. The flags, the keys, lessons and figures all set and read it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from cgtui.errors import InputError
from cgtui.inputs.names import find, unknown
from cgtui.session.analysis.quantities import Quantity, read_quantity

PANES = ("inspector", "search", "path", "vectors", "table", "events", "report", "source", "plots")
DEFAULT_PLOTS = ("gnorm", "f", "alpha")
_OTHER_NAMES = {"iteration": "inspector", "landscape": "path"}
_FURTHEST = 1e150


@dataclass(frozen=True)
class Scene:
    """Making one checks it, and raises an InputError that names what is wrong.

    pane            one of PANES, or None to let the screen choose. `plots` always fills the screen.
    plots           up to three columns or expressions. On the screen they replace the default plots from the right.
    enlarged        the pane fills the screen.
    by_evaluations  the plots' x axis counts evaluations and not iterations.
    log_x           that axis is logarithmic.
    x_range         the part of that axis that is shown, or None for all of it.
    region          the left, right, bottom and top that the landscape must show, or None to frame the paths.
    close_up        the landscape frames the step at the cursor.
    unfolded        the inspector shows all of the rule's arithmetic.
    """

    pane: str | None = None
    plots: tuple[str, ...] = ()
    enlarged: bool = False
    by_evaluations: bool = False
    log_x: bool = False
    x_range: tuple[float, float] | None = None
    region: tuple[float, float, float, float] | None = None
    close_up: bool = False
    unfolded: bool = False

    def __post_init__(self) -> None:
        if self.pane is not None and self.pane not in PANES:
            raise unknown(self.pane, PANES, "pane")
        if len(self.plots) > len(DEFAULT_PLOTS):
            raise InputError(f"There is room for {len(DEFAULT_PLOTS)} plots, and {len(self.plots)} were asked for.")
        for text in self.plots:
            read_quantity(text)
        if self.x_range is not None and not (_are_limits(self.x_range, 2) and self.x_range[0] >= 0):
            raise InputError("The range of the plots is two numbers from 0 up, the smaller first.")
        if self.region is not None and not _are_limits(self.region, 4):
            raise InputError("A region is four numbers: left and right, then bottom and top, the smaller first.")

    @property
    def quantities(self) -> list[Quantity]:
        """The three plots of the screen. A default that was asked for by name is not shown twice."""
        asked = [read_quantity(text) for text in self.plots]
        others = [quantity for quantity in map(read_quantity, DEFAULT_PLOTS) if quantity not in asked]
        return others[: len(DEFAULT_PLOTS) - len(asked)] + asked


def read_scene(pane: str | None, plots: Iterable[str] = ()) -> Scene:
    """From --pane and --plot, with the pane's name as people type it."""
    names = {name: name for name in PANES} | _OTHER_NAMES
    return Scene(None if pane is None else find(pane, names) or pane, tuple(plots))


def _are_limits(numbers: tuple[float, ...], count: int) -> bool:
    if len(numbers) != count or not all(math.isfinite(number) and abs(number) <= _FURTHEST for number in numbers):
        return False
    return all(low < high for low, high in zip(numbers[::2], numbers[1::2], strict=True))
