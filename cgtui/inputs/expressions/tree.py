"""What the parser makes. Every node knows the stretch of text, `start` to `end`, that it came from."""

from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Node:
    start: int
    end: int

    @property
    def children(self) -> tuple["Node", ...]:
        return ()

    def walk(self) -> Iterator["Node"]:
        """This node and all below it, in reading order."""
        yield self
        for child in self.children:
            yield from child.walk()


@dataclass(frozen=True)
class Number(Node):
    value: float


@dataclass(frozen=True)
class Name(Node):
    name: str


@dataclass(frozen=True)
class Index(Node):
    """`name[index]`."""

    name: str
    index: Node

    @property
    def children(self) -> tuple[Node, ...]:
        return (self.index,)


@dataclass(frozen=True)
class FunctionCall(Node):
    """`function` is a key of FUNCTIONS, and the number of arguments fits it."""

    function: str
    arguments: tuple[Node, ...]

    @property
    def children(self) -> tuple[Node, ...]:
        return self.arguments


@dataclass(frozen=True)
class Unary(Node):
    """`sign` is "-", "+", "not", or "(" for brackets."""

    sign: str
    operand: Node

    @property
    def children(self) -> tuple[Node, ...]:
        return (self.operand,)


@dataclass(frozen=True)
class Chain(Node):
    """Operands with a sign between each two. Flat, so that a long sum makes no deep tree."""

    operands: tuple[Node, ...]
    signs: tuple[str, ...]

    @property
    def children(self) -> tuple[Node, ...]:
        return self.operands


class Arithmetic(Chain):
    """Applied from left to right. The sign "" is a product written without one, as in `2x`."""


class Comparison(Chain):
    """True when each neighbouring pair compares as its sign says."""


class Logic(Chain):
    """Its signs are all "and" or all "or"."""
