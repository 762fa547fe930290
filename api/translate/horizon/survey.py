"""How much time a model's tasks and constraints can take up, and whether it is regular."""

from __future__ import annotations

from math import lcm

from cadenza.limits import MAX_VALUE
from cadenza.model import constraints as rules
from cadenza.model.data import ModelData
from cadenza.model.linear import Linear
from cadenza.model.resources import ResourceData
from cadenza.model.tasks import TaskData
from cadenza.model.variables import IntVarData
from cadenza.time.calendars import Calendar
from cadenza.translate.horizon.growth import Growth


class Survey(Growth):
    def __init__(self, data: ModelData) -> None:
        super().__init__(data)
        self.calendars: dict[Calendar, tuple[int, int]] = {}  # period, and the work in it
        self.covers = [0] * len(data.tasks)  # by task: how long after its start it matters
        for task in data.tasks:
            self.add_task(task)
        self.lengths = self.covers[:]
        self.opening = 0  # the longest changeover from an initial family
        if data.setups:
            self.add_setups()
        self.add_states()
        for var in data.variables:
            if var.task is None:
                self.add_variable(var)
        for constraint in data.constraints:
            self.add_constraint(constraint)
        sign = -1 if data.maximize else 1
        self.wants_late = not all([self.falls(form, sign) for form in data.objectives])  # noqa: C419
        self.regular &= not self.wants_late

    def length(self) -> int:
        period = lcm(*(period for period, _ in self.calendars.values()))
        cuts = (period - 1) * (len(self.covers) + 1)
        return self.last_date + self.opening + sum(self.covers) + cuts

    def cover(self, task: TaskData, length: int) -> None:
        self.covers[task.index] = max(self.covers[task.index], length)

    def stretched(self, work: int, calendar: Calendar | None) -> int:
        """The longest that so much work can take, once the holidays are over."""
        if calendar is None:
            return work
        if calendar not in self.calendars:
            period = calendar.period or 1
            working = period - sum(end - start for start, end in calendar.pattern)
            self.calendars[calendar] = period, working or period
            for start, end in calendar.one_off[-1:]:
                self.last_date = max(self.last_date, start if end >= MAX_VALUE else end)
        period, working = self.calendars[calendar]
        return -(-work // working) * period

    def add_task(self, task: TaskData) -> None:
        self.last_date = max(self.last_date, task.release)
        for mode in task.modes:
            work = mode.duration.high if isinstance(mode.duration, IntVarData) else mode.duration
            self.cover(task, self.stretched(work, mode.calendar))
        # Cutting out time could move a change of stock to time 0, or off it.
        if self.data.reservoirs:
            self.last_date = max(self.last_date, 1)

    def add_setups(self) -> None:
        """A task matters until the longest changeover that can follow it is done."""
        longest: dict[tuple[ResourceData, str | None], int] = {}  # by the family before
        for resource, setups in self.data.setups.items():
            for first, row in setups.pairs.items():
                self.cover(self.data.tasks[first], self.lengths[first] + max(row.values()))
            for (family, _), time in setups.table.times.items() if setups.table else ():
                longest[resource, family] = max(time, longest.get((resource, family), 0))

        def changeover(resource: ResourceData, family: str | None) -> int:
            table = self.data.setups[resource].table
            if table is None or family is None:
                return 0
            time = max(table.default, longest.get((resource, family), 0))
            return self.stretched(time, None if table.in_breaks else resource.calendar)

        for resource, setups in self.data.setups.items():
            initial = setups.table.initial if setups.table else None
            self.opening = max(self.opening, changeover(resource, initial))
        for task in self.data.tasks:
            for resource in {r for mode in task.modes for r in mode.uses if r in self.data.setups}:
                self.cover(task, self.lengths[task.index] + changeover(resource, task.family))

    def add_states(self) -> None:
        """A task matters until the longest changeover of its state is done."""
        for state, values in self.data.required_states.items():
            longest = max([state.default, *state.times.values()])
            for task in values:
                for each in leaves_of(task):  # a span ends with one of them
                    self.cover(each, self.lengths[each.index] + longest)

    def add_constraint(self, rule: rules.ConstraintData) -> None:
        if isinstance(rule, rules.LinearConstraint):
            self.add_inequality(rule.form, 1)
            if rule.op != "<=":
                self.add_inequality(rule.form, -1)
            if rule.op == "!=":
                self.add_irregular(rule.form)
        elif isinstance(rule, rules.Lag):
            calendar = rule.calendar
            self.cover(rule.first, self.stretched(rule.at_least or 0, calendar))
            self.cover(rule.second, self.stretched(-(rule.at_most or 0), calendar))
            self.far += self.stretched(max(0, rule.at_most or 0), calendar)
            self.far += self.stretched(max(0, -(rule.at_least or 0)), calendar)
        elif isinstance(rule, rules.AllDifferent):
            for item in rule.items:
                self.add_irregular(item)
        elif isinstance(rule, rules.Allowed):
            for place, item in enumerate(rule.items):
                self.add_irregular(item)
                if self.weigh(item):
                    self.far += max([abs(row[place]) for row in rule.rows], default=0)
        elif isinstance(rule, rules.AtLeast):
            self.last_date = max(self.last_date, rule.end)
        elif isinstance(rule, rules.PlugIn):
            self.regular = False
        elif not isinstance(rule, rules.LiteralConstraint | rules.SameOrder):
            raise AssertionError(f"it is not known how {rule} depends on time")

    def add_inequality(self, form: Linear, sign: int) -> None:
        """`sign * form <= 0`."""
        terms, constant = form.terms, sign * form.constant
        if (
            len(terms) == 2
            and terms[0][1] == -terms[1][1]
            and terms[0][0].task
            and terms[1][0].task
        ):
            early = terms[sign * terms[0][1] < 0][0]
            task = early.task
            assert task is not None
            if early is task.end:
                constant = max(0, constant) + self.lengths[task.index]
            # The end of a span lies at no known distance from its start.
            self.regular &= not (task.members and constant > 0)
            self.cover(task, constant)
            self.far += max(0, -constant)
        elif not self.falls(form, sign):
            self.last_date = max(self.last_date, constant)
            if len(terms) > 1 or terms[0][0].task is None:
                self.add_irregular(form)
        elif self.weigh(form):
            self.far += self.size(form)  # a deadline, up to which the objective may push


def leaves_of(task: TaskData) -> set[TaskData]:
    """The task itself, or all that a span covers."""
    found, waiting = {task}, [task]
    while waiting:
        new = [member for member in waiting.pop().members if member not in found]
        found.update(new)
        waiting += new
    return {each for each in found if not each.members}
