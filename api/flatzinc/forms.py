"""Linear forms over numbered variables. A Boolean is a form whose values are 0 and 1."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

FAR = 1 << 200  # the bound of a variable that has none
Ranges = tuple[tuple[int, int], ...]  # closed, in rising order, and not touching


class Form(NamedTuple):
    terms: tuple[tuple[int, int], ...]  # (variable, factor) by variable, with no factor 0
    constant: int

    @property
    def var(self) -> int:
        """Of the first term, which is mostly the only one."""
        return self.terms[0][0]

    @property
    def factor(self) -> int:
        """Of the first term."""
        return self.terms[0][1]

    def plus(self, constant: int) -> Form:
        return Form(self.terms, self.constant + constant)

    def times(self, factor: int) -> Form:
        terms = tuple([(var, own * factor) for var, own in self.terms]) if factor else ()
        return Form(terms, self.constant * factor)

    def minus(self, other: Form) -> Form:
        return weighted([(self, 1), (other, -1)])

    def negated(self) -> Form:
        """`1 - self`: the opposite of a Boolean, and at most 0 just when `self` is not."""
        return Form(tuple([(var, -factor) for var, factor in self.terms]), 1 - self.constant)

    def at(self, values: Mapping[int, int]) -> int:
        return self.constant + sum([factor * values[var] for var, factor in self.terms])


ZERO, ONE = Form((), 0), Form((), 1)


def variable(var: int) -> Form:
    return Form(((var, 1),), 0)


def constant(value: int) -> Form:
    return Form((), value)


def weighted(parts: Iterable[tuple[Form, int]], total: int = 0) -> Form:
    factors: dict[int, int] = {}
    for (terms, offset), weight in parts:
        total += weight * offset
        for var, factor in terms:
            factors[var] = factors.get(var, 0) + weight * factor
    return Form(tuple(sorted([term for term in factors.items() if term[1]])), total)


def summed(forms: Iterable[Form], total: int = 0) -> Form:
    return weighted([(form, 1) for form in forms], total)


def merged_ranges(ranges: Iterable[tuple[int, int]]) -> Ranges:
    merged: list[tuple[int, int]] = []
    for low, high in sorted(ranges):
        if merged and low <= merged[-1][1] + 1:
            merged[-1] = merged[-1][0], max(high, merged[-1][1])
        elif low <= high:
            merged.append((low, high))
    return tuple(merged)
