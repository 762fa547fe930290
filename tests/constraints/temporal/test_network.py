import random
from bisect import bisect_left

import pytest

from cadenza.constraints.temporal.network import TemporalNetwork
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import TRUE, literal_of
from support.engine.audit import Audit
from support.engine.working_table import WorkingTable

HORIZON = 10**9
WEEK = (7, [(5, 7)], [])
WEEK_WITH_HOLIDAYS = (7, [(5, 7)], [(1000, 1010), (10**6, 10**6 + 3), (10**8, 10**8 + 40)])
ONLY_HOLIDAYS = (0, [], [(1000, 1010), (10**8, 10**8 + 40)])


def holds(values, flag):
    return values[flag & ~1] != flag & 1


def audit_random_network(rng, optional, calendars):
    engine = Engine()
    store, network = engine.store, TemporalNetwork(engine)
    flags = [store.new_var(0, 1) for _ in range(2)]
    presences = [rng.choice([TRUE, *flags]) if optional else TRUE for _ in range(3)]
    times = [store.new_var(0, rng.randint(3, 7 if calendars else 4), p) for p in presences]
    table = WorkingTable.random(rng, 20, 8)
    edges, startups = [], []
    for _ in range(rng.randint(2, 4)):
        source, target = rng.choices(times, k=2) if rng.random() < 0.1 else rng.sample(times, 2)
        # A guard must imply that both ends are present.
        needed = {store.presence_of(source), store.presence_of(target)} - {TRUE}
        guards = [*flags, flags[0] ^ 1] if not needed else list(needed) * (len(needed) == 1)
        on_calendar = calendars and rng.random() < 0.7
        weight, offset = rng.randint(-3, 2), rng.randint(0, 1)
        edges.append((source, target, weight, rng.choice([TRUE, *guards]), on_calendar, offset))
    if calendars:
        var = rng.choice(times)
        startups.append((var, rng.randint(1, 2), store.presence_of(var) or rng.choice([0, *flags])))

    def accepts(values):
        for source, target, weight, guard, on_calendar, offset in edges:
            clock = table.worked if on_calendar else int
            needed = guard, store.presence_of(source), store.presence_of(target)
            broken = clock(values[source] + offset) + weight > clock(values[target])
            if broken and all(holds(values, flag) for flag in needed):
                return False
        return all(table.can_start(values[v], k) for v, k, when in startups if holds(values, when))

    audit = Audit(engine, flags + times, accepts)
    for source, target, weight, guard, on_calendar, offset in edges:
        calendar = table.calendar if on_calendar else None
        network.add_edge(source, target, weight, guard, calendar, offset)
    for var, startup, guard in startups:
        network.add_startup(var, table.calendar, startup, guard)
    return audit.run(rng, dives=4)


@pytest.mark.parametrize("calendars", [False, True], ids=["plain", "calendars"])
@pytest.mark.parametrize("optional", [False, True], ids=["mandatory", "optional"])
def test_edges_hold_against_enumeration(optional, calendars, trials=25):
    rng = random.Random(1)
    assert sum(audit_random_network(rng, optional, calendars) for _ in range(trials)) > 100


def cycle(calendar, guarded=False, optional=False):
    """Three lags that gain one period on each lap."""
    engine = Engine()
    store, network = engine.store, TemporalNetwork(engine)
    flag = store.new_var(0, 1)
    x, y, z = (store.new_var(0, HORIZON, flag if optional else TRUE) for _ in range(3))
    calendar = calendar and WorkingTime(*calendar)
    network.add_edge(x, y, 3, TRUE, calendar)
    network.add_edge(y, z, 2, TRUE, calendar)
    network.add_edge(z, x, -4, flag if guarded else TRUE, calendar)

    def give_up():
        assert store.work < 10**6, "the cycle is being climbed lap by lap"

    store.on_pulse = give_up
    return engine, flag


@pytest.mark.parametrize("calendar", [None, WEEK, WEEK_WITH_HOLIDAYS, ONLY_HOLIDAYS])
def test_a_positive_cycle_is_settled_at_once(calendar):
    engine, _ = cycle(calendar)
    assert not engine.propagate()

    engine, flag = cycle(calendar, optional=True)
    assert engine.propagate() and engine.store.max(flag) == 0

    engine, flag = cycle(calendar, guarded=True)
    assert engine.propagate()
    engine.decide(flag, 1)
    assert not engine.propagate()
    assert literal_of(flag) in engine.conflict()


def naive_lows(lows, edges, startups, horizon):
    """Raise the lower bounds one edge at a time. None if one passes the horizon."""
    lows = list(lows)
    while max(lows) <= horizon:
        before = list(lows)
        for source, target, weight, table in edges:
            bound = bisect_left(table.before, table.worked(min(lows[source], horizon)) + weight)
            lows[target] = max(lows[target], bound)
        for var, startup, table in startups:
            lows[var] += lows[var] <= horizon and not table.can_start(lows[var], startup)
        if lows == before:
            return lows
    return None


def test_a_climbing_cycle_stops_where_naive_iteration_does(trials=120):
    """With two calendars a lap can gain for a long time, and then stop at a holiday."""
    rng, horizon = random.Random(2), 3000
    long_climbs = 0
    always = WorkingTable(1, [], [], horizon + 50)
    tables = [always, *(WorkingTable.random(rng, horizon + 50, horizon) for _ in range(8))]
    for _ in range(trials):
        count = rng.randint(2, 3)
        lows = [rng.randint(0, 20) for _ in range(count)]
        edges = [(i, (i + 1) % count, rng.randint(-3, 5), rng.choice(tables)) for i in range(count)]
        startups = [(0, rng.randint(1, 2), rng.choice(tables))] * rng.randrange(2)
        engine = Engine()
        store, network = engine.store, TemporalNetwork(engine)
        times = [store.new_var(low, horizon) for low in lows]
        for source, target, weight, table in edges:
            calendar = None if table is always else table.calendar
            network.add_edge(times[source], times[target], weight, TRUE, calendar)
        for var, startup, table in startups:
            network.add_startup(times[var], table.calendar, startup)
        expected = naive_lows(lows, edges, startups, horizon)
        assert ([store.min(var) for var in times] if engine.propagate() else None) == expected
        long_climbs += expected is not None and max(expected) > 500
    assert long_climbs >= 5
