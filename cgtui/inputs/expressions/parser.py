"""Tokens to a tree, by recursive descent.

From loosest to tightest: or, and, not, comparisons, + −, * / % and products without a sign, a leading sign, powers.
"""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager

from cgtui.errors import InputError
from cgtui.inputs.expressions.messages import error_at, suggestion
from cgtui.inputs.expressions.tokens import Token, tokenize
from cgtui.inputs.expressions.tree import (
    Arithmetic,
    Chain,
    Comparison,
    FunctionCall,
    Index,
    Logic,
    Name,
    Node,
    Number,
    Unary,
)
from cgtui.inputs.expressions.vocabulary import FUNCTIONS, function_named

MAX_LENGTH = 4000
MAX_NESTING = 30

_CLOSING = {"(": ")", "[": "]", "{": "}", "|": "|"}
_COMPARISONS = ("<", "<=", ">", ">=", "=", "==", "!=")
_SEPARATORS = (";", "\n")


def parse_expression(text: str, start: int = 0) -> Node:
    """The one expression in `text` from `start` on. It may run over several lines."""
    parser = _Parser(text, [token for token in _tokens(text, start) if token.text != "\n"])
    node = parser.expression()
    parser.expect_end()
    return node


def parse_statements(text: str) -> list[Node]:
    """The expressions between semicolons and line ends. `a = b` comes back as a Comparison."""
    parser = _Parser(text, list(_without_inner_line_ends(_tokens(text, 0))))
    statements = []
    while parser.next.kind != "end":
        if not parser.take(_SEPARATORS):
            statements.append(parser.expression())
            if not parser.take(_SEPARATORS):
                parser.expect_end()
    return statements


def _tokens(text: str, start: int) -> Iterator[Token]:
    if len(text) > MAX_LENGTH:
        raise InputError(f"The text has {len(text):,} characters, and the limit is {MAX_LENGTH:,}.")
    return tokenize(text, start)


def _without_inner_line_ends(tokens: Iterator[Token]) -> Iterator[Token]:
    """A line goes on inside brackets, and after an operator."""
    depth, unfinished = 0, False
    for token in tokens:
        if token.text == "\n" and (depth > 0 or unfinished):
            continue
        depth += (token.text in ("(", "[", "{")) - (token.text in (")", "]", "}"))
        unfinished = token.kind == "sign" and token.text not in _CLOSING.values()
        yield token


