"""The way from the debugger to the benchmark screen."""

from typing import TYPE_CHECKING

from cgtui.ui.debugger.commands import Commands

if TYPE_CHECKING:
    from cgtui.bench.reports.standings import Standings


class Benchmarking(Commands):
    def action_bench(self) -> None:
        self.open_bench()

    def open_bench(self, standings: "Standings | None" = None) -> None:
        """On `standings`, or else on the benchmark that it last showed."""
        from cgtui.ui.bench import BenchScreen

        if not self.app.is_screen_installed("bench"):
            self.app.install_screen(BenchScreen(self.open_choices, self.view.parting_notes), "bench")
        screen, run = self.app.get_screen("bench", BenchScreen), self.view.run
        screen.standings = standings or screen.standings
        screen.extra_method = None if run.is_recorded or standings else run.spec.choices
        self.view.session.player.hold()
        self.app.push_screen("bench")
