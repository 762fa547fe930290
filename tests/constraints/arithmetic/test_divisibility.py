import itertools
import random

from cadenza.constraints.arithmetic.divisibility import Divisibility
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import TRUE
from cadenza.translate.implied.lattice import Lattice
from support.engine.audit import Audit


def test_inferences_and_reasons_hold_against_enumeration():
    rng, found = random.Random(0), 0
    for _ in range(120):
        engine = Engine()
        flag = engine.store.new_var(0, 1)
        variables = [engine.store.new_var(-2, rng.randint(0, 2)) for _ in range(3)]
        terms = [(rng.choice((1, 2, 3, 4, 6, 9)), var ^ rng.randrange(2)) for var in variables]
        low, guard = rng.randint(-9, 9), rng.choice((TRUE, flag))
        high = low + rng.choice((0, 0, 1))

        def accepts(values, terms=terms, low=low, high=high, guard=guard):
            total = sum(w * values[var & ~1] * (-1 if var & 1 else 1) for w, var in terms)
            return not values[guard] or low <= total <= high

        audit = Audit(engine, [flag, *variables], accepts, relaxed=True)
        rule = Divisibility(engine, terms, low, high, guard, [2, 3, 6])
        audit.run(rng)
        found += rule.prunings + rule.failures
    assert found > 50


def test_a_lattice_admits_exactly_the_values_that_its_solutions_give():
    rng, refused = random.Random(0), 0
    for _ in range(60):
        lattice, points = Lattice(), list(itertools.product(range(-9, 10), repeat=3))
        for _ in range(2):
            terms = {var: factor for var in range(3) if (factor := rng.choice((-2, 0, 1, 2, 4)))}
            totals = [sum(k * point[var] for var, k in terms.items()) for point in points]
            admitted = [total for total in range(-2, 3) if lattice.admits(terms, total, total)]
            assert admitted == sorted(set(totals) & set(range(-2, 3)))
            refused += 5 - len(admitted)
            if not admitted:
                break
            chosen = rng.choice(admitted)
            lattice.add(terms, chosen)
            points = [point for point, total in zip(points, totals, strict=True) if total == chosen]
    assert refused > 100
