from dataclasses import replace
from importlib import import_module

import pytest

from support.files.samples import ROOT

# Sizes at which proofs are quick and something is late or lost.
KINDS = {
    "jobshop": 9,
    "parallel": 6,
    "factory": 10,
    "acceptance": 14,
    "assembly": 14,
    "flowline": 8,
}


@pytest.fixture
def shops(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    import_module("benchmarks.shops.race")
    return import_module("benchmarks.shops")


@pytest.mark.parametrize("kind", KINDS)
def test_the_solvers_prove_one_optimum_and_all_pass_the_checker(shops, kind):
    race, optima = shops.race, []
    for seed in range(3):
        shop = race.generate(kind, KINDS[kind], seed)
        if kind == "factory":  # so small a factory has time to spare
            for order in shop.orders:
                order.due = order.release
        runs = {name: race.Run(race.solve(name, shop, 30, 1, 0)) for name in race.SOLVERS}
        race.judge(shop, list(runs.values()))
        assert [run.faults for run in runs.values()] == [[]] * 4
        assert runs.pop("rule").gap >= 0
        [optimum] = {n for run in runs.values() for n in (run.answer.cost, run.answer.bound)}
        optima.append(optimum)
    assert max(optima) > 0


@pytest.mark.parametrize("kind", KINDS)
def test_the_rules_give_a_schedule_that_is_a_complete_hint(shops, kind):
    peer = import_module("benchmarks.shops.cpsat_model")
    shop = shops.race.generate(kind, 60)
    assert shop == shops.race.generate(kind, 60) != shops.race.generate(kind, 60, seed=1)
    answer = peer.rule.solve(shop)
    assert not list(shops.checker.faults(shop, answer.schedule))
    for circuits in (False, True):
        model, solver = peer.Formulation(shop, answer.schedule, circuits).model, peer.cp.CpSolver()
        assert len(model.proto.solution_hint.vars) == len(model.proto.variables) - 1  # a constant
        solver.parameters.fix_variables_to_their_hinted_value = True
        solver.parameters.num_workers = 1
        assert solver.solve(model) == peer.cp.OPTIMAL
        assert solver.objective_value == answer.cost == shops.checker.cost(shop, answer.schedule)


@pytest.fixture
def small(shops):
    """A shop with every rule, and a schedule that keeps them."""
    data = shops.shop
    machines = [data.Machine(100, [[0, 5], [5, 0]]), data.Machine()]
    ways = [data.Way(0, 10), data.Way(1, 10), data.Way(1, 5, price=2)]
    orders = [
        data.Order(2, 2000, profit=70, earliness=1, operations=[0, 1]),
        data.Order(0, 40, family=1, tardiness=3, penalty=100, operations=[2]),
    ]
    operations = [
        data.Operation(0, ways, [], attended=True),
        data.Operation(0, ways, [0], parts={0: 2}),
        data.Operation(1, ways, [], attended=True),
    ]
    shop = data.Shop(machines, 1, False, 1, [[(0, 1), (20, 1)]], orders, operations)
    return shop, [data.Slot(0, 2, 12), data.Slot(0, 20, 30), data.Slot(0, 35, 45)]


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({1: None}, "order 0 lacks"),
        ({2: None}, "order 1 lacks"),
        ({1: (1, 1991, 2001)}, "deadline"),
        ({0: (0, 1, 11)}, "release"),
        ({0: (1, 11, 21)}, "predecessor"),
        ({2: (0, 35, 44)}, "wrong working time"),
        ({2: (0, 95, 1445)}, "pauses"),
        ({2: (0, 1439, 1450)}, "outside its shift"),
        ({2: (0, 29, 39)}, "two things"),
        ({2: (0, 34, 44)}, "changeover"),
        ({1: (0, 88, 98), 2: (0, 1442, 1452)}, "changeover"),
        ({2: (1, 11, 21)}, "crew"),
        ({1: (0, 19, 29)}, "part 0"),
        ({2: (2, 35, 40)}, "budget"),
    ],
)
def test_the_checker_names_what_is_broken(shops, small, changes, fault):
    shop, schedule = small
    assert not list(shops.checker.faults(shop, schedule))
    for i, slot in changes.items():
        schedule[i] = slot and shops.shop.Slot(*slot)
    assert fault in next(shops.checker.faults(shop, schedule))


def test_false_costs_and_bounds_are_caught(shops, small):
    shop, schedule = small
    dear = shops.shop.Answer(schedule, cost=1970 + 100 + 3 * 5)
    cheap = shops.shop.Answer([None, None, schedule[2]], cost=70 + 100 + 3 * 5)
    answers = [dear, cheap, replace(cheap, cost=1), replace(dear, bound=186)]
    runs = [shops.race.Run(answer) for answer in answers]
    shops.race.judge(shop, runs)
    assert [run.gap for run in runs[:3]] == [1900 / 185, 0, None]
    assert [len(run.faults) for run in runs] == [0, 0, 1, 1]


def test_the_table(shops, capsys):
    flags = "--kinds parallel --size 6 --seeds 1 --workers 1 --solvers cadenza,rule --longer 2"
    assert shops.race.main(flags.split()) == 0
    rows = [line.split(" | ") for line in capsys.readouterr().out.splitlines()[2:]]
    assert [row[2] for row in rows] == ["cadenza", "rule", "cadenza × 2"]
    assert rows[0][3:5] == [rows[2][3], "0.0%"] and "optimal in 1 of 1" in rows[0][-1]
