"""The items of a FlatZinc file, read in one pass.

Nearly all items of a large file are variables and constraints of a plain shape, which one regular
expression reads. The scanner reads all others, and reports every error.
"""

from __future__ import annotations

import re
from math import prod
from typing import Any, NamedTuple

from cadenza.flatzinc.forms import FAR, Form, Ranges, constant, variable
from cadenza.flatzinc.reading.expressions import BLANKS, NAME, STRING, Scanner, Span
from cadenza.flatzinc.reading.program import Call, IntSet, Output, Program
from cadenza.formats.errors import FormatError, quoted
from cadenza.limits import MAX_VARIABLES

NO_FLOATS = "floats are not supported: Cadenza solves for integers and Booleans"
NO_SETS = "set variables are not supported; MiniZinc replaces them when given `--solver cadenza`"
DOMAINS: dict[str, Ranges] = {"bool": ((0, 1),), "int": ((-FAR, FAR),)}

ARGUMENT = r"(?:[-\w.]++|\[[-\w., ]*+\])"
NOTES = rf"(?: *+:: *+(?!output_){NAME}(?:\((?:{NAME}|{STRING})\))?)*+"
ARGUMENTS = re.compile(r"\[([^]]*+)\]|([^, ]++)")
PLAIN_ITEM = re.compile(
    rf"{BLANKS}(?:constraint ({NAME})\(({ARGUMENT}(?:, ?{ARGUMENT})*+)\)"
    rf"|var (bool|int|-?\d++\.\.-?\d++) ?: ({NAME})( ?:: output_var\b)?){NOTES} *+;",
    re.ASCII,
)


class Type(NamedTuple):
    base: str  # bool, int, float or set
    is_variable: bool
    domain: Ranges


def parse(text: str) -> Program:
    """Raises FormatError."""
    parser = Parser(Program(text))
    try:
        parser.all_items()
    except FormatError:
        rest = text[parser.offset :].rstrip()
        if "\n" in rest or (";" in rest and parser.token != '"'):
            raise
        cause = "the file is cut off: it ends before its solve item is complete"
        raise parser.program.error(cause, len(text.rstrip())) from None
    if parser.token:
        raise parser.error(f"{quoted(parser.token)} follows the solve item, which must be the last")
    return parser.program


