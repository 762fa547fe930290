"""Small projects with calendars and lags, and all of their schedules by enumeration."""

from collections import Counter
from functools import cache, partial
from itertools import count, islice, product
from typing import NamedTuple

from cadenza import Calendar, Mode, Model


def paper_project(capacity=3, third_is_held=False):
    """Example 2 of Kreter, Schutt and Stuckey."""
    m, five_days, six_days = Model(horizon=10), Calendar([(5, 7)]), Calendar([(6, 7)])
    first = m.resource("R1", capacity, held_in_breaks=True)
    second = m.resource("R2", capacity, calendar=five_days)
    third = m.resource("R3", capacity, calendar=six_days, held_in_breaks=third_is_held)
    m.task("0", 0, deadline=0)
    m.task("1", 3, {first: 2, second: 1, third: 1}, startup=1)
    m.task("2", 1, {third: 3})
    m.task("3", 3, {first: 1, second: 1, third: 1}, startup=1)
    m.task("4", 2, {first: 1, second: 1, third: 1})
    m.task("5", 0)
    for calendar, lags in [
        (None, [(0, 1, 0), (0, 3, 0), (5, 0, -10)]),
        (five_days, [(1, 2, 3), (3, 4, 3), (4, 3, -3), (4, 5, 2)]),
        (six_days, [(2, 1, -7), (2, 5, 1)]),
    ]:
        for i, j, lag in lags:
            m.lag(m.tasks[i], m.tasks[j], lag, calendar=calendar)
    m.minimize(m.makespan())
    return m


class Placed(NamedTuple):
    start: int
    end: int
    mode: Mode
    work: list[int]


@cache
def worked(calendar, time):
    return time if calendar is None else calendar.working_time(time)


def placements(task, latest):
    """Every way to place a task that its calendar allows; None leaves it out."""
    found = [None] * task.optional
    for mode, start in product(task.modes, range(latest + 1)):
        times = (t for t in count(start) if worked(mode.calendar, t + 1) > worked(mode.calendar, t))
        work, startup = list(islice(times, mode.duration)), mode.startup or mode.duration
        end = work[-1] + 1 if work else start
        if work[:startup] == list(range(start, start + startup)) and end <= latest:
            found.append(Placed(start, end, mode, work))
    return found


def fits(resource, *placed):
    load = Counter()
    for own in filter(None, placed):
        periods = range(own.start, own.end) if resource.held_in_breaks else own.work
        load.update(dict.fromkeys(periods, own.mode.uses.get(resource, 0)))
    return max(load.values(), default=0) <= resource.capacity


def random_calendar(rng):
    begin = rng.randint(0, 8)
    once, weekly = [(begin, begin + rng.randint(1, 2))], [(rng.randint(3, 4), 5)]
    return rng.choice([Calendar(once), Calendar(weekly, 5), Calendar(weekly, 5, once)])


class RandomProject:
    """A model, and in `rules` each of its rules by name: the tasks it reads, and a test of them.

    With `choices` it has modes and optional tasks.
    """

    def __init__(self, rng, size=3, horizon=10, choices=False, capacities=(1, 2)):
        self.model = m = Model(horizon)
        self.rng, self.rules = rng, {}
        self.calendars = [None, None, random_calendar(rng), random_calendar(rng)]
        for k in range(rng.randint(1, 3)):
            calendar, held = rng.choice(self.calendars), rng.random() < 0.4
            m.resource(f"R{k}", rng.choice(capacities), calendar=calendar, held_in_breaks=held)
        for k in range(size):
            self.add_task(f"T{k}", choices)
        for k in range(rng.randint(1, size + 1)):
            self.add_link(f"link {k}", *rng.sample(list(m.tasks), 2))
        for r in m.resources:
            self.rules[f"{r.name} has capacity {r.capacity}"] = list(m.tasks), partial(fits, r)
        self.rules[f"every task ends by the horizon {horizon}"] = (
            list(m.tasks),
            lambda *placed: all(own.end <= horizon for own in placed if own),
        )
        m.minimize(m.makespan())

    def mode(self):
        rng = self.rng
        uses = {r: rng.randint(1, r.capacity) for r in self.model.resources if rng.random() < 0.7}
        return Mode(rng.choice([0, 1, 1, 2, 2, 3, 3]), uses, rng.choice([None, 1, 1, 2]))

    def add_task(self, name, choices):
        rng = self.rng
        release = rng.randint(1, 4) if rng.random() < 0.25 else 0
        deadline = rng.randint(3, 9) if rng.random() < 0.25 else None
        modes = [self.mode() for _ in range(1 + (choices and rng.random() < 0.3))]
        optional = choices and rng.random() < 0.3
        task = self.model.task(
            name, modes=modes, release=release, deadline=deadline, optional=optional
        )
        if release:
            self.rule(f"{name} waits for its release {release}", lambda a: a.start >= release, task)
        if deadline:
            self.rule(f"{name} ends by its deadline {deadline}", lambda a: a.end <= deadline, task)

    def add_link(self, name, first, second):
        rng = self.rng
        if rng.random() < 0.3:
            self.model.add(first.end <= second.start, name=name)
            self.rule(name, lambda a, b: a.end <= b.start, first, second)
            return
        calendar, low = rng.choice(self.calendars), rng.randint(-4, 3)
        high = rng.choice([None, low + rng.randint(0, 3)])
        self.model.lag(first, second, low, high, calendar, name=name)

        def holds(a, b):
            lag = worked(calendar, b.start) - worked(calendar, a.start)
            return low <= lag and (high is None or lag <= high)

        self.rule(name, holds, first, second)

    def rule(self, name, holds, *tasks):
        self.rules[name] = tasks, lambda *placed: not all(placed) or holds(*placed)

    def schedules(self, names=None, latest=None):
        """Each a dict of `Placed` or None by task, under the named rules or else all."""
        rules = [self.rules[name] for name in (self.rules if names is None else names)]
        options = {t: placements(t, latest or self.model.horizon) for t in self.model.tasks}

        def extend(schedule, task, *rest):
            for placed in options[task]:
                longer = {**schedule, task: placed}
                if all(holds(*map(longer.get, tasks)) for tasks, holds in rules if task in tasks):
                    yield from extend(longer, *rest) if rest else [longer]

        return extend({}, *options)

    def optimum(self):
        return min(map(makespan, self.schedules()), default=None)


def makespan(schedule):
    return max((placed.end for placed in schedule.values() if placed), default=0)
