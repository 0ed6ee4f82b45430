"""Look-up of a problem by its id, or by a name that the papers use."""

import copyreg
import re

from problems.absent import ABSENT
from problems.catalogue import CATALOGUE
from problems.definition import Absent, Definition
from problems.variants import VARIANTS


def _by_id(id: str) -> Definition:
    return CATALOGUE.get(id) or VARIANTS[id]


# A definition's lambdas cannot be pickled, so it travels to another process as its id.
copyreg.pickle(Definition, lambda definition: (_by_id, (definition.id,)))


def _key(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).casefold()


def _index() -> dict[str, tuple[Definition | Absent, ...]]:
    entries: list[Definition | Absent] = [*CATALOGUE.values(), *ABSENT.values()]
    by_name: dict[str, tuple[Definition | Absent, ...]] = {}
    for entry in entries:
        for key in {_key(name) for name in entry.names}:
            by_name[key] = (*by_name.get(key, ()), entry)
    return by_name | {_key(entry.id): (entry,) for entry in (*entries, *VARIANTS.values())}


_INDEX = _index()


def matches(name: str) -> tuple[Definition | Absent, ...]:
    """What a name can mean, ignoring case, spaces, underscores and hyphens.

    An id gives its problem alone, and is the only name of a table's variant. Any other name gives every problem that
    a paper calls so: none if the name is unknown, several if it is ambiguous.
    """
    return _INDEX.get(_key(name), ())
