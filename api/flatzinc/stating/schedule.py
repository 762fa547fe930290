"""States the resources, the tasks and the makespan."""

from __future__ import annotations

from functools import cached_property

from cadenza.flatzinc.flat.model import Unsatisfiable
from cadenza.flatzinc.flat.rules import AT_MOST, MAX, RESOURCE, Rule
from cadenza.flatzinc.forms import Form
from cadenza.flatzinc.recovery.makespan import least_makespan, past_makespan
from cadenza.flatzinc.recovery.tasks import FlatTask
from cadenza.flatzinc.stating.mapping import Mapping, shifted
from cadenza.model.definitions import Max
from cadenza.model.linear import Linear, linear
from cadenza.model.resources import ResourceData, add_resource
from cadenza.model.tasks import ModeData, TaskData, add_task, longest, make_mode, shortest
from cadenza.model.variables import add_derived, makespan_of


class Schedule:
    """Time 0 of the model data is `origin` in the flat model, whose times may be negative."""

    def __init__(self, mapping: Mapping, tasks: list[FlatTask]) -> None:
        self.mapping, self.flat, self.data = mapping, mapping.flat, mapping.data
        self.origin = min([0, *[self.flat.extent(task.start)[0] for task in tasks]])
        self.latest_starts: dict[TaskData, int] = {}
        self.resources: dict[Rule, ResourceData] = {}
        for rule in self.flat.rules:
            if rule.kind == RESOURCE:
                name, capacity = f"R{len(self.resources) + 1}", mapping.integer(rule.items[0])
                self.resources[rule] = add_resource(self.data, name, capacity, None, rule.data.held)
        for task in tasks:
            self.add(task)
        ends = [at + max(map(longest, task.modes)) for task, at in self.latest_starts.items()]
        breaks = [t.calendar.one_off[-1][1] for t in self.data.tasks if t.calendar]
        self.horizon = max(ends, default=0) + max(breaks, default=0)

    def add(self, found: FlatTask) -> None:
        mapping, choice, calendar = self.mapping, found.choice, found.calendar
        modes = tuple(self.mode(found, mode) for mode in range(len(found.durations)))
        release, latest = (time - self.origin for time in self.flat.extent(found.start))
        if calendar is not None and self.origin:
            breaks = [(start - self.origin, end - self.origin) for start, end in calendar.one_off]
            calendar = type(calendar)(breaks)
        name = f"task {len(self.data.tasks) + 1}"
        task = add_task(self.data, name, modes, release, calendar=calendar)
        self.latest_starts[task] = latest
        if calendar is None and min(map(shortest, modes)) < max(map(longest, modes)):
            mapping.varying[task.start] = choice
        if choice is not None:
            flags = mapping.flags.setdefault(choice, task.in_mode)
            for own, first in zip(task.in_mode, flags, strict=True):
                if own is not first:
                    mapping.equate(linear(own), linear(first))
        time = shifted(linear(task.start), 1, self.origin)
        var, factor = found.start.terms[0] if len(found.start.terms) == 1 else (-1, 0)
        if factor == 1 and var not in mapping:
            mapping.forms[var] = shifted(time, 1, -found.start.constant)
            mapping.keep_out_of_gaps(var)
        elif found.start.terms:
            mapping.copies.append((found.start, time))

    def mode(self, task: FlatTask, mode: int) -> ModeData:
        integer = self.mapping.integer
        uses = {self.resources[rule]: integer(demand) for rule, demand in task.uses[mode].items()}
        return make_mode(integer(task.durations[mode]), uses, 1 if task.calendar else None)

    def find_makespan(self, defined: dict[int, Rule]) -> Rule | None:
        """Map the variable that is the makespan, if any is, and return the rule that says so."""
        mapping = self.mapping
        for var, rule in defined.items():
            if rule.kind != MAX or var in self.flat.gaps or not all(map(mapping.knows, rule.items)):
                continue
            assert rule.target is not None
            items = [mapping.lower(item) for item in rule.items if item.terms]
            if (offset := past_makespan(self.data, items, self.precedences)) is not None:
                self.map_makespan(var, rule.target, offset, rule.items)
                return rule
            if len(items) > 2:  # the one that could be; trying each would take quadratic time
                break
        return None

    @cached_property
    def precedences(self) -> list[Linear]:
        """The short inequalities over times and modes."""
        mapping = self.mapping
        forms = [r.items[0] for r in self.flat.rules if r.kind == AT_MOST and r.target is None]
        return [mapping.lower(f) for f in forms if len(f.terms) <= 4 and mapping.knows(f)]

    def map_makespan(self, var: int, target: Form, offset: int, items: list[Form]) -> None:
        mapping, (low, high) = self.mapping, self.flat.extent(target)
        value = Linear(((makespan_of(self.data), 1),), offset)
        least = least_makespan(self.data, self.precedences) + offset
        if (floor := max([least, *[item.constant for item in items if not item.terms]])) > least:
            value = linear(add_derived(self.data, Max((value, Linear((), floor)))))
        self.horizon = min(self.horizon, high - offset)
        if self.horizon < 0 or floor > high:
            raise Unsatisfiable
        if low > max(floor, *[self.flat.extent(item)[0] for item in items]):
            mapping.require(AT_MOST, shifted(value, -1, low))
        sign = target.factor
        mapping.forms[var] = shifted(value, sign, -sign * target.constant)

    def close(self) -> None:
        """Set the horizon, and limit the starts for which that is not enough."""
        self.data.set_horizon(self.horizon if self.data.tasks else None)
        for task, latest in self.latest_starts.items():
            length = min(map(shortest, task.modes))
            if latest + length >= self.horizon:
                continue
            if task.calendar or task.start in self.mapping.varying:
                self.mapping.require(AT_MOST, shifted(linear(task.start), 1, -latest))
            else:
                task.deadline = latest + length