class Parser(Scanner):
    """Each method for an item stops at its semicolon."""

    def all_items(self) -> None:
        self.move_to(self.plain_items(0))
        while not self.accept("solve"):
            if self.accept("predicate"):
                self.predicate()
            elif self.accept("constraint"):
                self.constraint()
            else:
                self.declaration()
            self.move_to(self.plain_items(self.end))
        self.solve_item()

    def plain_items(self, position: int) -> int:
        """Read as many as follow each other from here, and say where they end."""
        text, symbols, constraints = self.text, self.symbols, self.program.constraints
        try:
            while (match := PLAIN_ITEM.match(text, position)) is not None:
                predicate, listing, kind, name, is_output = match.groups()
                if predicate:
                    arguments = [
                        symbols[word] if word else symbols.listed(words)
                        for words, word in ARGUMENTS.findall(listing)
                    ]
                    constraints.append(Call(predicate, arguments, match.start(1)))
                elif name in symbols:
                    break
                else:
                    domain = DOMAINS.get(kind) or symbols[kind].ranges
                    form = symbols[name] = self.new_variable(name, domain)
                    if is_output:
                        self.program.outputs.append(Output(name, [form], kind == "bool", None))
                position = match.end()
        except KeyError:
            pass  # a word that the scanner must look at
        return position

    def new_variable(self, name: str, domain: Ranges) -> Form:
        self.program.names.append(name)
        self.program.domains.append(domain)
        return variable(len(self.program.names) - 1)

    def finish_item(self) -> None:
        if self.token != ";":
            raise self.unexpected("';'")

    def predicate(self) -> None:
        self.name()
        self.expect("(")
        while self.token not in (")", ";", ""):
            self.take()
        self.expect(")")
        self.finish_item()

    def constraint(self) -> None:
        offset, name = self.offset, self.name()
        self.expect("(")
        self.program.constraints.append(Call(name, self.items(")", False, 0), offset))
        self.annotations()
        self.finish_item()

    def solve_item(self) -> None:
        program = self.program
        program.annotations = self.annotations()
        if not self.accept("satisfy"):
            program.maximize = self.accept("maximize")
            if not program.maximize and not self.accept("minimize"):
                raise self.unexpected("'satisfy', 'minimize' or 'maximize'")
            offset = self.offset
            program.objective = self.as_form(self.expression(), "the objective", offset)
        self.expect(";")

    def declaration(self) -> None:
        length = self.array_length() if self.accept("array") else None
        kind = self.type()
        self.expect(":")
        offset, name = self.offset, self.name()
        notes = {note.name: note for note in self.annotations()}
        value = self.expression() if self.accept("=") else None
        self.finish_item()
        what = quoted(name)
        if name in self.symbols:
            raise self.program.error(f"{what} is declared twice", offset)
        if kind.is_variable and kind.base in ("float", "set"):
            cause = NO_FLOATS if kind.base == "float" else NO_SETS
            raise self.program.error(f"{what}: {cause}", offset)
        if value is None and not kind.is_variable:
            raise self.program.error(f"the parameter {what} has no value", offset)
        if value is None and length is not None:
            value = [self.new_variable(f"{name}[{k + 1}]", kind.domain) for k in range(length)]
        elif value is None:
            value = self.new_variable(name, kind.domain)
        elif length is not None and not (isinstance(value, list) and len(value) == length):
            raise self.program.error(f"{what} must be an array of {length} items", offset)
        self.symbols[name] = value
        items: Any = [value] if length is None else value
        if not kind.is_variable:
            wanted = {"float": float | int, "set": IntSet | float}.get(kind.base, int)
            if not all(isinstance(item, wanted) for item in items):
                raise self.program.error(f"{what} must hold values of type {kind.base}", offset)
            if kind.base in ("float", "set"):
                return
        note = notes.get("output_var" if length is None else "output_array")
        if kind.is_variable or note is not None:
            forms = [self.as_form(item, what, offset) for item in items]
            self.keep_within(items, kind.domain, offset)
            if note is not None:
                index_sets = None if length is None else self.index_sets(note, length)
                self.program.outputs.append(Output(name, forms, kind.base == "bool", index_sets))

    def keep_within(self, items: list[Form | int], domain: Ranges, offset: int) -> None:
        if domain is not DOMAINS["int"]:
            domains, allowed = self.program.domains, IntSet(domain)
            self.program.constraints += [
                Call("set_in", [item, allowed], offset)
                for item in items
                if isinstance(item, int) or domains[item.terms[0][0]] is not domain
            ]

    def array_length(self) -> int:
        self.expect("[")
        self.expect("1")
        self.expect("..")
        length = self.number()
        if isinstance(length, float) or not 0 <= length <= MAX_VARIABLES:
            raise self.error(f"an array must have from 0 to {MAX_VARIABLES:_} items")
        self.expect("]")
        self.expect("of")
        return length

    def type(self) -> Type:
        is_variable = self.accept("var")
        if self.accept("set"):
            self.expect("of")
            self.scalar_type()
            return Type("set", is_variable, ())
        base, domain = self.scalar_type()
        return Type(base, is_variable, domain)

    def scalar_type(self) -> tuple[str, Ranges]:
        token = self.token
        if token in ("bool", "int", "float"):
            return self.take(), DOMAINS.get(token, ())
        if not token or token[0] not in "{-+0123456789":
            raise self.unexpected("a type, 'constraint' or 'solve'")
        domain = self.expression()
        if isinstance(domain, int):
            raise self.unexpected("'..'")
        return ("int", domain.ranges) if isinstance(domain, IntSet) else ("float", ())

    def as_form(self, value: Any, what: str, offset: int) -> Form:
        if isinstance(value, Form):
            return value
        if isinstance(value, int):
            return constant(int(value))
        cause = NO_FLOATS if isinstance(value, float) else "expected an integer or a Boolean"
        raise self.program.error(f"{what}: {cause}", offset)

    def index_sets(self, note: Call, length: int) -> list[tuple[int, int]]:
        sets = note.arguments[0] if len(note.arguments) == 1 else None
        if isinstance(sets, list) and sets and all(isinstance(each, IntSet) for each in sets):
            ends = [
                each.ends if isinstance(each, Span) else (*each.ranges, (1, 0))[0] for each in sets
            ]
            if prod(max(0, high - low + 1) for low, high in ends) == length:
                return ends
        cause = f"output_array needs a list of ranges that index {length} items"
        raise self.program.error(cause, note.offset)
