"""Every problem of the catalogue, by id."""

from collections.abc import Mapping
from types import MappingProxyType

from problems.definition import Definition
from problems.families import FAMILIES

CATALOGUE: Mapping[str, Definition] = MappingProxyType(
    {definition.id: definition for family in FAMILIES for definition in family.definitions}
)
