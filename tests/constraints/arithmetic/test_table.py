import random

from cadenza.constraints.arithmetic.at_most_one import AtMostOne
from cadenza.constraints.arithmetic.table import AllowedRows
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import TRUE, literal_of
from support.engine.audit import Audit


def columns_of(engine, width, values):
    return [[engine.store.new_var(0, 1) for _ in range(values)] for _ in range(width)]


def post_exactly_one(engine, columns):
    for flags in columns:
        AtMostOne(engine, flags)
        engine.add_clause(map(literal_of, flags))


def random_table(rng):
    engine = Engine()
    columns = columns_of(engine, 3, 3)
    guard = rng.choice([TRUE, engine.store.new_var(0, 1)])
    rows = [[rng.choice(flags) for flags in columns] for _ in range(rng.randint(1, 9))]
    columns = [sorted(set(flags)) for flags in zip(*rows, strict=True)]

    def accepts(values):
        return all(sum(values[flag] for flag in flags) == 1 for flags in columns) and (
            not values[guard] or any(all(values[flag] for flag in row) for row in rows)
        )

    audit = Audit(engine, {guard}.union(*columns) - {TRUE}, accepts)
    post_exactly_one(engine, columns)
    AllowedRows(engine, rows, guard)
    return audit


def test_inferences_and_explanations_agree_with_enumeration():
    rng = random.Random(1)
    assert sum(random_table(rng).run(rng) for _ in range(80)) > 1000


def test_a_value_goes_with_its_last_row():
    engine = Engine()
    x, y = columns = columns_of(engine, 2, 3)
    post_exactly_one(engine, columns)
    AllowedRows(engine, [[x[0], y[0]], [x[1], y[1]], [x[2], y[2]], [x[2], y[0]]], TRUE)
    assert engine.propagate()
    engine.decide(y[1] ^ 1, 0)
    assert engine.propagate() and [engine.store.max(flag) for flag in x] == [1, 0, 1]
