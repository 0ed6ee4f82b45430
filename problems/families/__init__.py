"""The problems themselves. To add one, decorate its function in the module of its family."""

from problems.families import (
    arrowhead,
    chains,
    dense,
    dixmaan,
    paired_cutest,
    pairs,
    quads,
    separable,
    small,
    tridiagonal,
    valleys,
)

FAMILIES = (
    pairs.family,
    paired_cutest.family,
    quads.family,
    separable.family,
    chains.family,
    valleys.family,
    tridiagonal.family,
    arrowhead.family,
    dense.family,
    dixmaan.family,
    small.family,
)
