from collections import Counter
from itertools import combinations, product
from random import Random

import pytest

from cadenza.constraints.grouping import campaigns
from cadenza.constraints.grouping.campaigns import post_campaigns
from cadenza.constraints.grouping.compatibility import post_compatibility
from cadenza.constraints.grouping.member import Member
from cadenza.constraints.sequence.changeovers import Changeovers, FamilyTable
from cadenza.constraints.sequence.detours import least_gaps
from cadenza.kernel.literals import INFINITY
from support.engine.intervals import FORMS, Bench


def table_of(times, default=0, initial=0):
    kinds = [(kind, 0) for kind in range(4)]
    return Changeovers(kinds, FamilyTable(4, default, times), FamilyTable(1, 0, {}), initial)


def post(bench, members, table, batched):
    kinds, durations = [m.kind for m in members], [m.interval.duration for m in members]
    post_compatibility(bench.engine, members, table, least_gaps(table, kinds, durations), batched)


class Group:
    def __init__(self, rng, batched, forms, spread):
        self.bench, self.batched, self.capacity = Bench(), batched, rng.randint(2, 3)
        pairs = [(a, b) for a, b in product((1, 2, 3), repeat=2) if batched or a != b]
        self.times = {pair: rng.choice([0, 1, 2, 5]) for pair in pairs if rng.random() < 0.5}
        self.table = table_of(self.times, 0, rng.choice([0, 1]) * batched)
        self.members = []
        for _ in range(rng.randint(2, 4)):
            own = self.bench.draw(rng, forms, spread, 4, 1)
            longest = own.duration if own.start[0] == own.end[0] else INFINITY
            kind = rng.choice([int(not batched), 1, 1, 2, 3])
            self.members.append(Member(own, kind, own.duration, longest, rng.randint(1, 2)))

    def is_kept(self, spans):
        done = [(*span, own.kind) for span, own in zip(spans, self.members, strict=True) if span]
        for a, b in combinations(done, 2):
            if a[0] < b[1] and b[0] < a[1] and (a != b if self.batched else a[2] != b[2]):
                return False
        for start, _, kind in done:
            end, before = max(
                (a[1:] for a in done if a[1] <= start), default=(0, self.table.initial)
            )
            if start - end < self.times.get((before, kind), 0):
                return False
        return True

    def is_kept_and_fits(self, spans):
        load = Counter()
        for span, member in zip(spans, self.members, strict=True):
            load.update(dict.fromkeys(range(*span) if span else (), member.width))
        return self.is_kept(spans) and max([0, *load.values()]) <= self.capacity


@pytest.mark.parametrize("batched", [False, True])
@pytest.mark.parametrize("forms", [FORMS[:1], FORMS])
def test_inferences_and_explanations_agree_with_enumeration(batched, forms):
    rng, explained = Random(1), 0
    for _ in range(80):
        group = Group(rng, batched, forms, 6)
        audit = group.bench.audited(group.is_kept)
        post(group.bench, group.members, group.table, batched)
        explained += audit.run(rng, 4)
    assert explained > 300


@pytest.mark.parametrize(("batched", "levels"), [(False, 64), (True, 64), (True, 1)])
def test_the_bound_refutes_no_schedule(batched, levels, monkeypatch):
    monkeypatch.setattr(campaigns, "MOST_LEVELS", levels)
    rng, explained = Random(2), 0
    for _ in range(60):
        group = Group(rng, batched, FORMS[:3], 2)
        audit = group.bench.audited(group.is_kept_and_fits)
        audit.relaxed, capacities = True, {own.kind: group.capacity for own in group.members}
        post_campaigns(group.bench.engine, group.members, capacities, group.table, None, batched)
        explained += audit.run(rng, 4)
    assert explained > 40


@pytest.mark.parametrize("unit", [1, 1000])
@pytest.mark.parametrize(
    ("batched", "least"),
    [(True, (9 + 5 + 2) + 4 + 3), (False, -(-(9 + 8 + 5 + 5 + 2) // 2) + 4 + 3)],
)
def test_the_bound_counts_batches_and_changeovers(batched, least, unit):
    def fits(end):
        bench, jobs = Bench(), [(1, 9), (1, 8), (1, 5), (1, 5), (1, 2), (2, 4)]
        members = [
            Member(bench.fixed_length(0, end - d * unit, d * unit), kind, width=1)
            for kind, d in jobs
        ]
        post_campaigns(bench.engine, members, {1: 2, 2: 2}, table_of({}, 3 * unit), None, batched)
        return bench.engine.propagate()

    assert fits(least * unit) and not fits((least - 1) * unit)


@pytest.mark.parametrize("batched", [False, True])
@pytest.mark.parametrize("unit", [1, 1000])
def test_a_dive_never_fails_and_its_work_ignores_the_unit(batched, unit):
    rng, bench = Random(0), Bench()
    members = []
    for _ in range(80):
        length = unit * rng.choice([10, 20, 30])
        own = bench.fixed_length(unit * rng.randint(0, 500), 10**5 * unit, length)
        members.append(Member(own, rng.randint(1, 3), length, length))
    post(bench, members, table_of({(1, 2): 7 * unit}, 4 * unit), batched)
    starts = bench.dive([member.interval for member in members])
    assert len(set(starts)) < 60 and bench.store.work < 150_000
