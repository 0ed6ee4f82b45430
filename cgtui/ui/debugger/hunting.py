"""The key that hunts for a counterexample to the claim of the rule on the screen."""

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.rules.typed import editable_formula
from cgtui.inputs.spec import resolve
from cgtui.session.playback.lineup import Lineup
from cgtui.session.runs.run import Run
from cgtui.ui.debugger.commands import Commands
from solvers.rules import RULES


class Hunting(Commands):
    def action_hunt(self) -> None:
        from cgtui.hunt.hunter import Counterexample
        from cgtui.hunt.report import headline
        from cgtui.ui.dialogs.hunt import HuntDialog

        async def open_result(found: Counterexample) -> None:
            await self.open_lineup(lambda: Lineup([Run.start(resolve(found.choices))], place=found.k))
            self.view.session.player.notice = headline(found)
            self.show_now()

        run, player = self.view.run, self.view.session.player
        try:
            choices = _rule_alone(run)
        except InputError as error:
            player.notice = str(error)
        else:
            player.hold()
            # A function that was passed in from Python could not be opened again, so it is not replaced unasked.
            self.app.push_screen(HuntDialog(choices, open_result, asks_first=run.spec.target.kind == "function"))


def _rule_alone(run: Run) -> Choices:
    """The run's rule and its parameters, with the search left open."""
    method, rule = run.spec.method, run.spec.method.rule
    if not run.is_recorded:
        text = run.spec.choices.rule or rule.id
    elif not (text := rule.id if RULES.get(rule.id) is rule else editable_formula(rule)):
        raise InputError("This run holds no formula of its rule. Hunt for it with `cgtui hunt --rule FILE.py`.")
    given = run.spec.choices.parameters
    values = {
        name: value for name, value in method.rule_parameters.items() if name in given or value != rule.defaults[name]
    }
    return Choices(rule=text, parameters=values)
