"""The dialog that chooses a benchmark's methods and suite."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.widgets import Input, OptionList

from cgtui.bench.cases import read_cases
from cgtui.bench.entrants import read_entrants
from cgtui.bench.jobs import Case, Entrant, Terms
from cgtui.bench.running.peers import PEERS
from cgtui.bench.suites import SUITES
from cgtui.errors import InputError
from cgtui.inputs.numbers import read_count
from cgtui.text import one_line
from cgtui.ui.background import in_background
from cgtui.ui.dialogs.prompt import Dialog, Plain, line_input
from solvers.presets import PRESETS
from solvers.rules import RULES


@dataclass
class Picks:
    """What the dialog shows when it opens again. Methods are texts that `--method` would take."""

    own: list[str]
    ticked: list[str]
    suite: str = "quick"
    sizes: str = ""


class Setup(Dialog[None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "submit", priority=True), Binding("space", "tick")]

    def __init__(self, picks: Picks, start: Callable[[str, list[Case], list[Entrant]], None]) -> None:
        super().__init__()
        self._picks, self._start = picks, start
        about = dict.fromkeys(picks.own, "Your method.") | _known_methods()
        self._about = dict(sorted(about.items(), key=lambda item: item[0] not in picks.ticked))

    def compose(self) -> ComposeResult:
        with self.frame("Benchmark", "space tick · tab next · enter run · esc cancel", "-wide"):
            with Horizontal(id="lists"):
                with Vertical(id="left"):
                    yield Plain("Methods", "heading")
                    yield OptionList(*map(self._prompt, self._about), id="methods", compact=True)
                with Vertical(id="right"):
                    yield Plain("Suite", "heading")
                    yield OptionList(*SUITES, id="suites", compact=True)
            about = Plain()
            about.id = "about"
            yield about
            with Horizontal(classes="field"):
                yield Plain("add", "label")
                yield line_input("", "a formula, a file, or bza --search wolfe --set mu=3", "own")
            with Horizontal(classes="field"):
                yield Plain("sizes", "label")
                yield line_input(self._picks.sizes, "the suite's own, or such as 100 1000", "sizes")
            yield Plain(classes="explanation")

    def on_mount(self) -> None:
        self.query_one("#suites", OptionList).highlighted = list(SUITES).index(self._picks.suite)
        self.query_one("#methods", OptionList).highlighted = 0

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        if event.option_list.id == "suites":
            self._picks.suite = list(SUITES)[event.option_index]
        self._describe()

    def on_descendant_focus(self) -> None:
        self._describe()

    def on_option_list_option_selected(self) -> None:
        self.action_tick()

    def action_tick(self) -> None:
        methods, ticked = self.query_one("#methods", OptionList), self._picks.ticked
        if methods.has_focus and methods.highlighted is not None:
            text = list(self._about)[methods.highlighted]
            (ticked.remove if text in ticked else ticked.append)(text)
            methods.replace_option_prompt_at_index(methods.highlighted, self._prompt(text))

    def action_submit(self) -> None:
        own = self.query_one("#own", Input)
        if own.has_focus and own.value.strip():
            self.run_worker(self._add_and_stay(), exclusive=True, group="add")
        else:
            self.attempt(self._run)

    async def _add_and_stay(self) -> None:
        try:
            await self._add_typed()
        except InputError as error:
            self.explain(str(error))
        else:
            self.explain("Added. Enter again runs the benchmark.", is_error=False)

    async def _add_typed(self) -> None:
        field, picks = self.query_one("#own", Input), self._picks
        if not (text := field.value.strip()):
            return
        await in_background(lambda: read_entrants([text]))
        if text not in self._about:
            picks.own.insert(0, text)
            self._about = {text: "Your method."} | self._about
        if text not in picks.ticked:
            picks.ticked.append(text)
        methods = self.query_one("#methods", OptionList).set_options(map(self._prompt, self._about))
        methods.highlighted, field.value = list(self._about).index(text), ""

    async def _run(self) -> None:
        await self._add_typed()
        picks = self._picks
        picks.sizes = self.query_one("#sizes", Input).value
        suite, sizes = SUITES[picks.suite], [read_count(word.strip(","), "A size") for word in picks.sizes.split()]
        if not (texts := [text for text in self._about if text in picks.ticked]):
            raise InputError("Tick at least one method, with the space bar.")
        entrants = await in_background(lambda: read_entrants(texts))
        cases = await in_background(
            lambda: read_cases(suite.problems, sizes, None, Terms().time_limit) if sizes else suite.cases()
        )
        self._start(suite.id, cases, entrants)

    def _prompt(self, text: str) -> Content:
        return Content(f"[{'x' if text in self._picks.ticked else ' '}] {one_line(text)}")

    def _describe(self) -> None:
        methods = self.query_one("#methods", OptionList)
        about = list(self._about.values())[methods.highlighted or 0]
        self.query_one("#about", Plain).say(about if methods.has_focus else SUITES[self._picks.suite].about)


def _known_methods() -> dict[str, str]:
    presets = {f"--preset {id}" if id in RULES else id: preset.about for id, preset in PRESETS.items()}
    rules = {id: f"{rule.authors}, with approx-wolfe: {rule.formula}" for id, rule in RULES.items()}
    peers = {id: peer.about for id, peer in PEERS.items()}
    return {"default": presets["default"]} | peers | rules | presets
