"""What a FlatZinc file states, with its names looked up."""

from __future__ import annotations

from typing import Any, NamedTuple

from attrs import field

from cadenza.flatzinc.forms import Form, Ranges
from cadenza.formats.errors import FormatError
from cadenza.model.plain import plain


class IntSet(NamedTuple):
    ranges: Ranges


class Call(NamedTuple):
    """A constraint or an annotation. Its arguments are numbers, forms, sets, lists or calls."""

    name: str
    arguments: list[Any]
    offset: int  # in the text


class Output(NamedTuple):
    name: str
    items: list[Form]
    is_boolean: bool
    index_sets: list[tuple[int, int]] | None  # None unless it is an array


@plain
class Program:
    text: str
    names: list[str] = field(factory=list)  # by variable
    domains: list[Ranges] = field(factory=list)
    constraints: list[Call] = field(factory=list)
    outputs: list[Output] = field(factory=list)
    objective: Form | None = None
    maximize: bool = False
    annotations: list[Call] = field(factory=list)  # of the solve item

    def error(self, cause: str, offset: int) -> FormatError:
        return FormatError(cause, 1 + self.text.count("\n", 0, offset))
