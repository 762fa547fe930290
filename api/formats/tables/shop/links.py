"""What comes after what: an order's own steps, and the column `after`."""

from __future__ import annotations

from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from cadenza.formats.errors import quoted
from cadenza.formats.tables.cells.names import key, parts, text_of, word
from cadenza.formats.tables.faults import CellError, some
from cadenza.formats.tables.shop.operations import Operation, Operations, step_of

Link = tuple[Operation, Operation]
NUMBERINGS = ("id", "no", "nr", "number", "taskid", "taskno", "activityid", "wbs")


def links_of(operations: Operations) -> list[Link]:
    links = [pair for pair in pairwise(operations.all) if pair[0].order is pair[1].order]
    cells = operations.table.read("after", text_of)
    if any(cells):
        directory, stated = Directory(operations), {}
        for operation in operations.all:
            for row in operation.rows:
                try:
                    for other in directory.named(cells[row] or "", operation):
                        stated[other, operation] = row
                except CellError as error:
                    operations.table.fault(row, "after", str(error))
        links = list(dict.fromkeys([*links, *stated]))
        _refuse_circle(links, stated, operations)
    _doubt_waits(links, operations)
    return links


class Directory:
    """An operation goes by its full name, and in its own order by its own name or step.

    An order's name stands for its last operation. One without an order also goes by its number.
    """

    def __init__(self, operations: Operations) -> None:
        self.operations = operations
        self.anywhere: dict[str, dict[Operation, None]] = {}
        self.labelled: dict[str, dict[Operation, None]] = {}
        self.within: dict[tuple[object, object], dict[Operation, None]] = {}
        self.spelt: dict[str, str] = {}
        table = operations.table
        numbering = [own for own in table.others if word(own.title) in NUMBERINGS]
        numbering += [table.columns["step"]] if "step" in table.columns else []
        for own in operations.all:
            order, row = own.order, own.rows[0]
            names = [own.name]
            if order.name is None:
                names += filter(None, (text_of(column.cells[row]) for column in numbering))
            if order.name and own is order.operations[-1]:
                names.append(order.name)
            if order.name and (step := operations.steps[row]):
                self.within.setdefault((order, step), {})[own] = None
                number, letters = step[0]
                names.append(f"{order.name} {number:.15g}{letters}")
            if label := operations.labels[row]:
                self.labelled.setdefault(key(label), {})[own] = None
                self.within.setdefault((order, key(label)), {})[own] = None
                names += [f"{order.name} {label}" if order.name else label]
            for name in names:
                self.spelt[own_key := key(name)] = name
                self.anywhere.setdefault(own_key, {})[own] = None

    def named(self, text: str, asker: Operation) -> list[Operation]:
        names = [text] if text and self._meanings(text, asker) else parts(text, ",;|+&")
        found = []
        for name in names:
            meanings = self._meanings(name, asker)
            if not meanings:
                hint = self.operations.table.faults.near_miss(key(name), self.spelt)
                raise CellError(f"there is no operation or order {quoted(name)}{hint}")
            if len(meanings) > 1:
                options = some([quoted(own.name) for own in meanings[:50]], 3)
                raise CellError(f"{quoted(name)} may mean any of {options}; give the full name")
            found += meanings
        return found

    def _meanings(self, name: str, asker: Operation) -> list[Operation]:
        own = key(name)
        found = self.anywhere.get(own, {}) | self.within.get((asker.order, own), {})
        with suppress(CellError):
            if name.replace(".", "").isdecimal():
                found |= self.within.get((asker.order, step_of(name)), {})
        if len(found) > 1:
            found.pop(asker, None)
        return list(found or self.labelled.get(own, {}))


def _refuse_circle(links: list[Link], stated: dict[Link, int], operations: Operations) -> None:
    graph: TopologicalSorter[Operation] = TopologicalSorter()
    for first, second in links:
        graph.add(second, first)
    try:
        graph.prepare()
    except CycleError as error:
        circle: list[Operation] = error.args[1]
        row = next(stated[link] for link in pairwise(circle) if link in stated)
        names = some([quoted(own.name) for own in circle[1:]])
        waits = "waits for itself" if len(circle) == 2 else "wait for each other in a circle"
        operations.table.fault(row, "after", f"{names} {waits}")


def _doubt_waits(links: list[Link], operations: Operations) -> None:
    """A wait follows its operation. Say so where the sheet seems to mean the opposite."""
    waiting = [own for own in operations.all if operations.waits[own.rows[0]]]
    leaders, followers = ({link[side] for link in links if waiting} for side in (0, 1))
    if all(own in followers for own in waiting):
        operations.table.notice(
            [own.rows[0] for own in waiting if own not in leaders],
            "'wait' is the time after an operation, and none follows this one; "
            "for the time before it, head the column 'wait before'",
        )
