"""Products and tables, where they are about the choices of one or two tasks."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cadenza.search.local.curves import scaled, traced
from cadenza.search.local.problem import Curve, Point, Total
from cadenza.translate.local.totals.functions import Argument, Functions
from cadenza.translate.local.totals.sums import Unsupported, is_constant, is_of_choices, summed


def product_of(left: Argument, right: Argument, functions: Functions) -> Total | None:
    """None unless one factor follows from a task's choice, and the other from that task alone."""
    if not is_of_choices(left.total) or (
        is_constant(left.total) and right.total.by_choice and is_of_choices(right.total)
    ):
        left, right = right, left
    choosers = set(left.total.by_choice)
    if not is_of_choices(left.total) or len(choosers) > 1 or left.needs - choosers:
        return None
    task, factors = functions.of_choice(left)
    constant, by_choice, curves, gaps, peaks, by_mode, measures = right.total
    if task is None and not right.needs:
        return summed([(right.total, factors[0] or 0)])
    owners = {
        *by_choice,
        *[at >> 1 for at in curves],
        *[at >> 1 for at, _ in by_mode],
        *right.needs,
    }
    if task is None or gaps or peaks or measures or owners - {task}:
        return None
    if right.needs:
        factors[-1] = None
    amounts = by_choice.get(task, [0] * len(factors))
    values = [(k or 0) * (constant + amount) for k, amount in zip(factors, amounts, strict=True)]
    parts: list[dict[tuple[Point, int], Curve]] = [
        {
            (at, mode): scaled(own, k or 0)
            for at, own in curves.items()
            for mode, k in enumerate(factors[:-1])
        },
        {(at, mode): scaled(own, factors[mode] or 0) for (at, mode), own in by_mode.items()},
    ]
    return summed(
        [(Total(0, {task: values}, {}), 1), *[(Total(0, {}, {}, by_mode=own), 1) for own in parts]]
    )


def budgets_for_table(
    items: Sequence[Argument], rows: Sequence[tuple[int, ...]], functions: Functions
) -> Iterator[Total]:
    """Totals that are all at most 0 just if the items make up one of the rows."""
    allowed = set(rows)
    if len(items) == 1:
        places = [place for (value,) in rows for place in (value, value + 1)]
        yield functions.applied(traced(lambda x: int((x,) not in allowed), places), items[0])
        return
    if not all(is_of_choices(item.total) for item in items):
        raise Unsupported
    columns = [functions.of_choice(item) for item in items]
    tasks = sorted({task for task, _ in columns if task is not None})
    if not 1 <= len(tasks) <= 2:
        raise Unsupported
    choices = [range(len(functions.tasks[task].modes) + 1) for task in tasks]

    def is_broken(*picked: int) -> int:
        row = tuple(
            [own[0 if task is None else picked[tasks.index(task)]] for task, own in columns]
        )
        return int(None not in row and row not in allowed)

    if len(tasks) == 1:
        yield Total(0, {tasks[0]: [is_broken(own) for own in choices[0]]}, {})
        return
    for first in choices[0]:
        chosen = [int(own == first) for own in choices[0]]
        broken = [is_broken(first, second) for second in choices[1]]
        yield Total(-1, {tasks[0]: chosen, tasks[1]: broken}, {})
