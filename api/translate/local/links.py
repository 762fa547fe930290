"""The constraints that are precedences, lags, releases or deadlines, however they were spelt."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import product

from cadenza.model import definitions as defs
from cadenza.model.constraints import Lag
from cadenza.model.linear import Linear
from cadenza.model.tasks import TaskData
from cadenza.model.variables import Literal, variable_of
from cadenza.results.schedule import Schedule
from cadenza.search.local.curves import scaled, stretch_within, value_at
from cadenza.search.local.problem import ANY, Curve, Link, Peak, Point, Total
from cadenza.translate.local.declared import operands_of
from cadenza.translate.local.tasks import Tasks
from cadenza.translate.local.totals.functions import NO_FLOOR, Argument, Functions
from cadenza.translate.local.totals.sums import Unsupported

MOST_LINKS = 10_000  # for one constraint
MOST_INPUTS = 100  # variables from which the lag between two modes is worked out


class Links:
    def __init__(self, tasks: Tasks) -> None:
        self.tasks = tasks
        self.links: list[Link] = []

    def add_lag(self, lag: Lag) -> bool:
        """Whether it could be added."""
        first, second = self.tasks.point(lag.first.start), self.tasks.point(lag.second.start)
        if min(first, second) < 0:
            return False
        clock = self.tasks.clocks.clock(lag.calendar)
        pairs = self.mode_pairs(lag.first, lag.second, Linear((), 0), lag.only_if)
        for one, other, _ in pairs or ():
            if lag.at_least is not None:
                self.links.append(Link(first, second, lag.at_least, clock, one, other))
            if lag.at_most is not None:
                self.links.append(Link(second, first, -lag.at_most, clock, other, one))
        return pairs is not None

    def add(self, form: Linear, only_if: Sequence[Literal]) -> bool:
        """Whether `form <= 0` is a precedence, and could be added."""
        terms, tasks = form.terms, self.tasks
        if len(terms) == 2 and not only_if:
            (a, one), (b, other) = terms if terms[0][1] > 0 else terms[::-1]
            if one != -other:
                return False
            lag = -(-form.constant // one)
            if (source := tasks.point(a)) >= 0 and (target := tasks.point(b)) >= 0:
                self.links.append(Link(source, target, lag))
                return True
            return self.add_all(tasks.points(a, 1), tasks.points(b, -1), lag)
        times = {factor: var for var, factor in terms if var.task}
        rest = Linear(tuple([term for term in terms if not term[0].task]), form.constant)
        if times.keys() != {1, -1} or len(rest.terms) != len(terms) - 2:
            return False
        source, target = tasks.point(times[1]), tasks.point(times[-1])
        first, second = times[1].task, times[-1].task
        if first is None or second is None or min(source, target) < 0:
            return False
        pairs = self.mode_pairs(first, second, rest, only_if)
        self.links += [Link(source, target, lag, None, a, b) for a, b, lag in pairs or ()]
        return pairs is not None

    def add_all(
        self, sources: list[tuple[Point, int]], targets: list[tuple[Point, int]], lag: int
    ) -> bool:
        if not 0 < len(sources) * len(targets) <= max(MOST_LINKS, len(sources) + len(targets)):
            return False
        for source, before in sources:
            for target, after in targets:
                self.links.append(Link(source, target, lag + before - after))
        return True

    def mode_pairs(
        self, first: TaskData, second: TaskData, lag: Linear, only_if: Sequence[Literal]
    ) -> list[tuple[int, int, int]] | None:
        """The pairs of modes under which `only_if` holds, each with the value of the lag.

        None if those depend on more than the two tasks' choices.
        """
        numbers = self.tasks.numbers
        inputs = dict.fromkeys([*map(variable_of, only_if), *[var for var, _ in lag.terms]])
        pair, owners, derived = (numbers[first.index], numbers[second.index]), set(), []
        queue = list(inputs)
        for var in queue:
            if isinstance(var.definition, defs.Present | defs.InMode):
                owners.add(numbers[var.definition.task.index])
                continue
            forms = operands_of(var.definition)
            if not forms or len(queue) > MOST_INPUTS:
                return None
            derived.append(var)
            new = {own: None for form in forms for own, _ in form.terms if own not in inputs}
            inputs |= new
            queue += new
        if owners and (pair[0] == pair[1] or not owners <= {*pair}):
            return None
        derived.sort(key=lambda var: var.index)
        sides = [range(len(self.tasks.ways[own])) if own in owners else [ANY] for own in pair]
        pairs = []
        for one, other in product(*sides):
            values = defaultdict(int, {first.present.index: 1, second.present.index: 1})
            for number, choice in zip(pair, (one, other), strict=True):
                task, mode = self.tasks.ways[number][choice]
                values[task.present.index] = values[task.in_mode[mode].index] = 1
            schedule = Schedule((), values)
            for var in derived:
                values[var.index] = schedule.derive(var.definition) or 0
            if all(map(schedule.truth, only_if)):
                pairs.append((one, other, schedule.total(lag)))
        return pairs

    def absorb(self, budget: Total, functions: Functions) -> bool:
        """Whether windows or links could take the place of the budget."""
        with suppress(Unsupported):
            argument, horizon = Argument(budget, frozenset()), self.tasks.horizon
            if budget.peaks:
                return self.absorb_peak(functions.of_peak(argument))
            subject, curve, absent = functions.of_time(argument)
            if (absent or 0) > 0 and any(self.tasks.tasks[own >> 1].optional for own in subject):
                return False
            if len(subject) == 1:
                return self.keep_within(subject[0], curve, 0)
            if (allowed := stretch_within(curve, -horizon, horizon)) is not None:
                (first, second), (least, most) = subject, allowed
                if -horizon < least < -self.all_work or self.all_work < most < horizon:
                    return False  # a maximum lag that hardly binds would change the search
                self.links += [Link(first, second, least)] * (least > -horizon)
                self.links += [Link(second, first, -most)] * (most < horizon)
                return True
        return False

    def absorb_peak(self, peak: Peak) -> bool:
        allowed = stretch_within(peak.curve, peak.floor, -NO_FLOOR)
        may_be_empty = all(self.tasks.tasks[point >> 1].optional for point, _ in peak.members)
        if not allowed or allowed[0] > peak.floor:
            return False
        if may_be_empty and value_at(peak.curve, peak.empty) > 0:
            return False
        return all(self.keep_within(point, curve, allowed[1]) for point, curve in peak.members)

    def keep_within(self, point: Point, curve: Curve, limit: int) -> bool:
        allowed = stretch_within(scaled(curve, 1, -limit), 0, self.tasks.horizon)
        return allowed is not None and self.tasks.narrow(point, *allowed)

    @cached_property
    def all_work(self) -> int:
        return sum([max([mode.duration for mode in task.modes]) for task in self.tasks.tasks])

    @cached_property
    def sure_successors(self) -> dict[int, list[int]]:
        """By task: mandatory tasks that start no sooner than it ends, and end later."""
        tasks, later = self.tasks.tasks, defaultdict(list)
        for source, target, lag, clock, source_mode, target_mode in self.links:
            if source & 1 and not (clock or target & 1) and source_mode == target_mode == ANY:
                task = tasks[target >> 1]
                takes_time = lag > 0 or (lag == 0 and all([m.duration for m in task.modes]))  # noqa: C419
                if takes_time and not task.optional:
                    later[source >> 1].append(target >> 1)
        return later

    def last_of(self, tasks: Sequence[int]) -> Sequence[int]:
        """Those that may be the last to end."""
        group, later = set(tasks), self.sure_successors
        return [task for task in tasks if group.isdisjoint(later.get(task, ()))] or tasks

    def first_of(self, tasks: Sequence[int]) -> Sequence[int]:
        sure = [task for task in tasks if not self.tasks.tasks[task].optional]
        followers = {own for task in sure for own in self.sure_successors.get(task, ())}
        return [task for task in tasks if task not in followers] or tasks
