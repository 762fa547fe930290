"""The rules that keep the kinds apart, and the bounds that count batches and changes of state."""

from __future__ import annotations

from collections import Counter, defaultdict
from itertools import combinations

from cadenza.constraints.grouping.campaigns import post_campaigns
from cadenza.constraints.grouping.compatibility import post_compatibility
from cadenza.constraints.grouping.member import Member
from cadenza.constraints.intervals import Interval
from cadenza.constraints.sequence.detours import least_gaps
from cadenza.kernel.literals import INFINITY, TRUE
from cadenza.model.resources import ResourceData
from cadenza.model.tasks import TaskData, longest, shortest
from cadenza.search.problem import BATCHES, Usage
from cadenza.translate.builder import summed
from cadenza.translate.resources.amounts import least_use
from cadenza.translate.resources.groups.members import is_batched
from cadenza.translate.resources.pools import Pool, pools_of, shared_clock
from cadenza.translate.resources.workloads import end_of
from cadenza.translate.sequences.changeovers import needs
from cadenza.translate.translation import Translation

PAIRED_MEMBERS, PAIRS = 40, 10_000  # of one batch resource or state, and on all of them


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
    if not lean and sum(usage.grouping == BATCHES for usage in usages) > 1:
        for pool in pools_of(t):
            if len(pool.resources) > 1 and all(is_batched(t, own) for own in pool.resources):
                post_pooled_batches(t, pool)


def post_pooled_batches(t: Translation, pool: Pool) -> None:
    """Batch resources between which tasks choose must together have time for all the batches."""
    kinds: dict[str | None, int] = {}
    members = []
    for task, ways in pool.ways.items():
        if all(way.energy for way in ways):
            least, start = min(shortest(way.mode) for way in ways), t.view(task.start)
            interval = Interval(start, end_of(t, task, None), least, t.flag(task.present))
            widths = [
                least_use(way.mode, own)
                for way in ways
                for own in pool.resources
                if own in way.mode.uses
            ]
            kind = kinds.setdefault(task.family, len(kinds))
            members.append(Member(interval, kind, width=min(filter(None, widths))))
    capacities = dict.fromkeys(kinds.values(), max(own.capacity for own in pool.resources))
    if members:
        post_campaigns(t.engine, members, capacities, None, pool.clock, True, len(pool.resources))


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
                activities = [self.usage.users[place][0] for place in (i, k)]
                (_, ahead), (behind, _) = t.problem.orders.matrix(activities)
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
