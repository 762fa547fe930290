"""The search annotations of the solve item. Those that are not known are passed over."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from cadenza.flatzinc.forms import Form
from cadenza.flatzinc.reading.program import Call

# By MiniZinc's name. The engine keeps bounds, so a few get the nearest choice that it has.
PICKS = {
    "input_order": "input_order",
    "first_fail": "first_fail",
    "anti_first_fail": "anti_first_fail",
    "smallest": "smallest",
    "largest": "largest",
    "dom_w_deg": "dom_w_deg",
    "most_constrained": "first_fail",
}
VALUES = {
    "indomain": "min",
    "indomain_min": "min",
    "indomain_max": "max",
    "indomain_median": "median",
    "indomain_middle": "median",
    "indomain_random": "random",
    "indomain_split": "split",
    "indomain_interval": "split",
    "indomain_split_random": "split",
    "indomain_reverse_split": "reverse_split",
    "outdomain_min": "outdomain_min",
    "outdomain_max": "outdomain_max",
}


class Search(NamedTuple):
    items: list[Form]
    pick: str
    value: str


def searches(annotations: list[Any]) -> Iterator[Search]:
    for note in annotations:
        match note:
            case Call("seq_search", [list(inner)], _):
                yield from searches(inner)
            case Call("int_search" | "bool_search", [list(items), Call(pick), Call(value), *_], _):
                forms = [item for item in items if isinstance(item, Form)]
                yield Search(forms, PICKS.get(pick, "input_order"), VALUES.get(value, "min"))
