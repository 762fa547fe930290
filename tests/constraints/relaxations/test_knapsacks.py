import random

import pytest

from cadenza.constraints.relaxations.knapsacks import Knapsacks
from cadenza.constraints.relaxations.load import Row
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import literal_of
from support.engine.audit import Audit


def new_groups(engine, sizes):
    """A group of 1 is a flag and its complement."""
    groups = [[engine.store.new_var(0, 1) for _ in range(size)] for size in sizes]
    return [group if len(group) > 1 else [group[0], group[0] ^ 1] for group in groups]


def post(engine, groups, rows):
    for group in groups:
        engine.add_clause(map(literal_of, group))
        for place, flag in enumerate(group):
            for other in group[:place]:
                if flag != other ^ 1:
                    engine.add_clause(map(literal_of, (flag ^ 1, other ^ 1)))
    rule = Knapsacks(engine, groups, rows)
    rule.adaptive = False
    rule.join_search()
    return rule


@pytest.mark.parametrize("scale", [1, 10**9])
@pytest.mark.parametrize("count", [1, 2, 3])
def test_inferences_and_reasons_hold_against_enumeration(count, scale):
    rng = random.Random(count)
    inferred = 0
    for _ in range(30):
        engine = Engine()
        groups = new_groups(engine, [rng.choice((1, 1, 2, 3)) for _ in range(4)])
        flags, var = [flag for group in groups for flag in group], engine.store.new_var(0, 2)
        rows = [
            Row(
                {flag: scale * rng.randint(-2, 6) for flag in flags if rng.random() < 0.8},
                [(scale * rng.randint(1, 3), var ^ rng.randrange(2))] * rng.randrange(2),
                scale * rng.randint(2, 9),
            )
            for _ in range(count)
        ]

        def fits(values, groups=groups, rows=rows):
            chosen = [[flag for flag in own if values[flag & ~1] != flag & 1] for own in groups]
            return all(len(own) == 1 for own in chosen) and all(
                sum(row.amounts.get(own[0], 0) for own in chosen)
                + sum(w * values[v & ~1] * (-1) ** (v & 1) for w, v in row.terms)
                <= row.limit
                for row in rows
            )

        audit = Audit(
            engine, [*(flag for flag in flags if not flag & 1), var], fits, relaxed=count > 1
        )
        rule = post(engine, groups, rows)
        audit.run(rng)
        inferred += rule.prunings + rule.failures
    assert inferred > 10


@pytest.mark.parametrize(("limit", "fits"), [(69, False), (70, True)])
def test_two_budgets_fail_together_although_each_could_be_spared(limit, fits):
    engine = Engine()
    groups = new_groups(engine, [2] * 20)
    rows = [
        Row({group[0]: 3 for group in groups}, (), 30),
        Row({group[1]: 7 for group in groups}, (), limit),
    ]
    post(engine, groups, rows)
    assert engine.propagate() == fits
