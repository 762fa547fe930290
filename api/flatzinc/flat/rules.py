"""The kinds of rule to which all built-ins come down."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from cadenza.flatzinc.forms import Form
from cadenza.model.plain import plain

if TYPE_CHECKING:
    from cadenza.time.calendars import Calendar

# `items[0] op 0`. With a target, that is the Boolean which says whether it holds.
AT_MOST, EQUAL, UNEQUAL = "<=", "==", "!="
COMPARISONS = (AT_MOST, EQUAL, UNEQUAL)
# Functions, whose value is the target. An element's first item counts among the others from 0.
MAX, ELEMENT, PRODUCT, POWER = "max", "element", "product", "power"
# A table's data are its rows. A resource's items are its capacity, then three for each usage.
TABLE, ALL_DIFFERENT, RESOURCE = "table", "all_different", "resource"


@plain
class Rule:
    kind: str
    items: list[Form]
    target: Form | None = None
    data: Any = None
    is_watched: bool = False  # simplification has seen it as it is now

    def variables(self) -> list[int]:
        forms = self.items if self.target is None else (*self.items, self.target)
        return [var for form in forms for var, _ in form.terms]

    def value(self, values: Mapping[int, int]) -> int:
        """Of a comparison or a function other than a power."""
        kind, items = self.kind, self.items
        if kind == MAX:
            return max([item.at(values) for item in items])
        first = items[0].at(values)
        if kind == ELEMENT:
            return items[1 + first].at(values)
        if kind == PRODUCT:
            return first * items[1].at(values)
        return int(first <= 0 if kind == AT_MOST else (first == 0) == (kind == EQUAL))


class Usage(NamedTuple):
    """One task's claim on a resource. If the task is absent, its demand is 0."""

    start: Form
    duration: Form
    demand: Form
    calendar: Calendar | None = None


class Breaks(NamedTuple):
    """The data of a resource."""

    calendars: list[Calendar | None]  # by usage
    held: bool


def resource(capacity: Form, usages: list[Usage], held: bool = False) -> Rule:
    items = [capacity, *[form for usage in usages for form in usage[:3]]]
    return Rule(RESOURCE, items, None, Breaks([usage.calendar for usage in usages], held))


def usages_of(rule: Rule) -> list[Usage]:
    items = rule.items
    return list(map(Usage, items[1::3], items[2::3], items[3::3], rule.data.calendars))
