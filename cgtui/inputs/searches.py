"""A line search by any of its forms: an id, a user's file, or a function from Python."""

from cgtui.inputs.choices import PythonValue
from cgtui.inputs.files.python_files import is_file_reference, load_file
from cgtui.inputs.keywords import numeric_keywords
from cgtui.inputs.names import look_up
from solvers.parameters import Values
from solvers.searches import SEARCHES, Search
from solvers.searches.functions import search_function

_USUAL_NAMES = ("search", "line_search", "linesearch")


def resolve_search(text: str, given: Values) -> Search:
    if isinstance(text, PythonValue):
        search_id, function = str(text), text.value
    elif is_file_reference(text):
        file = load_file(text)
        name, function = file.function(_USUAL_NAMES, lambda name: name == "main")
        search_id = f"{file.path}:{name}"
    else:
        return look_up(text, SEARCHES, "search")
    first_argument = "phi, a function of the step that gives φ and φ′"
    return search_function(search_id, function, numeric_keywords(function, search_id, given, first_argument))
