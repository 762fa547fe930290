from itertools import pairwise, product
from random import Random

import pytest

from cadenza.constraints.sequence import detours
from cadenza.constraints.sequence.changeovers import Changeovers, FamilyTable
from cadenza.constraints.sequence.detours import least_gaps
from cadenza.constraints.sequence.neighbours import post_neighbours
from cadenza.constraints.temporal.working_time import WorkingTime
from support.engine.intervals import FORMS, Bench

NOTHING = FamilyTable(1, 0, {})


def by_family(count, default, times, initial=0):
    kinds = [(family, 0) for family in range(count)]
    return Changeovers(kinds, FamilyTable(count, default, times), NOTHING, initial)


def post(bench, intervals, kinds, table):
    least = least_gaps(table, kinds, [interval.duration for interval in intervals])
    post_neighbours(bench.engine, intervals, kinds, table, least)


def random_machine(rng, forms, breaks):
    bench, clock = Bench(), WorkingTime(5, [(3, 4)], []) if breaks else None
    listed, paired = (
        {
            pair: rng.choice([0, 1, 2, 5])
            for pair in product((1, 2, 3), repeat=2)
            if rng.random() < p
        }
        for p in (0.7, 0.2)
    )
    initial = rng.choice([0, 0, 1])
    tables = FamilyTable(4, 1, listed), FamilyTable(4, 0, paired)
    table = Changeovers([(k, k) for k in range(4)], *tables, initial, clock)
    intervals = [bench.draw(rng, forms, 9, 4, 1) for _ in range(rng.randint(2, 4))]
    kinds = [rng.choice([0, 1, 1, 2, 2, 3]) for _ in intervals]

    def worked(first, last):
        return sum(not breaks or time % 5 != 3 for time in range(first, last))

    def fits(end, a, start, b):
        work = listed.get((a, b), int(a != b and a * b > 0))
        return start - end >= paired.get((a, b), 0) and worked(end, start) >= work

    def accepts(spans):
        done = sorted((*span, kind) for span, kind in zip(spans, kinds, strict=True) if span)
        return all(fits(a[1], a[2], b[0], b[2]) for a, b in pairwise([(0, 0, initial), *done]))

    audit = bench.audited(accepts)
    least = least_gaps(table, kinds, [interval.duration for interval in intervals])
    if breaks:  # these tasks ignore the breaks, so their durations are not working time
        least = Changeovers([(0, 0)] * 4, NOTHING, NOTHING)
    post_neighbours(bench.engine, intervals, kinds, table, least)
    return audit


@pytest.mark.parametrize("forms", [FORMS[:1], FORMS])
@pytest.mark.parametrize(("closed", "breaks"), [(128, False), (0, False), (128, True)])
def test_inferences_and_explanations_agree_with_enumeration(forms, closed, breaks, monkeypatch):
    monkeypatch.setattr(detours, "CLOSED_KINDS", closed)
    rng = Random(closed + breaks)
    assert sum(random_machine(rng, forms, breaks).run(rng) for _ in range(60)) > 200


def test_least_gaps_take_the_shortest_detour_in_both_clocks():
    listed = FamilyTable(4, 9, {(1, 3): 1, (3, 2): 2})
    paired = FamilyTable(4, 0, {(3, 2): 3})
    table = Changeovers([(k, k) for k in range(4)], listed, paired, 0, WorkingTime(7, [(5, 7)], []))
    least = least_gaps(table, [1, 2, 3, 3], [5, 5, 4, 2])
    assert (least.work(1, 2), least.time(1, 2), least.time(2, 1)) == (1 + 2 + 2, 1 + 2 + 3, 9)
    assert least_gaps(table, [1, 2, 3], [5, 5, 6]) is table


@pytest.mark.parametrize("unit", [1, 10**6])
def test_a_dive_never_fails_though_detours_run_out(unit):
    rng, bench = Random(0), Bench()
    times = {pair: unit * rng.choice([1, 40]) for pair in product(range(1, 7), repeat=2)}
    table = by_family(7, 0, times, initial=3)
    intervals = [bench.fixed_length(0, 10**5 * unit, unit * rng.randint(1, 5)) for _ in range(150)]
    kinds = [rng.randrange(7) for _ in intervals]
    post(bench, intervals, kinds, table)
    starts = bench.dive(intervals)
    end, kind = 0, 3
    for i in sorted(range(150), key=starts.__getitem__):
        assert starts[i] == end + times.get((kind, kinds[i]), 0)
        end, kind = starts[i] + intervals[i].duration, kinds[i]


def test_a_task_passes_every_gap_that_its_changeovers_do_not_fit_in():
    bench = Bench()
    fixed = [bench.fixed_length(time, time, 2) for time in (0, 10, 20, 32)]
    free = bench.fixed_length(0, 99, 2)
    post(bench, [*fixed, free], [1, 1, 1, 1, 2], by_family(3, 4, {}))
    assert bench.engine.propagate() and bench.store.min(free.start[0]) == 26


def test_a_fixed_schedule_is_checked_in_linear_work():
    bench, count = Bench(), 5000
    intervals = [bench.fixed_length(10 * i, 10 * i, 1) for i in range(count)]
    post(bench, intervals, [i % 3 for i in range(count)], by_family(3, 9, {}))
    assert bench.engine.propagate() and bench.store.work < 5 * count
