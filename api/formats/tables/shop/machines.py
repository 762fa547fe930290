"""The machines of a shop, and the cells that name them."""

from __future__ import annotations

import re
from itertools import chain, combinations, product
from math import comb, prod
from typing import TypeAlias

from attrs import field

from cadenza.formats.errors import quoted
from cadenza.formats.limits import MAX_ALTERNATIVES
from cadenza.formats.tables.cells import shifts
from cadenza.formats.tables.cells.names import key, parts, text_of
from cadenza.formats.tables.faults import CellError
from cadenza.formats.tables.sources.sheet import Cell
from cadenza.formats.tables.table import Table
from cadenza.formats.tables.values import Values
from cadenza.model.plain import plain

AMOUNT_FIRST = re.compile(r"(?P<amount>[0-9]{1,9}) ?(?:[x×*] |[×*]| )(?P<name>.+)")
AMOUNT_LAST = re.compile(r"(?P<name>.+?) ?(?:[:=×*(]| x) ?(?P<amount>[0-9]{1,9})\)?")
OTHER_JOINTS = r"[,;/+&]| or | and "
EVERY = ("*", "all", "any")


@plain
class Machine:
    name: str
    capacity: int = 1
    week: shifts.Week | None = None
    is_workplace: bool = False  # it is some operation's machine, and not only also needed
    closed: list[tuple[int, int]] = field(factory=list)  # in periods


Use: TypeAlias = tuple[Machine, int]
Choices: TypeAlias = tuple[tuple[Use, ...], ...]  # any one of these, each with all that it needs


class Machines:
    """With a sheet of machines no other name is taken. Without one, each name is a machine."""

    def __init__(self, table: Table, values: Values) -> None:
        self.faults, self.all = table.faults, list[Machine]()
        self.named: dict[str, list[Machine]] = {}  # machines and groups, by key
        self.spelt: dict[str, str] = {}
        self.listed = len(table) > 0 and table.is_usable
        self.unreadable = len(table) > 0 and not table.is_usable
        names, groups = table.read("machine", text_of), table.read("group", text_of)
        capacities, weeks = values.counts(table, "capacity"), table.read("shifts", shifts.week)
        rows: dict[Machine, int] = {}
        for row, (name, capacity) in enumerate(zip(names, capacities, strict=True)):
            if name and key(name) in self.named:
                [machine], week = self.named[key(name)], weeks[row]
                first = rows[machine]
                agrees = capacity in (None, machine.capacity) and groups[row] in (
                    None,
                    groups[first],
                )
                if agrees and week and machine.week:  # a row for each shift
                    machine.week = tuple(sorted({*machine.week, *week}))
                else:
                    table.fault(
                        row, "machine", f"{quoted(name)} is in row {table.numbers[first]} too"
                    )
            elif name:
                machine = self._add(name)
                machine.capacity, machine.week = 1 if capacity is None else capacity, weeks[row]
                rows[machine] = row
        taken = set(self.named)
        for machine, row in rows.items():
            for group in parts(groups[row] or "", "|,;"):
                if key(group) not in taken:
                    self.spelt.setdefault(key(group), group)
                    self.named.setdefault(key(group), []).append(machine)
                elif self.named[key(group)] != [machine]:
                    table.fault(row, "group", f"{quoted(group)} is the name of a machine too")

    def workplaces(self, cell: Cell) -> Choices:
        """For the column `machine`."""
        choices = self._one_of(text_of(cell), amounts=self.listed)
        for machine, _ in chain(*choices):
            machine.is_workplace = True
        return choices

    def helpers(self, cell: Cell) -> Choices:
        """For the column `also needs`."""
        text = text_of(cell)
        needs = [text] if key(text) in self.named else parts(text, ",;+&")
        options = [self._one_of(need, amounts=True) for need in needs]
        if prod(map(len, options)) > MAX_ALTERNATIVES:
            raise CellError(f"it gives more than the limit of {MAX_ALTERNATIVES:,} alternatives")
        return tuple(tuple(chain(*chosen)) for chosen in product(*options))

    def existing(self, cell: Cell) -> tuple[Machine, ...] | None:
        """For the other sheets, which make no new machine. None stands for all."""
        text = text_of(cell)
        if key(text) in EVERY and key(text) not in self.named:
            return None
        names = [text] if key(text) in self.named else parts(text, "|,;") or [text]
        return tuple(dict.fromkeys(machine for name in names for machine in self._find(name)))

    def doubt_new_names(self, table: Table, used: list[Choices | None]) -> None:
        """Without a sheet of machines, a slip of the pen makes a new one."""
        rows: dict[Machine, list[int]] = {}
        for row, choices in enumerate(() if self.listed else used):
            for ((machine, _),) in choices or ():
                rows.setdefault(machine, []).append(row)
        common = {re.sub(r"\d", "", m.name): m.name for m, own in rows.items() if len(own) > 1}
        for machine, own in rows.items():
            name, pieces = quoted(machine.name), re.split(OTHER_JOINTS, machine.name)
            if len(pieces) > 1 and all(key(piece.strip()) in self.named for piece in pieces):
                for row in own:
                    cause = f"{name} lists machines; write | between alternatives"
                    table.fault(row, "machine", f"{cause}, and the others under 'also needs'")
            elif len(pieces) > 1:
                table.notice(
                    own, f"{name} is read as one machine; alternatives have | between them"
                )
            elif len(own) == 1 and (letters := re.sub(r"\d", "", machine.name)) not in common:
                near = self.faults.nearest(letters, common, cutoff=0.8)
                if near is not None:
                    table.notice(own, f"{name} is used once; did you mean {quoted(common[near])}?")

    def _one_of(self, text: str, amounts: bool) -> Choices:
        choices: list[tuple[Use, ...]] = []
        for option in [text] if key(text) in self.named else parts(text, "|\uff5c") or [text]:
            name, amount = option, 1
            counted = AMOUNT_LAST.fullmatch(option) or AMOUNT_FIRST.fullmatch(option)
            if amounts and counted and key(option) not in self.named:
                name, amount = counted["name"], int(counted["amount"])
            if not self.listed and key(name) not in self.named and re.search(r"\w", name):
                self._add(name)
            if amount > 1 and not (self.listed or self.unreadable):
                raise CellError(f"{quoted(option)} needs a sheet of machines that gives a capacity")
            members = self._find(name)
            if not (1 < amount <= len(members) and all(own.capacity == 1 for own in members)):
                choices += [((machine, amount),) for machine in members]
            elif comb(len(members), amount) <= MAX_ALTERNATIVES:  # any so many of a group
                choices += combinations([(machine, 1) for machine in members], amount)
            else:
                cause = f"{quoted(option)} gives over {MAX_ALTERNATIVES:,} alternatives, the limit"
                raise CellError(f"{cause}; list the group as one machine with a capacity")
        return tuple(dict.fromkeys(choices))

    def _find(self, name: str) -> list[Machine]:
        if key(name) in self.named:
            return self.named[key(name)]
        if self.unreadable:
            return []
        where = "is not on the sheet of machines" if self.listed else "is no operation's machine"
        if all(key(piece.strip()) in self.named for piece in re.split(OTHER_JOINTS, name)):
            raise CellError(f"{quoted(name)} {where}; write | between alternatives")
        raise CellError(f"{quoted(name)} {where}{self.faults.near_miss(key(name), self.spelt)}")

    def _add(self, name: str) -> Machine:
        machine = Machine(name)
        self.all.append(machine)
        self.named[key(name)], self.spelt[key(name)] = [machine], name
        return machine
