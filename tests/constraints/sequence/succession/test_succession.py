from itertools import pairwise, permutations, product
from random import Random

import pytest

from cadenza.constraints.intervals import Interval
from cadenza.constraints.sequence.bounds.tour import post_tour_cost
from cadenza.constraints.sequence.changeovers import Changeovers, FamilyTable
from cadenza.constraints.sequence.succession import EDGE
from cadenza.constraints.sequence.succession.between import NothingBetween
from cadenza.constraints.sequence.succession.links import post_links
from cadenza.constraints.sequence.succession.total import post_changeover_sum
from cadenza.kernel.literals import FALSE, TRUE, literal_of
from support.engine.audit import Audit
from support.engine.intervals import FORMS, Bench


def random_table(rng, count=4):
    times = {pair: rng.choice([0, 1, 2, 5]) for pair in product(range(1, count), repeat=2)}
    tables = FamilyTable(count, 0, times), FamilyTable(1, 0, {})
    return Changeovers([(kind, 0) for kind in range(count)], *tables, rng.choice([0, 0, 1]))


def in_order(bench, values):
    present = [k for k, interval in enumerate(bench.intervals) if values[interval.presence]]
    return sorted(present, key=lambda k: values[bench.intervals[k].start[0]])


def are_apart(spans):
    return all(a[1] <= b[0] for a, b in pairwise(sorted(filter(None, spans))))


def audited(bench, accepts, derive):
    """The rules leave it to others to keep the tasks apart, so they may accept an overlap."""
    audit = Audit(bench.engine, bench.variables, bench.audit(accepts), derive, relaxed=True)
    bench.post_durations()
    return audit


def settles_each_solution(audit, rng, derived):
    """Once the tasks are fixed, so is all that follows from them."""
    engine = audit.engine
    for solution in rng.sample(audit.solutions, min(3, len(audit.solutions))):
        engine.open_level()
        for var in audit.variables:
            if var not in derived:
                assert engine.assume(var, solution[var]) and engine.assume(var ^ 1, -solution[var])
        assert audit.propagate()
        assert all(engine.store.min(v) == solution[v] == engine.store.max(v) for v in derived)
        engine.backtrack(0)


def random_links(rng):
    bench = Bench()
    intervals = [bench.draw(rng, FORMS, 6, 3, 1) for _ in range(rng.randint(2, 4))]
    pairs = rng.sample(list(permutations(range(EDGE, len(intervals)), 2)), 4)
    links = [(a, b, bench.store.new_var(0, 1)) for a, b in pairs]

    def derive(values):
        taken = set(pairwise([EDGE, *in_order(bench, values), EDGE]))
        return {flag: int((a, b) in taken) for a, b, flag in links}

    audit = audited(bench, are_apart, derive)
    audit.variables += [flag for _, _, flag in links]
    for a, b, flag in links:
        for task in {a, b} - {EDGE}:
            bench.engine.add_clause(map(literal_of, (flag ^ 1, intervals[task].presence)))
    post_links(bench.engine, intervals, links)
    return audit, links


def test_links_agree_with_enumeration():
    rng, explained = Random(1), 0
    for _ in range(60):
        audit, links = random_links(rng)
        explained += audit.run(rng)
        # That a link's own two tasks are in order is left to an edge.
        decided = [flag for a, b, flag in links if EDGE in (a, b)]
        audit.variables = [var for var in audit.variables if var < links[0][2]]
        settles_each_solution(audit, rng, decided)
    assert explained > 500


def random_total(rng, batches):
    bench, table = Bench(), random_table(rng)
    for _ in range(rng.randint(1, 4)):
        own = bench.draw(rng, FORMS[:3] if batches else FORMS, 3 if batches else 7, 3, 1)
        if batches:
            bench.intervals[-1] = Interval(own.start, own.start, 0, own.presence)
    kinds, total = [rng.randrange(4) for _ in bench.intervals], bench.store.new_var(0, 20)

    def accepts(spans):
        kinds_at = {(span[0], kind) for span, kind in zip(spans, kinds, strict=True) if span}
        return len(kinds_at) == len(dict(kinds_at)) if batches else are_apart(spans)

    def derive(values):
        visits = {values[bench.intervals[k].start[0]]: kinds[k] for k in in_order(bench, values)}
        return {
            total: sum(table.time(*pair) for pair in pairwise([table.initial, *visits.values()]))
        }

    audit = audited(bench, accepts, derive)
    post_changeover_sum(bench.engine, total, bench.intervals, kinds, table)
    return audit, total


@pytest.mark.parametrize("batches", [False, True])
def test_totals_agree_with_enumeration(batches):
    rng, explained = Random(2), 0
    for _ in range(30):
        audit, total = random_total(rng, batches)
        explained += audit.run(rng, dives=3)
        settles_each_solution(audit, rng, [total])
    assert explained > 500


def test_a_long_machine_must_pass_through_all_of_its_families():
    bench = Bench()
    times = {(a, b): 5 + (3 * a + b) % 5 for a, b in permutations(range(1, 6), 2)}
    table = Changeovers(
        [(k, 0) for k in range(6)], FamilyTable(6, 0, times), FamilyTable(1, 0, {}), 2
    )
    intervals = [bench.fixed_length(0, 10**9, 3) for _ in range(1000)]
    total = bench.store.new_var(0, 10**6)
    post_changeover_sum(bench.engine, total, intervals, [1, 2, 3, 4, 5] * 200, table)
    best = min(sum(map(times.get, pairwise([2, *rest]))) for rest in permutations([1, 3, 4, 5]))
    assert bench.engine.propagate() and bench.store.min(total) == best


def random_tour(rng):
    """Three tasks, one of them optional, by their flags alone. Node 3 is the depot."""
    bench, nodes = Bench(), range(4)
    arcs = [[FALSE if a == b else bench.store.new_var(0, 1) for b in nodes] for a in nodes]
    order = [[FALSE if a == b else bench.store.new_var(0, 1) for b in range(3)] for a in range(3)]
    arcs[0][0] = bench.store.new_var(0, 1)
    costs = [[rng.randint(-3, 6) * (a != b) for b in nodes] for a in nodes]
    tours = [*permutations(range(3)), *permutations((1, 2))]
    tour, total = bench.var(0, len(tours) - 1), bench.var(-12, rng.randint(0, 12))

    def derive(values):
        visits = tours[values[tour]]
        taken = {*pairwise([3, *visits, 3]), *[(0, 0)] * (0 not in visits)}
        ordered = {(a, b) for k, a in enumerate(visits) for b in visits[k + 1 :]}
        flags = {arcs[a][b]: int((a, b) in taken) for a, b in product(nodes, repeat=2)}
        flags |= {order[a][b]: int((a, b) in ordered) for a, b in permutations(range(3), 2)}
        del flags[FALSE]
        return flags | {-2: sum(costs[a][b] for a, b in taken)}

    audit = Audit(bench.engine, bench.variables, lambda v: v[total] >= v[-2], derive, relaxed=True)
    audit.variables = [total, *{flag for row in arcs + order for flag in row} - {TRUE, FALSE}]
    post_tour_cost(bench.engine, total, costs, arcs)
    NothingBetween(bench.engine, arcs, order)
    return audit


def test_tours_agree_with_enumeration():
    rng = Random(3)
    assert sum(random_tour(rng).run(rng) for _ in range(40)) > 2000
