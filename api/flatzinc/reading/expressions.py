"""The tokens and expressions of FlatZinc."""

from __future__ import annotations

import re
from typing import Any

from cadenza.flatzinc.forms import merged_ranges
from cadenza.flatzinc.reading.program import Call, IntSet, Program
from cadenza.formats.errors import FormatError, quoted

DEEPEST = 100
NAME = r"[A-Za-z_]\w*+"
INTEGER = r"[-+]?(?:0x[0-9A-Fa-f]++|0o[0-7]++|\d++)"
FLOAT = r"[-+]?\d++(?:\.\d++(?:[eE][-+]?\d++)?|[eE][-+]?\d++)"
STRING = r'"(?:[^"\\\n]|\\.)*+"'
BLANKS = r"(?:\s++|%[^\n]*+)*+"
TOKEN = re.compile(rf"{BLANKS}({NAME}|{FLOAT}|{INTEGER}|{STRING}|::|\.\.|.|)", re.ASCII)
LITERAL = re.compile(r"(-?\d{1,18})(?:\.\.(-?\d{1,18}))?", re.ASCII)
WORDS = re.compile(r"[-\w., \n]++(?=[]}])", re.ASCII)


class Symbols(dict[str, Any]):
    """The value of each declared name, and of each plain number or range once it has been met."""

    def __missing__(self, word: str) -> Any:
        if word != word.strip():
            return self[word.strip()]
        if (match := LITERAL.fullmatch(word)) is None:
            raise KeyError(word)
        low = int(match[1])
        value = self[word] = low if match[2] is None else span(low, int(match[2]))
        return value

    def listed(self, words: str) -> list[Any]:
        return [self[word] for word in words.split(",")] if words else []


class Span(IntSet):
    """A set written as `low..high`. As an index set, it has ends even if it is empty."""

    ends: tuple[int, int]


def span(low: int, high: int) -> Span:
    made = Span(((low, high),) if low <= high else ())
    made.ends = low, high
    return made


def is_name(token: str) -> bool:
    return token.isascii() and token.isidentifier()


class Scanner:
    """`token` is the next one, and empty at the end of the text."""

    def __init__(self, program: Program) -> None:
        self.program, self.text = program, program.text
        self.symbols = Symbols(true=True, false=False)
        self.token, self.offset, self.end = "", 0, 0

    def move_to(self, position: int) -> None:
        match = TOKEN.match(self.text, position)
        assert match is not None
        self.token = match[1]
        self.offset, self.end = match.span(1)

    def take(self) -> str:
        token = self.token
        self.move_to(self.end)
        return token

    def accept(self, token: str) -> bool:
        if found := self.token == token:
            self.move_to(self.end)
        return found

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise self.unexpected(repr(token))

    def error(self, cause: str) -> FormatError:
        return self.program.error(cause, self.offset)

    def unexpected(self, wanted: str) -> FormatError:
        return self.error(f"expected {wanted}, but found {quoted(self.token)}")

    def name(self) -> str:
        if not is_name(self.token):
            raise self.unexpected("a name")
        return self.take()

    def number(self) -> int | float:
        token = self.token
        if re.fullmatch(FLOAT, token, re.ASCII):
            return float(self.take())
        if not re.fullmatch(INTEGER, token, re.ASCII):
            raise self.unexpected("a value")
        base = 16 if "x" in token else 8 if "o" in token else 10
        if len(token) > 100 or abs(value := int(token, base)) > 1 << 63:
            raise self.error(f"the integer {quoted(token)} does not fit in 64 bits")
        self.take()
        return value

    def annotations(self) -> list[Call]:
        found = []
        while self.accept("::"):
            found.append(self.expression(annotating=True))
        return [each for each in found if isinstance(each, Call)]

    def expression(self, annotating: bool = False, depth: int = 0) -> Any:
        """Only annotations may hold calls, strings and names that were never declared."""
        token, offset = self.token, self.offset
        if depth > DEEPEST:
            raise self.error(f"brackets are nested more than {DEEPEST} deep")
        if self.accept("["):
            return self.items("]", annotating, depth)
        if self.accept("{"):
            return self.set_of(self.items("}", annotating, depth), offset)
        if annotating and len(token) > 1 and token[0] == '"':
            return self.take()
        if not is_name(token):
            low = self.number()
            if not self.accept(".."):
                return low
            high = self.number()
            return span(low, high) if isinstance(low, int) and isinstance(high, int) else 0.0
        self.take()
        if annotating and self.accept("("):
            return Call(token, self.items(")", annotating, depth), offset)
        if token in self.symbols and not (annotating and depth == 0):
            return self.indexed(token, depth) if self.accept("[") else self.symbols[token]
        if annotating:
            return Call(token, [], offset)
        raise self.program.error(f"{quoted(token)} has not been declared", offset)

    def items(self, closing: str, annotating: bool, depth: int) -> list[Any]:
        if (match := WORDS.match(self.text, self.offset)) is not None:
            try:
                found = self.symbols.listed(match[0])
            except KeyError:
                pass  # the loop below reads it, or says what is wrong with it
            else:
                self.move_to(match.end())
                self.expect(closing)
                return found
        found = []
        while not self.accept(closing):
            found.append(self.expression(annotating, depth + 1))
            if self.token != closing and not self.accept(","):
                raise self.unexpected(f"',' or {closing!r}")
        return found

    def set_of(self, members: list[Any], offset: int) -> IntSet | float:
        """A set of floats is read as a float, since it is refused in the same places."""
        if any(isinstance(member, float) for member in members):
            return 0.0
        if not all(isinstance(member, int) for member in members):
            raise self.program.error("a set may only list integers", offset)
        return IntSet(merged_ranges([(member, member) for member in members]))

    def indexed(self, name: str, depth: int) -> Any:
        array, index = self.symbols[name], self.expression(depth=depth + 1)
        if not isinstance(array, list):
            raise self.error(f"{quoted(name)} is not an array")
        if self.token == "]" and not (isinstance(index, int) and 1 <= index <= len(array)):
            raise self.error(f"the index of {quoted(name)} must lie in 1..{len(array)}")
        self.expect("]")
        return array[index - 1]
