"""Batch resources and states: who belongs to each, and the rules that keep their kinds apart."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations

from cadenza.constraints.activity import Activity
from cadenza.constraints.grouping.campaigns import post_campaigns
from cadenza.constraints.grouping.compatibility import post_compatibility
from cadenza.constraints.grouping.member import Member
from cadenza.constraints.intervals import Interval
from cadenza.constraints.sequence.changeovers import Changeovers, FamilyTable
from cadenza.constraints.sequence.detours import least_gaps
from cadenza.kernel.literals import INFINITY, TRUE
from cadenza.model.resources import ResourceData
from cadenza.model.setups import Setups
from cadenza.model.states import StateData, StateValue
from cadenza.model.tasks import ModeData, TaskData, longest, shortest
from cadenza.search.problem import BATCHES, STATES, Usage
from cadenza.translate.builder import summed
from cadenza.translate.relaxation import BATCH, EXISTENCE, STATE
from cadenza.translate.resources.amounts import amount_var, is_waived, least_use, users_of
from cadenza.translate.resources.pools import shared_clock
from cadenza.translate.resources.sharing import is_unary
from cadenza.translate.sequences.changeovers import needs
from cadenza.translate.sequences.machines import NO_TABLE, machine
from cadenza.translate.translation import Translation

PAIRED_MEMBERS, PAIRS = 40, 10_000  # of one batch resource or state, and on all of them


def declare_groups(t: Translation) -> None:
    """Make their usages, with the variables that those need, which belong to a solution."""
    for resource in t.data.resources:
        batched = resource.batch and (BATCH, resource) not in t.waived
        if batched and users_of(t, resource) and not is_unary(t, resource):
            t.problem.usages.append(batch_usage(t, resource))
    for state, required in t.data.required_states.items():
        if (STATE, state) not in t.waived and len({*required.values()}) > 1:
            t.problem.usages.append(state_usage(t, state, required))


def batch_usage(t: Translation, resource: ResourceData) -> Usage:
    """A user whose amount may be 0 gets an activity for the case that it is not."""
    users, tasks = [], []
    for member, demand in users_of(t, resource):
        t.store.spend(200)
        task, mode = t.data.tasks[t.problem.owners[member]], t.modes[member]
        if demand == 0:
            amount = amount_var(t, mode, resource)
            own, some = t.problem.orders.activities[member], t.holds({amount: -1}, 1, "<=")
            member = added(t, own._replace(presence=t.all_of([own.presence, some])), task, mode)
        users.append((member, max(1, demand)))
        tasks.append(task)
    setups = t.data.setups.get(resource, Setups())
    line = machine(Setups(setups.table or NO_TABLE), tasks, t.clock(resource.calendar))
    capacity = sum(demand for _, demand in users) if is_waived(t, resource) else resource.capacity
    kinds, ends = [line.kinds[task] for task in tasks], ends_of(t, users)
    return Usage(capacity, users, False, (), line.changeovers, kinds, ends, grouping=BATCHES)


def state_usage(t: Translation, state: StateData, required: Mapping[TaskData, StateValue]) -> Usage:
    kind_of = {value: kind for kind, value in enumerate(dict.fromkeys(required.values()), 1)}
    listed = {
        (kind_of[before], kind_of[after]): time
        for (before, after), time in state.times.items()
        if before in kind_of and after in kind_of
    }
    count = len(kind_of) + 1
    by_value, nothing = FamilyTable(count, state.default, listed), FamilyTable(1, 0, {})
    table = Changeovers([(kind, 0) for kind in range(count)], by_value, nothing)
    tasks = [
        task
        for task in required
        if (EXISTENCE, task) not in t.waived and (task.members or any(map(longest, task.modes)))
    ]
    users = [(activity_for(t, task), 1) for task in tasks]
    kinds = [kind_of[required[task]] for task in tasks]
    return Usage(len(users), users, False, (), table, kinds, ends_of(t, users), grouping=STATES)


def activity_for(t: Translation, task: TaskData) -> int:
    """The task in whichever mode, if it takes time."""
    t.store.spend(200)
    if len(task.modes) == 1 and (task, 0) in t.activity_of:
        return t.activity_of[task, 0]
    start, end, flag = t.view(task.start), t.view(task.end), t.flag(task.present)
    least = min(shortest(mode) for own in task.members or (task,) for mode in own.modes)
    if least == 0:
        flag = t.holds(*summed([(start, 1), (end, -1)], 1), "<=", [flag])
    own = Activity(start[0], max(1, least), flag, end=-1 if end[0] == start[0] else end[0])
    return added(t, own, task, task.modes[0])


def added(t: Translation, activity: Activity, task: TaskData, mode: ModeData) -> int:
    t.problem.orders.activities.append(activity)
    t.problem.owners.append(task.index)
    t.modes.append(mode)
    return len(t.modes) - 1


def ends_of(t: Translation, users: Sequence[tuple[int, int]]) -> list[int]:
    activities, tasks, owners = t.problem.orders.activities, t.data.tasks, t.problem.owners
    return [
        t.view(tasks[owners[a]].end)[0] if activities[a].calendar else activities[a].end
        for a, _ in users
    ]


def post_groups(t: Translation, lean: bool, paired: bool) -> None:
    usages = [usage for usage in t.problem.usages if usage.grouping and usage.users]
    sizes = [len(usage.users) for usage in usages if len(usage.users) <= PAIRED_MEMBERS]
    paired = paired and not lean and sum(size * size // 2 for size in sizes) <= PAIRS
    for usage in usages:
        t.store.spend(500 * len(usage.users))
        group = Group(t, usage)
        post_compatibility(t.engine, group.members, group.direct, group.least, group.batched)
        if not lean:
            group.post_bounds()
        if paired and len(usage.users) <= PAIRED_MEMBERS:
            group.post_pairs()


class Group:
    """The users of one batch resource or state, known by their place among them."""

    def __init__(self, t: Translation, usage: Usage) -> None:
        assert usage.changeovers is not None
        self.t, self.usage, self.direct = t, usage, usage.changeovers
        self.batched = usage.grouping == BATCHES
        self.tasks = [t.data.tasks[t.problem.owners[member]] for member, _ in usage.users]
        self.modes = [t.modes[member] for member, _ in usage.users]
        # Lengths in working time can be compared only on one calendar.
        alike = len({t.clock(mode.calendar) for mode in self.modes}) == 1
        self.members = []
        for (member, demand), kind, end in zip(usage.users, usage.kinds, usage.ends, strict=True):
            own = t.problem.orders.activities[member]
            last = (own.start, own.duration) if end < 0 else (end, 0)
            interval = Interval((own.start, 0), last, own.duration, own.presence)
            most = longest(t.modes[member]) if alike or own.calendar is None else INFINITY
            self.members.append(Member(interval, kind, own.duration, most, demand))
        durations = [member.interval.duration for member in self.members]
        self.least = least_gaps(self.direct, usage.kinds, durations)

    def post_bounds(self) -> None:
        """In the time that the changeovers count, and in working time if that is another."""
        t, members, modes = self.t, self.members, self.modes
        capacities = dict.fromkeys(self.usage.kinds, self.usage.capacity)
        if not self.batched:
            members, capacities = self.on_bottlenecks()
            modes = [mode for task in self.tasks for mode in task.modes]
        clock = shared_clock(t, modes)
        if clock is None or self.direct.longest:
            post_campaigns(
                t.engine, members, capacities, self.direct, self.direct.clock, self.batched
            )
        if clock is not None and not (self.direct.longest and clock is self.direct.clock):
            post_campaigns(t.engine, members, capacities, None, clock, self.batched)

    def on_bottlenecks(self) -> tuple[list[Member], dict[int, int]]:
        """The demands and the capacity of the resource that the tasks of each kind keep busiest."""

        def demand(task: TaskData, resource: ResourceData) -> int:
            return min(
                least_use(mode, resource) if resource in mode.uses else 0 for mode in task.modes
            )

        energies: dict[int, Counter[ResourceData]] = defaultdict(Counter)
        for task, member in zip(self.tasks, self.members, strict=True):
            for resource in task.modes[0].uses:
                if resource in self.t.users and resource.capacity:
                    energy = demand(task, resource) * member.interval.duration
                    energies[member.kind][resource] += energy
        busiest = {
            kind: max(own, key=lambda resource: own[resource] / resource.capacity)
            for kind, own in energies.items()
        }
        members = [
            own._replace(width=demand(task, busiest[own.kind]) if own.kind in busiest else 0)
            for task, own in zip(self.tasks, self.members, strict=True)
        ]
        kinds = self.usage.kinds
        return members, {kind: busiest[kind].capacity if kind in busiest else 1 for kind in kinds}

    def post_pairs(self) -> None:
        """Two members go one after the other, or share a batch if they can."""
        t, capacity = self.t, self.usage.capacity
        sharers: list[list[tuple[tuple[int, int], int]]] = [[] for _ in self.members]
        for (i, a), (k, b) in combinations(enumerate(self.members), 2):
            t.store.spend(400)
            if a.interval.start == b.interval.start or (a.kind == b.kind and not self.batched):
                continue
            as_long = max(a.shortest, b.shortest) <= min(a.longest, b.longest)
            if a.kind == b.kind and as_long and a.width + b.width <= capacity:
                ahead, behind, together = self.three_ways(a.interval, b.interval)
                sharers[i].append(((together, 0), b.width))
                sharers[k].append(((together, 0), a.width))
            else:
                flags = t.problem.orders.matrix([self.usage.users[i][0], self.usage.users[k][0]])
                ahead, behind = flags[0][1], flags[1][0]
            self.separate(a, b, ahead)
            self.separate(b, a, behind)
        for member, own in zip(self.members, sharers, strict=True):
            if own:
                t.at_most(*summed(own, member.width - capacity))

    def three_ways(self, a: Interval, b: Interval) -> tuple[int, int, int]:
        t = self.t
        ahead, behind, together = flags = [t.new_flag() for _ in range(3)]
        t.clause([*flags, a.presence ^ 1, b.presence ^ 1])
        t.at_most_one(flags)
        for flag in flags:
            for presence in {a.presence, b.presence} - {TRUE}:
                t.clause([flag ^ 1, presence])
        for one, other in (a, b), (b, a):
            t.network.add_edge(
                one.end[0], other.start[0], one.end[1], ahead if one is a else behind
            )
            t.network.add_edge(one.start[0], other.start[0], 0, together)
            if one.end[0] != one.start[0] or other.end[0] != other.start[0]:
                t.network.add_edge(one.end[0], other.end[0], one.end[1] - other.end[1], together)
        return ahead, behind, together

    def separate(self, a: Member, b: Member, guard: int) -> None:
        """The least changeover, for a guard that already puts one after the other."""
        (end, offset), start = a.interval.end, b.interval.start[0]
        time, work = needs(self.least, a.kind, b.kind)
        if time > work:
            self.t.network.add_edge(end, start, offset + time, guard)
        if work:
            self.t.network.add_edge(end, start, work, guard, self.least.clock, offset)
