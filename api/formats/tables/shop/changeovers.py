"""The sheet of changeovers. A row for one machine comes before a row for all of them."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import product

from cadenza.formats.errors import quoted
from cadenza.formats.tables.cells.names import Spellings, key, parts, text_of
from cadenza.formats.tables.shop.clock import Clock
from cadenza.formats.tables.shop.machines import EVERY, Machine, Machines
from cadenza.formats.tables.sources.sheet import Cell
from cadenza.formats.tables.table import Table

Pair = tuple[str | None, str | None]  # None stands for any other family
Times = dict[tuple[str, str], int]


class Changeovers:
    def __init__(self, table: Table, machines: Machines, families: Spellings, clock: Clock) -> None:
        self.table, self.families = table, dict(families.first)
        self.times: dict[Machine | None, dict[Pair, int]] = {}
        self.strangers: dict[str, str] = {}
        rows: dict[tuple[Machine | None, Pair], int] = {}
        columns = (
            table.read("from", self._families),
            table.read("to", self._families),
            clock.lengths("changeovers", "duration"),
            table.read("machine", machines.existing),
        )
        for row, (before, after, length, which) in enumerate(zip(*columns, strict=True)):
            if before is None or after is None or length is None:
                continue
            for machine, pair in product(
                [None] if which is None else which, product(before, after)
            ):
                first = rows.setdefault((machine, pair), row)
                if machine is not None and machine.capacity > 1:
                    cause = f"{quoted(machine.name)} does {machine.capacity} things at a time"
                    table.fault(row, "machine", f"{cause}; list them singly to give changeovers")
                    break
                if self.times.setdefault(machine, {}).setdefault(pair, length) != length:
                    table.fault(row, "duration", f"row {table.numbers[first]} gives another time")
                    break
        self._doubt()

    def of(self, machine: Machine, families: Collection[str]) -> tuple[Times, int]:
        """The times between the families that it may see, and the time between all others."""
        times: Times = {}
        default = 0
        for given in self._rules(machine) if families else ():
            if (None, None) in given:
                times = {pair: length for pair, length in times.items() if pair[0] == pair[1]}
                default = given[None, None]
            for before, after in sorted(given, key=lambda pair: None not in pair):
                length = given[before, after]
                if before is None and after is not None and after in families:
                    times |= {(own, after): length for own in families if own != after}
                elif after is None and before is not None and before in families:
                    times |= {(before, own): length for own in families if own != before}
                elif before and after and before in families and after in families:
                    times[before, after] = length
        return times, default

    def size(self, machine: Machine, families: int) -> int:
        """At most how many pairs `of` looks at."""
        pairs = (pair for given in self._rules(machine) for pair in given) if families else ()
        return sum(families if None in pair else 1 for pair in pairs)

    def _rules(self, machine: Machine) -> list[dict[Pair, int]]:
        is_common = machine.is_workplace and machine.capacity == 1
        return [self.times.get(None, {})] * is_common + [self.times.get(machine, {})]

    def _families(self, cell: Cell) -> tuple[str | None, ...]:
        text = text_of(cell)
        found: list[str | None] = []
        for name in [text] if key(text) in self.families else parts(text, "|") or [text]:
            if key(name) not in self.families and key(name) not in EVERY:
                self.strangers.setdefault(key(name), name)
            found.append(self.families.get(key(name), None if key(name) in EVERY else name))
        return tuple(found)

    def _doubt(self) -> None:
        """The table may well name families that no order has today, but not misspell them."""
        faults = self.table.faults
        if self.times and not self.families:
            faults.notice("no operation has a family, so the changeovers do not apply")
            return
        listed = {
            key(name): name for own in self.times.values() for pair in own for name in pair if name
        }
        for own, name in self.families.items():
            near = None if own in listed else faults.nearest(own, listed, cutoff=0.75)
            if near in self.families and re.sub(r"\d", "", own) != re.sub(r"\d", "", near):
                hint = f"did you mean {quoted(listed[near])}?"
                faults.notice(f"no changeover names the family {quoted(name)}; {hint}")
        for own, name in self.strangers.items():
            if (near := faults.nearest(own, self.families, cutoff=0.65)) is not None:
                faults.notice(
                    f"{self.table.sheet.label}: no operation has the family {quoted(name)}; "
                    f"did you mean {quoted(self.families[near])}?"
                )