class _Parser:
    def __init__(self, text: str, tokens: list[Token]) -> None:
        self._text = text
        self._tokens = tokens
        self._position = 0
        self._nesting = 0
        self._open: list[str] = []

    @property
    def next(self) -> Token:
        return self._tokens[self._position]

    @property
    def _previous(self) -> Token:
        return self._tokens[self._position - 1]

    def take(self, signs: Collection[str]) -> Token | None:
        return self._advance() if self.next.kind == "sign" and self.next.text in signs else None

    def expect_end(self) -> None:
        if self.next.kind != "end":
            raise self._unexpected()

    def expression(self) -> Node:
        return self._chain(Logic, ("or",), self._conjunction)

    def _conjunction(self) -> Node:
        return self._chain(Logic, ("and",), self._negation)

    def _negation(self) -> Node:
        if sign := self.take(("not",)):
            return self._unary(sign, self._negation)
        return self._chain(Comparison, _COMPARISONS, self._sum)

    def _sum(self) -> Node:
        return self._chain(Arithmetic, ("+", "-"), self._product)

    def _product(self) -> Node:
        operands = [self._signed()]
        signs: list[str] = []
        while True:
            if sign := self.take(("*", "/", "%")):
                signs.append(sign.text)
            elif not self._factor_follows():
                return _joined(Arithmetic, operands, signs)
            elif signs and signs[-1] in ("/", "%"):
                raise self._error("This can be read in two ways. Use brackets: (a/b)*c or a/(b*c).")
            else:
                signs.append("")
            operands.append(self._signed())

    def _factor_follows(self) -> bool:
        """Whether a product goes on without a sign: `2x`, `2(`, `)(`, `x²y`, `πx`, `x₁x₂`, `x sin(x)`, `mu|gd|`."""
        if self.next.text == "|":
            return self._open[-1:] != ["|"]
        if self.next.kind != "name":
            return self.next.text in ("(", "[", "{", "√")
        return self._previous.kind != "name" or self._is_symbol(self._previous) or bool(function_named(self.next.text))

    def _is_symbol(self, token: Token) -> bool:
        """A Greek letter or a subscript ends a name, so what follows it is another factor."""
        return not self._text[token.start : token.end].isascii()

    def _signed(self) -> Node:
        if sign := self.take(("-", "+")):
            return self._unary(sign, self._signed)
        return self._power()

    def _power(self) -> Node:
        base = self._atom()
        if self.next.kind == "superscript":
            raised = self._advance()
            base = _joined(Arithmetic, [base, Number(raised.start, raised.end, float(raised.text))], ["^"])
        if not self.take(("^",)):
            return base
        with self._nested():
            exponent = self._signed()
        is_exponential = isinstance(base, Number) or (isinstance(base, Name) and base.name == "e")
        if is_exponential and self._previous.kind == "number" and self._factor_follows():
            raise self._error("This can be read in two ways. Use brackets: a^(b*c) or (a^b)*c.")
        return _joined(Arithmetic, [base, exponent], ["^"])

    def _atom(self) -> Node:
        token = self.next
        if token.kind == "number":
            return Number(token.start, self._advance().end, float(token.text))
        if token.kind == "name":
            return self._named(self._advance())
        if self.take(("√",)):
            with self._nested():
                operand = self._atom()
            return FunctionCall(token.start, operand.end, "sqrt", (operand,))
        if token.text in _CLOSING:
            (inner,) = self._bracketed()
            if token.text == "|":
                return FunctionCall(token.start, self._previous.end, "abs", (inner,))
            return Unary(token.start, self._previous.end, "(", inner)
        if token.kind == "end":
            raise self._error("A number or a name is missing here.")
        raise self._error(f"A number or a name is missing before {self._text[token.start : token.end]!r}.")

    def _named(self, token: Token) -> Node:
        if function := function_named(token.text):
            return self._call(token, function)
        if self.next.text == "[":
            (index,) = self._bracketed()
            return Index(token.start, self._previous.end, token.text, index)
        if self.next.text == "(" and not self._is_symbol(token):
            advice = f"For a product, write {token.text}*(…)."
            if len(token.text) > 2:
                advice = f"{suggestion(token.text, FUNCTIONS)} {advice}"
            raise self._error(f"There is no function {token.text}. {advice}", token)
        return Name(token.start, token.end, token.text)

    def _call(self, token: Token, function: str) -> Node:
        if self.next.text not in ("(", "[", "{"):
            raise self._error(f"{token.text} is a function and needs brackets: {token.text}(…).", token)
        arguments = self._bracketed(commas=True)
        wanted = FUNCTIONS[function].arguments
        if len(arguments) != (wanted or max(len(arguments), 2)):
            count = {None: "2 or more arguments", 1: "1 argument"}.get(wanted, f"{wanted} arguments")
            raise self._error(f"{token.text} takes {count}, not {len(arguments)}.", token)
        return FunctionCall(token.start, self._previous.end, function, tuple(arguments))

    def _bracketed(self, commas: bool = False) -> list[Node]:
        opening = self._advance()
        self._open.append(opening.text)
        with self._nested():
            items = [self.expression()]
            while commas and self.take((",",)):
                items.append(self.expression())
        if not self.take((_CLOSING[opening.text],)):
            if self.next.kind == "end" or self.next.text in (";", ")", "]", "}"):
                raise self._error(f"This {opening.text} is never closed.", opening)
            raise self._unexpected()
        self._open.pop()
        return items

    def _chain(self, kind: type[Chain], allowed: Collection[str], operand: Callable[[], Node]) -> Node:
        operands, signs = [operand()], []
        while sign := self.take(allowed):
            signs.append(sign.text)
            operands.append(operand())
        return _joined(kind, operands, signs)

    def _unary(self, sign: Token, operand: Callable[[], Node]) -> Node:
        with self._nested():
            node = operand()
        return Unary(sign.start, node.end, sign.text, node)

    @contextmanager
    def _nested(self) -> Iterator[None]:
        if self._nesting == MAX_NESTING:
            raise self._error(f"This is nested too deeply: the limit is {MAX_NESTING} levels.", self._previous)
        self._nesting += 1
        yield
        self._nesting -= 1

    def _advance(self) -> Token:
        self._position += 1
        return self._previous

    def _unexpected(self) -> InputError:
        token = self.next
        if token.kind in ("number", "name"):
            return self._error("An operator is missing here, such as *.")
        if token.text in (")", "]", "}"):
            return self._error(f"This {token.text} closes nothing.")
        if token.text == ",":
            return self._error(
                "A comma only separates a function's arguments. Write decimals with a point, and ; between statements."
            )
        return self._error(f"{self._text[token.start : token.end]!r} cannot stand here.")

    def _error(self, message: str, token: Token | None = None) -> InputError:
        return error_at(self._text, (token or self.next).start, message)


def _joined(kind: type[Chain], operands: list[Node], signs: list[str]) -> Node:
    return kind(operands[0].start, operands[-1].end, tuple(operands), tuple(signs)) if signs else operands[0]
