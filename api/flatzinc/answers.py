"""Solutions, statuses and statistics in the text that MiniZinc reads."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import islice

from cadenza.flatzinc.reading.program import Output

SOLUTION, COMPLETE = "----------\n", "==========\n"
UNSATISFIABLE, UNKNOWN, ERROR = (
    "=====UNSATISFIABLE=====\n",
    "=====UNKNOWN=====\n",
    "=====ERROR=====\n",
)


def solution(outputs: list[Output], values: Iterable[int]) -> str:
    """`values` are those of all the outputs' items, in order."""
    lines, rest = [], iter(values)
    for name, items, is_boolean, index_sets in outputs:
        own = islice(rest, len(items))
        words = ", ".join([("false", "true")[v] for v in own] if is_boolean else map(str, own))
        if index_sets is not None:
            ranges = "".join(f"{low}..{high}, " for low, high in index_sets)
            words = f"array{len(index_sets)}d({ranges}[{words}])"
        lines.append(f"{name} = {words};\n")
    return "".join(lines) + SOLUTION


def statistics(figures: Mapping[str, float | None]) -> str:
    lines = [
        f"%%%mzn-stat: {name}={value if isinstance(value, int) else f'{value:.3f}'}\n"
        for name, value in figures.items()
        if value is not None
    ]
    return "".join(lines) + "%%%mzn-stat-end\n"
