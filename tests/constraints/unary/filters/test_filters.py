import random

import pytest

from cadenza.constraints.unary import FILTERS
from support.engine.audit import Audit
from support.engine.unary import BORROWED, MANDATORY, OPTIONAL, Machine, naive_windows, random_tasks
from support.engine.working_table import WorkingTable

MIXED = [MANDATORY, MANDATORY, MANDATORY, OPTIONAL, BORROWED]
RULE_SETS = [[rule] for rule in FILTERS] + [list(FILTERS)]


@pytest.mark.parametrize("kinds", [[MANDATORY], MIXED], ids=["mandatory", "mixed"])
@pytest.mark.parametrize("rules", RULE_SETS, ids="+".join)
def test_fixpoint_is_that_of_the_rule_over_all_subsets(rules, kinds):
    rng = random.Random(1)
    changed = 0
    for _ in range(100):
        count = rng.randint(1, 6)
        tasks = random_tasks(rng, count, kinds, horizon=rng.randint(0, 3 * count))
        expected = naive_windows(tasks, rules)
        assert Machine(tasks).post(rules).windows() == expected, tasks
        changed += expected != [task[:2] for task in tasks]
    assert changed >= 5


@pytest.mark.parametrize("gap", [40, 10**15])
@pytest.mark.parametrize("rule", FILTERS)
def test_a_long_resource_is_filtered_like_its_separate_parts(rule, gap):
    rng = random.Random(7)
    cases = []
    while len(cases) < 300:
        tasks = random_tasks(rng, 5, MIXED, horizon=10)
        shift = 10 * len(cases) - gap * (len(cases) < 50)
        tasks = [(est + shift, lct + shift, *rest) for est, lct, *rest in tasks]
        if windows := Machine(tasks).post([rule]).windows():
            cases += zip(tasks, windows, strict=True)
    rng.shuffle(cases)
    tasks, expected = zip(*cases, strict=True)
    assert Machine(tasks).post([rule]).windows() == list(expected)


@pytest.mark.parametrize("rule", FILTERS)
def test_what_is_kept_between_calls_survives_backtracking(rule):
    rng = random.Random(2)
    for _ in range(6):
        machine = Machine(random_tasks(rng, 12, MIXED, horizon=25, slack=25)).post([rule])
        engine, store = machine.engine, machine.store
        assert engine.propagate()
        decisions = []
        for _ in range(30):
            var = rng.choice(machine.variables) ^ rng.randrange(2)
            decisions.append((var, rng.randint(store.min(var), store.max(var))))
            fresh = Machine([])
            fresh.activities = machine.activities
            for old in machine.variables:
                fresh.new_var(store.min(old), store.max(old), store.presence_of(old))
            engine.open_level()
            assert engine.assume(*decisions[-1]) and fresh.engine.assume(*decisions[-1])
            windows = machine.windows()
            assert windows == fresh.post([rule]).windows()
            if windows is None or rng.random() < 0.2:
                engine.backtrack(rng.randrange(store.level))


@pytest.mark.parametrize(
    ("rules", "ordered"),
    [(rules, False) for rules in RULE_SETS]
    + [(list(FILTERS), True), (["precedence_energy"], True), (["precedence_graph"], True)],
    ids=str,
)
def test_inferences_and_reasons_hold_against_enumeration(rules, ordered, trials=20):
    rng = random.Random(3)
    explained = 0
    for _ in range(trials):
        modes = rng.random() < 0.3
        machine = Machine(random_tasks(rng, 4 - modes, MIXED, horizon=4, longest=3, slack=4))
        if modes:
            machine.add_modes(rng.randint(0, 2), rng.randint(3, 5), [rng.randint(1, 3), 2])
        if ordered:
            machine.make_order()
        audit = Audit(machine.engine, machine.variables, machine.accepts, machine.derive)
        # Temporal edges would make most of the inferences first.
        edges = len(rules) > 1
        machine.post(rules, adaptive=edges and rng.random() < 0.5, edges=edges)
        explained += audit.run(rng, dives=4)
    assert explained > 10


@pytest.mark.parametrize("rule", [*FILTERS, "precedence_graph"])
def test_inferences_and_reasons_hold_in_working_time(rule):
    rng = random.Random(5)
    explained = 0
    for _ in range(30):
        machine = Machine(random_tasks(rng, 4, MIXED, horizon=8, longest=2, slack=5))
        machine.table = WorkingTable.random(rng, 30, 12)
        if rule == "precedence_graph":
            machine.make_order()
        audit = Audit(machine.engine, machine.variables, machine.accepts, machine.derive)
        machine.post([rule], edges=False)
        explained += audit.run(rng, dives=4)
    assert explained > 10


@pytest.mark.parametrize("rule", FILTERS)
def test_reasons_on_long_resources_refute_the_opposite_by_themselves(rule):
    """Too large to enumerate: the cited bounds alone must lead the rules to a contradiction."""
    rng = random.Random(4)
    checked = 0
    for _ in range(25):
        tasks = random_tasks(rng, 9, [MANDATORY], horizon=35, longest=9, slack=40)
        machine = Machine(tasks).post([rule])
        engine, store = machine.engine, machine.store
        consistent = engine.propagate()
        while consistent and store.level < 12:
            var = rng.choice(machine.variables) ^ rng.randrange(2)
            engine.open_level()
            engine.assume(var, rng.randint(store.min(var), store.max(var)))
            consistent = engine.propagate()
        nogoods = [] if consistent else [engine.conflict()]
        for event in range(store.size):
            var, old, new, cause = engine.event(event)
            if cause >= 0:
                value = rng.randint(old + 1, new)
                nogoods.append([*engine.reason(event, value), (var ^ 1, 1 - value)])
        for nogood in nogoods:
            loose = Machine([(-500, 500, task[2]) for task in tasks]).post(FILTERS)
            assert not (all(loose.engine.assume(*bound) for bound in nogood) and loose.windows())
        checked += len(nogoods)
    assert checked > 10


def test_reason_leaves_out_what_a_weaker_bound_does_not_need():
    machine = Machine([(0, 12, 5), (1, 12, 5), (7, 30, 2)]).post(["detectable_precedences"])
    a, b, c = (activity.start for activity in machine.activities)
    assert machine.engine.propagate()
    [event] = [e for e in range(machine.store.size) if machine.engine.event(e)[0] == c]
    bounds = {(a ^ 1, -8), (b ^ 1, -8), (c, 7)}
    assert set(machine.engine.reason(event, 10)) == {(a, 0), (b, 0), *bounds}
    assert set(machine.engine.reason(event, 8)) == {(a, -2), (b, -2), *bounds}


def work_of_idle_passes(adaptive):
    machine = Machine([(0, 1000, 1)] * 20).post(["overload", "edge_finding"], adaptive)
    assert machine.engine.propagate()
    for value in range(1, 400):
        machine.engine.decide(machine.variables[0], value)
        assert machine.engine.propagate()
    return machine


def test_a_rule_that_prunes_nothing_runs_less_often():
    assert work_of_idle_passes(True).store.work < 0.7 * work_of_idle_passes(False).store.work


def test_without_order_flags_backing_off_never_lets_an_overlap_through():
    machine = work_of_idle_passes(True)
    for _ in range(5):
        machine.engine.open_level()
        for var in machine.variables[1:3]:
            assert machine.engine.assume(var ^ 1, 0)
        assert not machine.engine.propagate()
        machine.engine.backtrack(machine.store.level - 1)
