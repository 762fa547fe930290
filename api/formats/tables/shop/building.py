"""Reads all the tables of a shop, and if they hold no fault, makes its model."""

from __future__ import annotations

from collections import Counter
from itertools import product

from cadenza.formats.errors import FormatError
from cadenza.formats.limits import MAX_CHANGEOVERS, MAX_TOTAL_ALTERNATIVES
from cadenza.formats.tables.cells.names import Spellings
from cadenza.formats.tables.settings import Settings
from cadenza.formats.tables.shop.calendars import Calendars, read_closures
from cadenza.formats.tables.shop.changeovers import Changeovers
from cadenza.formats.tables.shop.clock import Clock
from cadenza.formats.tables.shop.links import links_of
from cadenza.formats.tables.shop.machines import Choices, Machine, Machines
from cadenza.formats.tables.shop.objectives import objective_names, set_objectives
from cadenza.formats.tables.shop.operations import Operation, Operations, Way
from cadenza.formats.tables.shop.orders import orders_in, read_promises
from cadenza.formats.tables.table import Table
from cadenza.formats.tables.values import Values
from cadenza.model.constraints import LinearConstraint, post
from cadenza.model.data import ModelData
from cadenza.model.linear import Linear
from cadenza.model.resources import ResourceData, add_resource, set_changeovers
from cadenza.model.tasks import ModeData, TaskData, add_task, make_mode
from cadenza.time.calendars import Calendar
from cadenza.time.wording import length_words

Uses = dict[ResourceData, int]


