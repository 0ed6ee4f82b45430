"""Every action of the debugger, once. The key bindings, the footer, the help and the palette are made from it."""

from typing import NamedTuple

from cgtui import guest


class Action(NamedTuple):
    """`name` is a Textual action of the debugger's screen. `keys` are Textual's names, and `shown` is ours."""

    name: str
    keys: str
    shown: str
    title: str


GROUPS = {
    "Move": (
        Action("play_or_pause", "space", "space", "Run or pause"),
        Action("step(1)", "n,right", "n →", "Next iteration; past the newest, compute one"),
        Action("step(-1)", "N,left", "N ←", "Previous iteration"),
        Action("step_trial(1)", "s", "s", "Next trial of the line search"),
        Action("step_trial(-1)", "S", "S", "Previous trial"),
        Action("continue_on", "c", "c", "Continue to the next breakpoint"),
        Action("continue_back", "C", "C", "Back to the previous breakpoint"),
        Action("first", "g,home", "g", "First iteration"),
        Action("newest", "G,end", "G", "Newest iteration, and follow the run"),
        Action("leap(1)", "pagedown", "PgDn", "A tenth of the run forwards"),
        Action("leap(-1)", "pageup", "PgUp", "A tenth of the run backwards"),
        Action("go_to", "colon", ":", "Go to an iteration"),
        Action("faster", "plus,equals_sign", "+", "Faster"),
        Action("slower", "minus,underscore", "-", "Slower"),
        Action("breakpoints", "b", "b", "Set and clear breakpoints"),
    ),
    "Runs": (
        Action("choose", "o", "o", "Open a problem and a method; rivals stay in the race"),
        Action("restart", "r", "r", "Restart the run, and reload the files that you edited"),
        Action("fork", "f", "f", "Fork: go on from the cursor with another method"),
        Action("race", "R", "R", "Race other methods against this run"),
        Action("switch_run(1)", "right_square_bracket", "]", "Next run"),
        Action("switch_run(-1)", "left_square_bracket", "[", "Previous run"),
        Action("drop", "d", "d", "Drop the active run"),
        Action("verify", "v", "v", "Verify that the run ended at a minimum"),
        Action("bench", "B", "B", "Benchmark methods over a suite"),
        Action("hunt", "H", "H", "Hunt for a run that breaks this rule's claim"),
    ),
    "Knobs": (
        Action("pick_knob(1)", "k", "k", "Pick the next knob: σ, δ, or a parameter of the rule"),
        Action("pick_knob(-1)", "K", "K", "Pick the previous knob"),
        Action("turn_knob(1)", "full_stop", ".", "Turn the knob up, and redo the run"),
        Action("turn_knob(-1)", "comma", ",", "Turn the knob down, and redo the run"),
        Action("shift_start(-1, 0)", "shift+left,ctrl+left", "shift+←", "Move the start left; ctrl works for shift"),
        Action("shift_start(1, 0)", "shift+right,ctrl+right", "shift+→", "Move the start right"),
        Action("shift_start(0, 1)", "shift+up,ctrl+up", "shift+↑", "Move the start up"),
        Action("shift_start(0, -1)", "shift+down,ctrl+down", "shift+↓", "Move the start down"),
        Action("type_start", "m", "m", "Type a new start"),
    ),
    "Look": (
        Action("turn_pane(1)", "tab", "tab", "Next pane; a digit picks one"),
        Action("turn_pane(-1)", "shift+tab", "shift+tab", "Previous pane"),
        Action("nudge(1)", "down", "↓", "In a pane: the next check, row or event, or pan the landscape"),
        Action("nudge(-1)", "up", "↑", "In a pane: the other way"),
        Action("enlarge", "z", "z", "Fill the screen with the pane, or go back"),
        Action("look_closer", "i", "i", "Look closer: the step on the landscape, or the rule's arithmetic"),
        Action("zoom(1)", "greater_than_sign", ">", "Zoom in, on the landscape or else the plots"),
        Action("zoom(-1)", "less_than_sign", "<", "Zoom out"),
        Action("pan(-1)", "left_parenthesis", "(", "Pan left"),
        Action("pan(1)", "right_parenthesis", ")", "Pan right"),
        Action("show_all", "a", "a", "Show all again, after a zoom"),
        Action("app.switch_theme", "t", "t", "Light or dark"),
        Action("leave", "escape", "esc", "Leave a replay, the trials or the knob"),
    ),
    "Plots": (
        Action("next_plots", "p", "p", "Next set of plots: β and the angle, then trials and Powell's ratio"),
        Action("choose_plots", "P", "P", "Plot any column or expression"),
        Action("enlarge_plots", "Z", "Z", "Fill the screen with the plots, or go back"),
        Action("switch_axis", "x", "x", "Plot against iterations or evaluations"),
        Action("switch_log_x", "X", "X", "A logarithmic or a linear x axis"),
    ),
    "Lessons": (
        Action("lessons", "L", "L", "Choose a lesson, or leave this one"),
        Action("next_stop(1)", "enter", "enter", "Next stop of the lesson"),
        Action("next_stop(-1)", "backspace", "backspace", "Previous stop"),
        Action("mark_stop", "M", "M", "Add what is on the screen to a lesson of your own"),
    ),
    "Files": (
        Action("save", "w", "w", "Save a recording of every run"),
        Action("export", "e", "e", "Export the iterations as CSV"),
        Action("figure", "F", "F", "Write the plots, the landscape or the line search as a figure"),
        Action("copy_command", "y", "y", "Show and copy the command line for this run or race"),
        Action("attach", "l", "l", "Load the function of a recording"),
    ),
    "App": (
        Action("help", "question_mark,f1", "?", "Help, or explain the selected check"),
        Action("suspend", "ctrl+z", "ctrl+z", "Back to the shell; fg returns"),
        Action("app.quit", "q", "q", "Quit; Ctrl+C pauses a run and otherwise quits"),
    ),
}
ACTIONS = [action for group in GROUPS.values() for action in group]

CLOSED_TO_GUESTS = {
    "save": "write files",
    "export": "write files",
    "figure": "write files",
    "mark_stop": "record a lesson",
    "attach": "load Python",
    "suspend": "suspend the screen",
}
"""What each would do. They are left out of a guest's help and footer; cgtui/guest.py is what makes them safe."""

FOOTER = (
    ("space", "run", "play_or_pause", 0),
    ("n/N", "step", "step(1)", 0),
    ("s/S", "trial", "step_trial(1)", 1),
    ("c/C", "continue", "continue_on", 4),
    ("b", "break", "breakpoints", 2),
    ("tab", "pane", "turn_pane(1)", 1),
    ("+/-", "speed", "faster", 5),
    ("o", "open", "choose", 0),
    ("f", "fork", "fork", 2),
    ("R", "race", "race", 3),
    ("k", "knob", "pick_knob(1)", 3),
    ("L", "lessons", "lessons", 3),
    ("B", "bench", "bench", 5),
    ("w", "save", "save", 5),
    ("ctrl+p", "commands", "app.command_palette", 6),
    ("?", "help", "help", 0),
    ("q", "quit", "app.quit", 0),
)
"""Key, word, action, and rank. A narrow footer leaves out the highest ranks."""


def is_offered(action: str) -> bool:
    return not (guest.is_guest() and action in CLOSED_TO_GUESTS)


def footer() -> list[tuple[str, str, str, int]]:
    return [entry for entry in FOOTER if is_offered(entry[2])]
