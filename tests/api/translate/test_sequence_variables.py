import random
from itertools import pairwise, permutations, product

import pytest

import cadenza
from cadenza.search.board import Board
from cadenza.search.tree.prover import Prover
from cadenza.search.tree.tours import TourBrancher
from cadenza.translate import translate
from cadenza.translate.sequences import succession
from support.enumerated import check_expression

FAMILIES = ["a", "b", "c"]


def random_costs(rng, most):
    return {
        pair: rng.randint(0, most) for pair in product(FAMILIES, repeat=2) if rng.random() < 0.6
    }


def random_machine(rng, batch=False):
    m = cadenza.Model(horizon=4 if batch else 5)
    line, other = m.resource("line", 1 + batch, batch=batch), m.resource("other")
    pauses = cadenza.Calendar([(1, 2)], period=4)
    for k in range(3):
        work = m.int_var(0, 1) if k == 2 and rng.random() < 0.3 else rng.choice([1, 1, 2])
        modes = [cadenza.Mode(work, uses={line: 1}, startup=1)]
        if rng.random() < 0.3:
            modes.append(cadenza.Mode(2, uses={rng.choice([line, other]): 1}))
        m.task(
            f"t{k}",
            modes=modes,
            optional=rng.random() < 0.25,
            family=rng.choice([*FAMILIES, None]),
            calendar=pauses if k == 0 and rng.random() < 0.3 else None,
        )
    if rng.random() < 0.5:
        line.changeovers(random_costs(rng, 1), initial=rng.choice([None, "a"]))
    if not batch and rng.random() < 0.2:
        line.setup_time(m.tasks[0], m.tasks[1], 2)
    return m


def random_literals(rng, m):
    line, (a, b, c) = m.resources["line"], rng.sample(list(m.tasks), 3)
    literals = [line.directly_before(a, b), line.directly_before(b, c), line.directly_before(b, a)]
    literals += [line.is_first(a), line.is_last(rng.choice([a, b]))]
    return sum(rng.randint(-2, 3) * literal for literal in rng.sample(literals, 3))


def all_literals(rng, m):
    line = m.resources["line"]
    literals = [line.directly_before(*pair) for pair in permutations(m.tasks, 2)]
    literals += [at_edge(task) for task in m.tasks for at_edge in (line.is_first, line.is_last)]
    return sum(rng.choice([-2, -1, 1, 3]) * literal for literal in literals)


def random_total(rng, m):
    line = m.resources["line"]
    cost = line.changeover_cost(random_costs(rng, 4), default=rng.randint(0, 2))
    return rng.choice([cost, cost - 2 * line.changeover_time(), cost + m.makespan()])


@pytest.fixture(params=["successors", "times and clauses", "times"])
def seeds(request, monkeypatch):
    """Short machines get the rules of long ones too."""
    if request.param != "successors":
        monkeypatch.setattr(succession, "ARCS", 0)
    if request.param == "times":
        monkeypatch.setattr(succession, "ORDER_CLAUSES", 0)
    return range(len(request.param) * 100, len(request.param) * 100 + 6)


@pytest.mark.parametrize("make", [random_literals, all_literals, random_total])
def test_sequences_agree_with_enumeration(make, seeds):
    assert sum(check_expression(seed, random_machine, make) for seed in seeds) > 50


def test_totals_of_batches_agree_with_enumeration(seeds):
    def oven(rng):
        return random_machine(rng, batch=True)

    assert sum(check_expression(seed, oven, random_total) for seed in seeds) > 50


def tour(count, seed, unit=1):
    rng, m = random.Random(seed), cadenza.Model()
    line = m.resource("line")
    for k in range(count):
        m.task(f"t{k}", unit * rng.randint(1, 9), {line: 1}, family=str(k))
    costs = {(str(a), str(b)): rng.randint(1, 99) for a, b in permutations(range(count), 2)}
    m.minimize(line.changeover_cost(costs))
    return m, costs


def spell_out(m, costs):
    line, tasks = m.resources["line"], {task.family: task for task in m.tasks}
    m.maximize(sum(-k * line.directly_before(tasks[a], tasks[b]) for (a, b), k in costs.items()))


@pytest.mark.parametrize("unit", [1, 1000])
def test_a_tour_of_25_tasks_is_proved_however_it_is_spelt(unit):
    m, costs = tour(25, 0, unit)
    total = m.solve(workers=1, time_limit=60)
    spell_out(m, costs)
    spelt = m.solve(workers=1, time_limit=60)
    assert total.status == spelt.status == "optimal" and total.objective == -spelt.objective
    assert max(total.stats["conflicts"], spelt.stats["conflicts"]) < 1000


def test_the_assignment_guides_a_dive_to_a_good_tour():
    m, _ = tour(60, 0)
    t = translate(m._data, lambda: None)
    prover = Prover(t.problem, board := Board(), 0)
    prover.descend(TourBrancher(t.tours))
    assert board.objective < 1.4 * board.bound


def test_a_tour_is_the_cheapest_of_all_orders():
    m, costs = tour(7, 0)
    best = min(sum(map(costs.get, pairwise(order))) for order in permutations("0123456"))
    result = m.solve(workers=1)
    assert (result.status, result.objective) == ("optimal", best)


@pytest.mark.parametrize("count", [5, 120])
@pytest.mark.parametrize("unit", [1, 1000])
def test_a_task_between_two_neighbours_is_refuted_at_once(count, unit):
    m, _ = tour(count, 1, unit)
    a, b, c = m.tasks[:3]
    m.add(a.end <= b.start)
    m.add(b.end <= c.start)
    m.add(m.resources["line"].directly_before(a, c))
    result = m.solve(workers=1, time_limit=60)
    assert result.status == "infeasible" and result.stats["conflicts"] < 1000


def test_a_literal_may_name_a_task_that_cannot_occupy_the_machine():
    m = cadenza.Model()
    line = m.resource("line")
    idle = m.task("idle", modes=[cadenza.Mode(0, {line: 1}), cadenza.Mode(2)])
    literal = line.directly_before(idle, m.task("busy", 1, {line: 1}))
    m.maximize(literal)
    assert m.solve(workers=1).objective == 0
