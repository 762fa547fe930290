from itertools import pairwise, permutations, product
from random import Random

import pytest

from cadenza.constraints.sequence.bounds import family_paths
from cadenza.constraints.sequence.bounds.overload import post_changeover_overload
from cadenza.constraints.sequence.bounds.tour import post_tour_bound
from cadenza.constraints.sequence.changeovers import Changeovers, FamilyTable
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.literals import FALSE
from support.engine.audit import Audit
from support.engine.intervals import FORMS, Bench


def random_table(rng, count, longest, initial=0, clock=None):
    times = {pair: rng.randint(0, longest) for pair in product(range(1, count), repeat=2)}
    tables = FamilyTable(count, 0, times), FamilyTable(1, 0, {})
    return Changeovers([(kind, 0) for kind in range(count)], *tables, initial, clock)


def sequence(spans, kinds, table):
    """The tasks in their order, or None if a changeover does not fit."""
    done = sorted((*span, i) for i, span in enumerate(spans) if span)
    end, kind = 0, table.initial
    for start, next_end, i in done:
        if start < table.earliest_start(kind, end, kinds[i]):
            return None
        end, kind = next_end, kinds[i]
    return [i for _, _, i in done]


def decide_at_random(audit, rng):
    """These rules only add to others, so they may accept what is no solution."""
    store = audit.store
    while audit.propagate() and (
        free := [v for v in audit.variables if store.min(v) < store.max(v)]
    ):
        var = rng.choice(free) ^ rng.randrange(2)
        audit.engine.decide(var, rng.randint(store.min(var) + 1, store.max(var)))
    audit.engine.backtrack(0)


@pytest.mark.parametrize("exact", [0, 12])
@pytest.mark.parametrize("breaks", [False, True])
def test_overloads_agree_with_enumeration(exact, breaks, monkeypatch):
    monkeypatch.setattr(family_paths, "EXACT_KINDS", exact)
    rng, failures = Random(exact), 0
    for _ in range(100):
        bench, clock = Bench(), WorkingTime(6, [(4, 6)], []) if breaks else None
        table = random_table(rng, 4, 3, rng.choice([0, 1]), clock)
        intervals = [bench.draw(rng, FORMS, 8, 6, 1) for _ in range(3)]
        kinds = [rng.choice([0, 1, 1, 2, 2, 3, 3]) for _ in intervals]

        def accepts(spans, kinds=kinds, table=table):
            at_work = all(time % 6 < 4 for span in spans if span for time in range(*span))
            return (at_work or not breaks) and sequence(spans, kinds, table) is not None

        audit = bench.audited(accepts)
        post_changeover_overload(bench.engine, intervals, kinds, table)
        bench.store.thorough = True
        for _ in range(4):
            decide_at_random(audit, rng)
        failures += sum(rule.failures for rule in bench.engine.propagators if "over" in rule.name)
    assert failures > 80


@pytest.mark.parametrize("seed", range(10))
def test_the_overload_is_exact_for_triangular_changeovers_under_one_deadline(seed):
    rng = Random(seed)
    times = {(a, b): rng.randint(5, 10) * (a != b) + 2 for a, b in product(range(1, 6), repeat=2)}
    tables = FamilyTable(6, 0, times), FamilyTable(1, 0, {})
    table = Changeovers([(kind, 0) for kind in range(6)], *tables, seed % 2)
    kinds = [1, 2, 3, 4, 5] * 2
    orders = ([seed % 2, *order] for order in permutations(range(1, 6)))
    best = 10 * 3 + 5 * 2 + min(sum(table.time(*pair) for pair in pairwise(o)) for o in orders)
    for deadline in (best, best - 1):
        bench = Bench()
        intervals = [bench.fixed_length(0, deadline - 3, 3) for _ in kinds]
        post_changeover_overload(bench.engine, intervals, kinds, table)
        assert bench.engine.propagate() == (deadline == best)


def tour_on(bench, intervals, kinds, table):
    nodes = range(len(intervals) + 1)
    arcs = [[FALSE if a == b else bench.store.new_var(0, 1) for b in nodes] for a in nodes]
    return arcs, lambda: post_tour_bound(bench.engine, intervals, kinds, table, arcs)


def test_the_tour_bound_agrees_with_enumeration():
    rng, explained = Random(5), 0
    for _ in range(40):
        bench, table = Bench(), random_table(rng, 5, 3, rng.choice([0, 1]))
        intervals = [bench.fixed_length(rng.randint(0, 2), rng.randint(5, 8), 1) for _ in range(4)]
        kinds = [rng.randrange(1, 5) for _ in intervals]
        arcs, post = tour_on(bench, intervals, kinds, table)

        def order_of(values, bench=bench, kinds=kinds, table=table):
            return sequence([(values[v], values[v] + 1) for v in bench.variables[:4]], kinds, table)

        def derive(values, arcs=arcs, order_of=order_of):
            used = set(pairwise([4, *(order_of(values) or ()), 4]))
            return {arcs[a][b]: int((a, b) in used) for a, b in permutations(range(5), 2)}

        audit = Audit(bench.engine, bench.variables, order_of, derive)
        audit.variables += [flag for row in arcs for flag in row if flag != FALSE]
        post()
        bench.store.thorough = True
        for _ in range(4):
            decide_at_random(audit, rng)
        explained += audit.explained
    assert explained > 500


@pytest.mark.parametrize("seed", range(10))
def test_the_tour_bound_is_the_best_assignment(seed):
    table, kinds = random_table(Random(seed), 6, 30), [1, 2, 3, 4, 5]
    best = 5 * 2 + min(
        sum(table.time(a, b) for a, b in enumerate(successors))  # kind 0 is the depot
        for successors in permutations(range(6))
        if all(a != b for a, b in enumerate(successors))
    )
    for deadline in (best, best - 1):
        bench = Bench()
        tour_on(bench, [bench.fixed_length(0, deadline - 2, 2) for _ in kinds], kinds, table)[1]()
        assert bench.engine.propagate() == (deadline == best)
