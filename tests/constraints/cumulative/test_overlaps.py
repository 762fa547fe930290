import random
from itertools import permutations

import pytest

from cadenza.constraints.cumulative.overlaps import Overlaps
from cadenza.constraints.temporal.network import TemporalNetwork
from cadenza.kernel.engine import Engine
from support.engine.audit import Audit


@pytest.mark.parametrize("variable", [False, True])
def test_the_rule_alone_keeps_the_capacity_and_its_reasons_hold(variable):
    rng, failures = random.Random(0), 0
    for _ in range(8 if variable else 25):
        engine, capacity = Engine(), rng.randint(2, 5)
        network = TemporalNetwork(engine)
        starts = [engine.store.new_var(0, 3) for _ in range(4)]
        length = {start: rng.randint(1, 3) for start in starts}
        demand = {start: rng.randint(1, 2) for start in starts}
        limit, amount = -1, dict.fromkeys(starts, -1)
        if variable:
            limit, amount[starts[0]] = engine.store.new_var(2, capacity), engine.store.new_var(1, 2)
        reaches = {pair: engine.store.new_var(0, 1) for pair in permutations(starts, 2)}

        def derive(values, reaches=reaches, length=length):
            return {f: int(values[a] + length[a] > values[b]) for (a, b), f in reaches.items()}

        def accepts(values, length=length, demand=demand, sizes=(capacity, limit, amount)):
            taken = {start: values.get(sizes[2][start], demand[start]) for start in demand}
            return all(
                sum(taken[s] for s in taken if 0 <= time - values[s] < length[s])
                <= values.get(sizes[1], sizes[0])
                for time in range(4)
            )

        variables = [var for var in (*starts, limit, amount[starts[0]]) if var >= 0]
        audit, rule = Audit(engine, variables, accepts, derive), Overlaps(engine, capacity, limit)
        for (a, b), flag in reaches.items():
            network.add_edge(b, a, 1 - length[a], flag)
            network.add_edge(a, b, length[a], flag ^ 1)
        for k, new in enumerate(starts):
            flags = [(reaches[old, new], reaches[new, old]) for old in starts[:k]]
            rule.join(demand[new], flags, amount[new])
        audit.run(rng)
        failures += rule.failures
    assert failures > (5 if variable else 15)
