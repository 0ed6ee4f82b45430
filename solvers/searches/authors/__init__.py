"""The searches that made three of the papers' tables, faults included. Use them to repeat a table, and not to solve.

Each is inferred from the printed counts: we have not seen the authors' code. It is registered with the conditions
that its paper states, so a step that breaks them is recorded as forced.
"""

import inspect
from collections.abc import Callable

from solvers.searches.authors.bza import bza_table
from solvers.searches.authors.nprp import nprp_table, nprp_table_strong
from solvers.searches.authors.ywl import ywl_table, ywl_table_wolfe
from solvers.searches.conditions import Condition, curvature, decrease, strong_curvature, ywl_curvature, ywl_decrease
from solvers.searches.functions import search_function
from solvers.searches.search import Search


def _search(function: Callable[..., object], first: Condition, second: Condition) -> Search:
    _, *keywords = inspect.signature(function).parameters.values()
    defaults = {keyword.name: keyword.default for keyword in keywords}
    return search_function(function.__name__.replace("_", "-"), function, defaults, (first, second))


AUTHORS_SEARCHES = (
    _search(bza_table, decrease, curvature),
    _search(ywl_table, ywl_decrease, ywl_curvature),
    _search(ywl_table_wolfe, decrease, curvature),
    _search(nprp_table, decrease, curvature),
    _search(nprp_table_strong, decrease, strong_curvature),
)
