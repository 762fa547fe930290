from itertools import combinations, pairwise, permutations
from random import Random

import pytest

from cadenza.constraints.arithmetic.linear import Linear
from cadenza.constraints.intervals import Interval
from cadenza.constraints.sequence.same_order import is_strict, post_same_order
from cadenza.kernel.literals import FALSE
from support.engine.intervals import FORMS, Bench


def has_one_order(spans, jobs):
    columns = [spans[k : k + jobs] for k in range(0, len(spans), jobs)]
    return any(
        all(
            not (column[i] and column[j]) or column[i][1] <= column[j][0]
            for column in columns
            for i, j in combinations(order, 2)
        )
        for order in permutations(range(jobs))
    )


def random_columns(rng, forms, shortest):
    bench, (jobs, count) = Bench(), rng.choice([(2, 2), (3, 1), (3, 2), (2, 3)])
    width = 2 if jobs * count == 6 else 4
    columns = [
        [bench.draw(rng, forms, 4, width, shortest) for _ in range(jobs)] for _ in range(count)
    ]
    if count > 1 and not any(map(is_strict, columns)):  # the audit would not know the ranks
        return random_columns(rng, forms, shortest)
    audit = bench.audited(lambda spans: has_one_order(spans, jobs))
    post_same_order(bench.engine, columns)
    return audit


@pytest.mark.parametrize(("forms", "shortest"), [(FORMS[:1], 1), (FORMS, 1), (FORMS, 0)])
def test_inferences_and_explanations_agree_with_enumeration(forms, shortest):
    rng = Random(2)
    assert sum(random_columns(rng, forms, shortest).run(rng) for _ in range(60)) > 200


def test_with_ties_and_absent_tasks_just_the_schedules_with_one_order_pass():
    rng, verdicts = Random(3), []
    for _ in range(1500):
        bench, spans = Bench(), []
        for _ in range(9):
            start = rng.choice([0, 2, 4])
            spans.append((start, start + rng.choice([0, 0, 2])) if rng.random() < 0.7 else None)
        intervals = [
            bench.fixed_length(s[0], s[0], s[1] - s[0]) if s else Interval((0, 0), (0, 0), 0, FALSE)
            for s in spans
        ]
        post_same_order(bench.engine, [intervals[:3], intervals[3:6], intervals[6:]])
        verdicts.append(bench.engine.propagate())
        assert verdicts[-1] == has_one_order(spans, 3)
    assert 100 < sum(verdicts) < 1400


def test_a_dive_through_a_flow_shop_never_fails():
    rng, bench = Random(0), Bench()
    columns = [
        [bench.fixed_length(0, 10**6, rng.randint(1, 99)) for _ in range(30)] for _ in "abcd"
    ]
    for row in zip(*columns, strict=True):
        for a, b in pairwise(row):
            Linear(bench.engine, [(1, a.start[0]), (-1, b.start[0])], -a.duration)
    post_same_order(bench.engine, columns)
    starts = bench.dive([interval for column in columns for interval in column])
    orders = {tuple(sorted(range(30), key=starts[k:].__getitem__)) for k in range(0, 120, 30)}
    assert len(orders) == 1


def test_an_order_that_a_lag_contradicts_fails_without_creeping():
    bench = Bench()
    first = [bench.fixed_length(0, 0, 1), bench.fixed_length(1, 1, 1)]
    a, b = second = [bench.fixed_length(0, 10**12, 1) for _ in range(2)]
    Linear(bench.engine, [(1, b.start[0]), (-1, a.start[0])], -1)
    post_same_order(bench.engine, [first, second])
    assert not bench.engine.propagate()
