"""The problems themselves. To add one, decorate its function in the module of its family."""

from problems.families import dense, pairs, separable, tridiagonal

FAMILIES = (pairs.family, separable.family, tridiagonal.family, dense.family)