class Shop:
    def __init__(self, tables: dict[str, Table], settings: Settings) -> None:
        table, values, families = (
            tables["operations"],
            Values(tables.values(), settings),
            Spellings(),
        )
        self.objectives = (
            None if settings.objective is None else objective_names(settings.objective)
        )
        if not len(table):
            table.fault(None, None, "there are no operations below the headings")
        self.day_first = values.day_first
        self.clock = clock = Clock(tables, values, settings)
        self.machines = Machines(tables["machines"], values)
        self.operations = Operations(table, self.machines, families, clock)
        self.orders = orders_in(table)
        scale = read_promises(self.orders, tables, values, clock, families)
        self.operations.arrange(self.orders)
        self.links = links_of(self.operations)
        self.changeovers = Changeovers(tables["changeovers"], self.machines, families, clock)
        if self.changeovers.times:
            self.operations.doubt_families(self.orders)
        self.closed = read_closures(tables["closed"], self.machines, clock)
        table.faults.raise_any()

        self.model = ModelData(timeline=clock.timeline, weight_scale=scale)
        self.resources: dict[Machine, ResourceData] = {}
        self.uses: dict[tuple[Choices, Choices], list[Uses]] = {}
        self.modes: dict[Way, tuple[ModeData, ...]] = {}

    def build(self) -> list[str]:
        """Fill `model`, and return the names of its objectives."""
        calendars = self._calendars()
        for machine in self.machines.all:
            # A paused operation stays on its machine, but lets its crew go.
            self.resources[machine] = add_resource(
                self.model,
                machine.name,
                machine.capacity,
                calendars.of(machine),
                machine.is_workplace,
            )
        tasks = self._add_tasks(calendars.of(None))
        self._add_links(tasks)
        self._add_changeovers()
        lasts = [
            (tasks[order.operations[-1]], tasks[order.operations[0]].release)
            for order in self.orders
        ]
        return set_objectives(self.model, lasts, self.objectives)

    def _calendars(self) -> Calendars:
        work: Counter[Machine] = Counter()
        total = 0
        for (places, helpers, duration, _), rows in Counter(self.operations.ways).items():
            if (total := total + rows * len(places) * len(helpers)) > MAX_TOTAL_ALTERNATIVES:
                cause = f"the operations have more than {MAX_TOTAL_ALTERNATIVES:,} alternatives"
                raise FormatError(f"{cause}, which is the limit")
            for machine, _ in {use for choice in places + helpers for use in choice}:
                work[machine] += rows * duration
        times = [*filter(None, self.operations.releases), *(order.release for order in self.orders)]
        times += [end for own in self.machines.all for _, end in own.closed]
        times += [end for _, end in self.closed]
        return Calendars(self.clock, self.closed, max(times), max(work.values(), default=0))

    def _add_tasks(self, open_times: Calendar | None) -> dict[Operation, TaskData]:
        rows, tasks = self.operations, {}
        carried = list(rows.table.carried())
        for operation in rows.all:
            order, row = operation.order, operation.rows[0]
            is_last = operation is order.operations[-1]
            modes = self._modes(rows.ways[row])
            if len(operation.rows) > 1:
                every = (mode for own in operation.rows for mode in self._modes(rows.ways[own]))
                modes = tuple(dict.fromkeys(every))
            deadline = rows.deadlines[row]
            if is_last and order.deadline is not None:
                deadline = order.deadline if deadline is None else min(deadline, order.deadline)
            columns = order.columns or None
            if carried:
                columns = dict(columns or ())
                columns |= {k: v[row] for k, v in carried if v[row] or k not in columns}
            tasks[operation] = add_task(
                self.model,
                operation.name,
                modes,
                max(order.release, rows.releases[row] or 0),
                deadline,
                family=rows.families[row] or order.family,
                calendar=None if modes[0].uses and modes[-1].uses else open_times,
                due=order.due if is_last else None,
                weight=order.weight,
                job=order.name,
                columns=columns,
            )
        return tasks

    def _modes(self, way: Way) -> tuple[ModeData, ...]:
        modes = self.modes.get(way)
        if modes is None:
            places, helpers, duration, may_pause = way
            options = self.uses.get((places, helpers)) or self._uses(places, helpers)
            startup = 1 if may_pause and duration else None
            modes = self.modes[way] = tuple([make_mode(duration, own, startup) for own in options])
        return modes

    def _uses(self, places: Choices, helpers: Choices) -> list[Uses]:
        """Those that fit the capacities, or if none does, one that shows why."""
        options: dict[frozenset[tuple[ResourceData, int]], Uses] = {}
        for place, others in product(places, helpers):
            uses: Uses = {}
            for machine, amount in place + others:
                resource = self.resources[machine]
                uses[resource] = uses.get(resource, 0) + amount
            options.setdefault(frozenset(uses.items()), uses)
        fitting = [own for own in options.values() if all(n <= r.capacity for r, n in own.items())]
        self.uses[places, helpers] = fitting or list(options.values())
        return self.uses[places, helpers]

    def _add_links(self, tasks: dict[Operation, TaskData]) -> None:
        after, before = self.operations.waits, self.operations.waits_before
        for first, second in self.links:
            wait = (after[first.rows[0]] or 0) + (before[second.rows[0]] or 0)
            form = Linear(((tasks[first].end, 1), (tasks[second].start, -1)), wait)
            when = f"at least {length_words(self.model.timeline, wait)} after" if wait else "after"
            name = f"{second.name} starts {when} {first.name} ends"
            post(self.model, LinearConstraint(form, "<=", None), name=name)

    def _add_changeovers(self) -> None:
        seen: dict[ResourceData, dict[str, None]] = {}
        for task in self.model.tasks if self.changeovers.times else ():
            for mode in task.modes if task.family else ():
                for resource in mode.uses:
                    seen.setdefault(resource, {})[task.family or ""] = None
        total = 0
        for machine, resource in self.resources.items():
            families = seen.get(resource, {})
            total += self.changeovers.size(machine, len(families))
            if total > MAX_CHANGEOVERS:
                cause = f"the machines have more than the limit of {MAX_CHANGEOVERS:,} changeovers"
                raise FormatError(cause)
            times, default = self.changeovers.of(machine, families)
            if any(times.values()) or (default and len(families) > 1):
                set_changeovers(resource, times, default, in_breaks=False)
