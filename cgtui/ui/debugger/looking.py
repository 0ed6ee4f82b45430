"""The keys that change what is looked at, and never a run."""

import re
from dataclasses import replace

from cgtui.ascii import spelled_out
from cgtui.session.analysis.scene import DEFAULT_PLOTS
from cgtui.ui.debugger.commands import Commands
from cgtui.ui.dialogs.explanation import Explanation
from cgtui.ui.dialogs.prompt import Prompt

_READY_MADE = ((), ("beta", "angle"), ("f", "trials", "abs(gp)/gg"))
_COMMA_OUTSIDE_BRACKETS = re.compile(r",(?![^(]*\))")
_KEY_ZOOM, _KEY_PAN = 2.0, 0.25


class Looking(Commands):
    def show_trials(self) -> None:
        """Turn to the Search pane, unless what is shown has the trials already."""
        if not (self.is_on_landscape or (self.tabs.pane is self.inspector and self.view.trial is not None)):
            self.open_pane(self.search)

    def action_help(self) -> None:
        """With a check selected, what that check means."""
        is_in_view = self.inspector not in self.tabs.panes or self.tabs.pane is self.inspector
        explained = self.inspector.explained() if is_in_view and self.view.scene.pane != "plots" else None
        if explained is None:
            super().action_help()
            return
        check, paragraphs = explained
        spelled = spelled_out if self.view.is_ascii else str
        title = f"{check.name[0].upper()}{check.name[1:]}   {check.text}".strip()
        self.app.push_screen(Explanation(spelled(title), spelled("\n\n".join(paragraphs)), self._all_help))

    def action_turn_pane(self, by: int) -> None:
        self.tabs.turn(by)

    def action_pane(self, digit: int) -> None:
        for pane in (self.inspector, *self.tabs.panes):
            if pane.digit == str(digit):
                self.open_pane(pane)

    def action_nudge(self, by: int) -> None:
        if self.view.scene.pane == self.inspector.name or not self.tabs.pane.nudge(by):
            self.inspector.nudge(by)

    def action_enlarge(self) -> None:
        if self.view.scene.pane == "plots":
            self.view.change(pane=self.tabs.pane.name, enlarged=False)
        else:
            self.view.change(enlarged=not self.view.scene.enlarged)

    def action_enlarge_plots(self) -> None:
        self.view.change(pane=self.tabs.pane.name if self.view.scene.pane == "plots" else "plots")

    def action_choose_plots(self) -> None:
        async def choose(text: str) -> None:
            plots = tuple(part.strip() for part in _COMMA_OUTSIDE_BRACKETS.split(text) if part.strip())
            self.view.change(plots=() if plots == DEFAULT_PLOTS else plots)
            self._show_plots()

        hint = (
            "Up to three columns or expressions, with commas between: gnorm, f, alpha, beta, angle, trials, slope, "
            "abs(gp)/gg and so on. With none, the usual three come back."
        )
        shown = ", ".join(quantity.text for quantity in self.view.scene.quantities)
        self.app.push_screen(Prompt("Plots", hint, shown, choose))

    def action_next_plots(self) -> None:
        plots = self.view.scene.plots
        following = _READY_MADE.index(plots) + 1 if plots in _READY_MADE else 0
        self.view.change(plots=_READY_MADE[following % len(_READY_MADE)])
        self._show_plots()

    def action_switch_axis(self) -> None:
        self.view.change(by_evaluations=not self.view.scene.by_evaluations, x_range=None)

    def action_switch_log_x(self) -> None:
        self.view.change(log_x=not self.view.scene.log_x)

    def action_zoom(self, by: int) -> None:
        if self.is_on_landscape:
            self.path.zoom(by)
        else:
            self.plots.zoom(_KEY_ZOOM**by)

    def action_pan(self, by: int) -> None:
        if self.is_on_landscape:
            self.path.pan(by)
        else:
            self.plots.pan(by * _KEY_PAN)

    def action_show_all(self) -> None:
        self.view.change(x_range=None)
        self.path.show_all()

    def action_look_closer(self) -> None:
        scene = self.view.scene
        if self.is_on_landscape and scene.pane != self.inspector.name:
            self.view.change(close_up=not scene.close_up, region=None)
        else:
            self.view.change(unfolded=not scene.unfolded)
            if self.inspector in self.tabs.panes:
                self.open_pane(self.inspector)

    def action_figure(self) -> None:
        from cgtui.figures import DRAWN_PANES, figure_writer

        view, scene = self.view, self.current_scene()
        scene = replace(scene, pane=scene.pane if scene.pane in DRAWN_PANES else "plots")
        if scene.pane == "search" and view.scene.pane is None:
            scene = replace(scene, pane="plots")  # it is only there because something must be
        runs, run, trial = view.runs, view.run, view.trial
        k = None if view.k == run.newest and run.outcome and not scene.close_up else view.k

        def write(name: str) -> None:
            figure_writer(name, scene)(runs, run, k, trial)

        what = {"path": "The landscape", "search": "This line search"}.get(scene.pane or "", "The plots")
        others = (
            "Z first gives the plots" if scene.pane != "plots" else "1 or 2 first gives the search or the landscape"
        )
        self.ask_file("Write a figure", f"{what}, as .pdf, .png or .svg. {others}.", ".pdf", write)

    def _all_help(self) -> None:
        self.inspector.unselect()
        self.action_help()

    def _show_plots(self) -> None:
        self.view.change(enlarged=False)
