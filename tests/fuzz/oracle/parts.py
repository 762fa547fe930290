"""The reference model's calendars, tasks, resources, reservoirs and states."""

from dataclasses import dataclass, field
from functools import cache
from itertools import islice

from fuzz.oracle.algebra import Form, Node, form_of, largest


class Calendar:
    def __init__(self, breaks=(), period=None, holidays=()):
        self.breaks, self.period, self.holidays = breaks, period, holidays
        self.works, self.worked = cache(self.works), cache(self.worked)

    def worked(self, time):
        return sum(map(self.works, range(time)))

    def works(self, time):
        times = (
            [time] if self.period is None else [time % self.period + k for k in (0, self.period)]
        )
        return not any(a <= t < b for a, b in self.breaks for t in times) and not any(
            a <= time < b for a, b in self.holidays
        )


class Mode:
    """Its duration and amounts are integers or declared variables."""

    def __init__(self, duration, uses=None, startup=None, calendar=None):
        self.duration, self.startup = duration, startup
        self.uses = {used: amount for used, amount in (uses or {}).items() if largest(amount)}
        self.calendars = [*filter(None, [calendar, *(used.calendar for used in self.uses)])]
        self.works = cache(self.works)

    def works(self, time):
        return all(calendar.works(time) for calendar in self.calendars)

    def periods(self, start, duration, horizon):
        """When it works if started at `start`, or None if it cannot start then."""
        worked = [*islice(filter(self.works, range(start, horizon)), duration)]
        unbroken = min(duration, self.startup or duration)
        fits = len(worked) == duration and worked[:unbroken] == [*range(start, start + unbroken)]
        return worked if fits and start <= horizon else None


class Task:
    def __init__(self, model, name, modes, members=(), **given):
        self.model, self.name, self.modes, self.members = model, name, modes, members
        self.optional, self.family = given.get("optional", False), given.get("family")
        self.release, self.deadline = given.get("release", 0), given.get("deadline")
        self.due, self.weight = given.get("due"), given.get("weight", 1)
        self.start, self.end = (Form({Node(kind, task=self): 1}) for kind in ("start", "end"))
        self.present = Form({Node("present"): 1})
        self.chosen = [Form({Node("mode"): 1}) for _ in modes] if len(modes) > 1 else [self.present]
        self.nodes = [form.node for form in (self.start, self.end, self.present, *self.chosen)]

    def in_mode(self, index):
        return self.chosen[index]

    def by_mode(self, values):
        return sum(value * flag for value, flag in zip(values, self.chosen, strict=True))

    def runs_on(self, resource):
        return self.model.any_of(
            self.model.all_of([flag, form_of(mode.uses.get(resource, 0)) >= 1])
            for mode, flag in zip(self.modes, self.chosen, strict=True)
        )

    def latest(self, horizon):
        return horizon if self.deadline is None else min(horizon, self.deadline)


class Resource:
    def __init__(self, model, name, capacity, calendar, held, batch):
        self.model, self.name, self.calendar, self.held = model, name, calendar, held
        self.batch, self.is_sequenced = batch, False
        self.steps = capacity if isinstance(capacity, dict) else {0: capacity}
        self.has_setups, self.setups, self.table = False, {}, ({}, 0, None, True)

    def capacity_at(self, time):
        return self.steps[max(step for step in self.steps if step <= time)]

    def of_sequence(self, kind, *arguments):
        self.is_sequenced = True
        return self.model.derived(kind, self, *arguments)

    def before(self, first, second):
        return self.model.derived("before", self, first, second)

    def directly_before(self, first, second):
        return self.of_sequence("neighbours", first, second)

    def is_first(self, task):
        return self.of_sequence("neighbours", None, task)

    def is_last(self, task):
        return self.of_sequence("neighbours", task, None)

    def changeover_time(self):
        def time(first, second):
            return max(self.setups.get((first, second), 0), self.changeover(first, second))

        return self.of_sequence("tour", time)

    def changeover_cost(self, table, default=0):
        return self.of_sequence("tour", lambda *pair: self.look_up(table, default, *pair))

    def peak(self):
        return self.model.derived("peak", self)

    def at_least(self, amount, start, end):
        for time in range(start, end):
            if self.calendar is None or self.calendar.works(time):
                self.model.add(self.model.derived("load", self, time) >= amount)

    def setup_time(self, first, second, time):
        self.setups[first, second], self.held, self.has_setups = time, True, True

    def changeovers(self, times, default=0, initial=None, in_breaks=True):
        self.table, self.held, self.has_setups = (times, default, initial, in_breaks), True, True

    def changeover(self, first, second):
        return self.look_up(*self.table[:2], first, second)

    def look_up(self, table, default, first, second):
        """From the initial family, if `first` is None."""
        pair = self.table[2] if first is None else first.family, second.family
        return 0 if None in pair else table.get(pair, default * (pair[0] != pair[1]))

    def changeover_calendar(self):
        return None if self.table[3] else self.calendar


@dataclass
class Reservoir:
    name: str
    initial: int
    minimum: int
    maximum: int | None
    changes: list = field(default_factory=list)  # (time, amount)

    def produce(self, task, amount, at="end"):
        self.changes.append((getattr(task, at), form_of(amount)))

    def consume(self, task, amount, at="start"):
        self.changes.append((getattr(task, at), -form_of(amount)))


@dataclass
class State:
    name: str
    times: dict
    default: int
    values: dict = field(default_factory=dict)  # by task

    def require(self, task, value):
        self.values[task] = value

    def changeover(self, first, second):
        """None if they require the same value."""
        pair = self.values[first], self.values[second]
        return None if pair[0] == pair[1] else self.times.get(pair, self.default)
