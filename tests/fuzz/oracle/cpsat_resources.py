"""The reference model's resources, states and reservoirs in CP-SAT's terms."""

from functools import cache
from itertools import combinations, permutations
from typing import NamedTuple

from fuzz.oracle.algebra import largest
from fuzz.oracle.cpsat_logic import Logic


class User(NamedTuple):
    task: object
    mode: object
    flag: object
    interval: object
    amount: object


class Resources(Logic):
    def __init__(self, model, horizon):
        super().__init__(model, horizon)
        self.users = {resource: [] for resource in model.resources}
        for method in "lasts", "on", "arcs", "covers":
            setattr(self, method, cache(getattr(self, method)))

    def tasks_on(self, resource):
        return [*dict.fromkeys(user.task for user in self.users[resource])]

    def lasts(self, task):
        return self.flag(self.total(task.end - task.start) > 0)

    def on(self, resource, task):
        users = [user for user in self.users[resource] if user.task is task]
        taken = sum(self.if_all([user.flag], self.total(user.amount)) for user in users)
        return self.both([self.flag(taken > 0), self.lasts(task)])

    def add_capacity(self, resource):
        """One cumulative for each set of users that work together, binding only at those times."""
        users, times = self.users[resource], {}
        for time in range(self.horizon):
            busy = tuple(k for k, own in enumerate(users) if resource.held or own.mode.works(time))
            times.setdefault(busy, []).append(time)
        steps = [*resource.steps.values()]
        peak = self.total(max(steps) if len(steps) > 1 else steps[0])
        for busy, moments in times.items():
            intervals = [users[k].interval for k in busy]
            demands = [self.total(users[k].amount) for k in busy]
            spare = sum(largest(users[k].amount) for k in busy) if len(times) > 1 else 0
            for time in moments:
                if closed := spare + (peak - resource.capacity_at(time) if len(steps) > 1 else 0):
                    intervals.append(self.cp.new_fixed_size_interval_var(time, 1, ""))
                    demands.append(closed)
            self.cp.add_cumulative(intervals, demands, peak + spare)

    def covers(self, task, time):
        """`time` is a period, or a task whose start is meant."""
        time = time if isinstance(time, int) else time.start
        has_begun = self.flag(self.total(task.start - time) <= 0)
        return self.both([has_begun, self.flag(self.total(task.end - time) > 0)])

    def load(self, resource, time):
        return sum(
            self.if_all([user.flag, self.covers(user.task, time)], self.total(user.amount))
            for user in self.users[resource]
            if resource.held or user.mode.works(time)
        )

    def peak(self, resource):
        """Without pauses, the load rises only where a task starts."""
        pauses = not resource.held and any(user.mode.calendars for user in self.users[resource])
        times, peak = range(self.horizon) if pauses else self.tasks_on(resource), self.integer()
        self.cp.add_max_equality(peak, [0, *(self.load(resource, time) for time in times)])
        return peak

    def together(self, a, b):
        return self.flag(self.total(a.start - b.start) == 0)

    def apart(self, a, b):
        return [self.flag(self.total(x.end - y.start) <= 0) for x, y in ((a, b), (b, a))]

    def add_batches(self, resource):
        for a, b in combinations(self.tasks_on(resource), 2):
            ways = [~self.on(resource, a), ~self.on(resource, b), *self.apart(a, b)]
            if a.family == b.family:
                same_end = self.flag(self.total(a.end - b.end) == 0)
                ways.append(self.both([self.together(a, b), same_end]))
            self.cp.add_bool_or(ways)

    def arcs(self, resource):
        """The literals of a circuit through None and the occupants. One task stands for a batch."""
        tasks, leads = self.tasks_on(resource), {}
        for place, task in enumerate(tasks):
            mates = tasks[:place] if resource.batch else ()
            joins = [self.both([self.on(resource, t), self.together(t, task)]) for t in mates]
            leads[task] = self.both([self.on(resource, task), *(~flag for flag in joins)])
        arcs = {pair: self.cp.new_bool_var("") for pair in permutations([None, *tasks], 2)}
        for a, b in permutations(tasks, 2):
            self.cp.add(self.total(b.start - a.start) > 0).only_enforce_if(arcs[a, b])
        node = {task: k for k, task in enumerate([None, *tasks])}
        loops = [(node[task], node[task], ~flag) for task, flag in leads.items()]
        loops.append((0, 0, self.both([~flag for flag in leads.values()])))
        self.cp.add_circuit([*loops, *((node[a], node[b], arc) for (a, b), arc in arcs.items())])
        return arcs

    def add_setups(self, resource):
        calendar, tasks = resource.changeover_calendar(), self.tasks_on(resource)
        starts = {task: self.worked(task.start, calendar) for task in tasks}
        ends = {None: 0} | {task: self.worked(task.end, calendar) for task in tasks}
        for (a, b), arc in self.arcs(resource).items():
            if b is not None:
                gap = self.total(b.start - a.end if a else b.start)
                self.cp.add(gap >= resource.setups.get((a, b), 0)).only_enforce_if(arc)
                self.cp.add(starts[b] - ends[a] >= resource.changeover(a, b)).only_enforce_if(arc)

    def add_state(self, state):
        for a, b in permutations(state.values, 2):
            if (needed := state.changeover(a, b)) is None:
                continue
            ways = [~self.lasts(a), ~self.lasts(b), self.flag(self.total(b.end - a.start) <= 0)]
            ways.append(self.flag(self.total(b.start - a.end) >= needed))
            for c in state.values if needed else ():
                is_later = self.flag(self.total(c.end - a.end) > 0)
                is_over = self.flag(self.total(c.end - b.start) <= 0)
                ways.append(self.both([self.lasts(c), is_later, is_over]))
            self.cp.add_bool_or(ways)

    def add_reservoir(self, reservoir):
        for now in [0, *(self.total(time) for time, _ in reservoir.changes)]:
            level = reservoir.initial + sum(
                self.if_all([self.flag(self.total(time) <= now), *self.there(time)], self.total(n))
                for time, n in reservoir.changes
            )
            self.cp.add(level >= reservoir.minimum)
            if reservoir.maximum is not None:
                self.cp.add(level <= reservoir.maximum)
