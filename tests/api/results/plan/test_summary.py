import random
from datetime import date, timedelta
from itertools import pairwise

import pytest

from cadenza import Calendar, Mode, Model, Result, Timeline, from_tables
from cadenza.results.plan import summarise
from cadenza.results.plan.loads import profile
from support.results import schedule


def plan_of(model, **tasks):
    return summarise(schedule(model, **tasks)._data)


def figures(plan):
    return {figure.label: figure.value for figure in plan.figures}


def test_operations_orders_and_loads_of_a_small_shop():
    m = Model()
    saw, crew = m.resource("saw", calendar=Calendar([(8, 10)], 10)), m.resource("crew", 3)
    saw.changeovers({("oak", "pine"): 3}, in_breaks=False)
    m.task("A cut", 7, {saw: 1, crew: 2}, family="oak", job="A", due=9)
    m.task("B cut", 8, {saw: 1, crew: 1}, family="pine", job="B", startup=1)
    m.task("B pack", 2, {crew: 1}, job="B", due=20, weight=3)
    m.task("C cut", 1, {saw: 1}, job="C", optional=True, due=0)
    plan = plan_of(m, **{"A cut": (0, 7), "B cut": (13, 23), "B pack": (23, 25)})

    _, cut, pack = plan.operations
    assert (cut.step, cut.work, cut.pauses, cut.changeover) == ("cut", 8, [(18, 20)], 3)
    assert [[r.name for r in each.machines] for each in (cut, pack)] == [["saw"], ["crew"]]
    assert [each.lateness for each in plan.operations] == [0, None, 5]
    orders = [(o.name, o.start, o.finish, o.due, o.lateness, o.family) for o in plan.orders]
    assert orders == [("A", 0, 7, 9, 0, "oak"), ("B", 13, 25, 20, 5, "pine")]
    loads = [(load.busy, load.changing, load.available) for load in plan.loads]
    assert loads == [(15, 3, 21), (24, 0, 75)]
    (change,) = plan.loads[0].changes
    assert (change.start, change.end, change.length, change.next) == (7, 12, 3, cut)
    expected = {"Makespan": 25, "Left out": 1, "Late orders": 1, "On time": 0.5}
    expected |= {"Total lateness": 5, "Weighted lateness": 15, "Average load": 15 / 21}
    assert figures(plan).items() >= expected.items()


@pytest.mark.parametrize("seed", range(20))
def test_the_load_is_what_counting_each_period_gives(seed):
    draw, m, placed = random.Random(seed), Model(), {}
    calendar = Calendar([(draw.randrange(3, 6), 7)], 7)
    steps = {0: draw.randrange(9, 12), draw.randrange(1, 30): draw.randrange(9, 12)}
    crew = m.resource("crew", steps, calendar=calendar)
    for k in range(4):
        start, work, amount = 7 * draw.randrange(3), draw.randrange(9), draw.randrange(3)
        m.task(f"t{k}", work, {crew: amount}, startup=1)
        placed[f"t{k}"] = start, calendar.finish(start, work), amount
    plan = plan_of(m, **{name: at[:2] for name, at in placed.items()})
    worked = [t for t in range(plan.end) if not list(calendar.breaks_between(t, t + 1))]
    in_use = {t: sum(n for start, end, n in placed.values() if start <= t < end) for t in worked}
    (load,) = plan.loads
    assert load.busy == sum(in_use.values())
    assert load.available == sum(steps[max(s for s in steps if s <= t)] for t in worked)
    for t in range(plan.end):
        assert [n for since, n in profile(load) if since <= t][-1] == in_use.get(t, 0)


@pytest.mark.parametrize(
    ("chains", "names"),
    [
        ([["J1.0", "J1.1"], ["J10.0", "J10.1"], ["J2.0"]], ["J1", "J10", "J2.0"]),
        ([["cut desks", "sand desks"], ["cut beds", "sand beds"]], ["desks", "beds"]),
        ([["a", "b"], ["c", "d"]], ["a …", "c …"]),
        ([["op 1", "op 2"], ["op 3", "op 4"]], ["op 1 …", "op 3 …"]),
        ([["dig", "build", "paint"], ["tidy"]], []),
    ],
)
def test_chains_are_the_orders_of_a_model_that_names_none(chains, names):
    m, times = Model(), {}
    for chain in chains:
        for first, second in pairwise([m.task(name, 1) for name in chain]):
            m.add(first.end <= second.start)
        times |= {name: (k, k + 1) for k, name in enumerate(chain)}
    plan = plan_of(m, **times)
    assert [order.name for order in plan.orders] == names
    assert len(plan.links) == sum(len(chain) - 1 for chain in chains)


def test_a_choice_of_order_on_a_machine_does_not_join_two_jobs():
    m = Model()
    a, b, switch = m.task("a", 1), m.task("b", 1), m.bool_var("switch")
    m.add(a.end <= b.start + 100 * switch)
    m.add(b.end <= a.start, only_if=switch)
    assert plan_of(m, variables={"switch": 0}, a=(0, 1), b=(1, 2)).links == []


def test_a_due_date_is_found_in_the_objective():
    m = Model()
    a, b = m.task("a", 5), m.task("b", 5)
    m.minimize(4 * m.tardiness(a, 3) + m.earliness(b, 9) + m.max([b.start - 1, 0]))
    (order,) = plan_of(m, a=(0, 5), b=(0, 5)).orders
    assert (order.name, order.due, order.lateness, order.weight) == ("a", 3, 2, 4)


def test_a_span_belongs_to_the_order_that_it_covers():
    m = Model()
    a, b = m.task("a", 2, job="A"), m.task("b", 3, job="B")
    m.span("own", [a])
    m.span("all", [a, b])
    plan = plan_of(m, a=(0, 2), b=(0, 3), own=(0, 2), all=(0, 3))
    orders = {each.name: each.order for each in plan.operations}
    assert orders == {"a": "A", "b": "B", "own": "A", "all": None}
    assert figures(plan)["Operations"] == 2


def test_a_batch_has_one_changeover_and_chosen_amounts_count():
    m = Model()
    oven = m.resource("oven", 2, batch=True)
    crew = m.resource("crew", m.int_var(1, 9, "hired"))
    oven.changeovers({}, default=2, initial="cold")
    for name in "ab":
        m.task(name, modes=[Mode(4, {oven: 1, crew: m.int_var(0, 5, name + "n")})], family="hot")
    plan = plan_of(m, variables={"hired": 3, "an": 3, "bn": 0}, a=(2, 6), b=(2, 6))
    loads = [(x.capacity, x.busy, x.changing, x.available, len(x.changes)) for x in plan.loads]
    assert loads == [(2, 8, 4, 12, 1), (3, 12, 0, 18, 0)]


def test_no_schedule_and_an_empty_model():
    m = Model(timeline=Timeline(date(2027, 3, 1), timedelta(hours=1)))
    m.resource("idle")
    assert plan_of(m).loads[0].utilisation is None
    m.task("a", 1)
    plan = summarise(Result(m, "infeasible")._data)
    assert (plan.operations, plan.orders, plan.loads) == ([], [], [])
    assert figures(plan)["Status"] == "No plan can meet all the rules"


def test_a_tables_machine_of_several_places_is_not_taken_for_a_crew():
    m = Model()
    kiln, crew = m.resource("kiln", 2, held_in_breaks=True), m.resource("crew", 2)
    m.task("fire", 1, {kiln: 1, m.resource("Ann"): 1, crew: 1})
    (fire,) = plan_of(m, fire=(0, 1)).operations
    assert [resource.name for resource in fire.machines] == ["kiln", "Ann"]


@pytest.mark.filterwarnings("ignore:.*weights are multiplied")
def test_lateness_is_weighted_by_the_planners_own_fractions():
    rows = [
        {"order": "A", "duration": 40, "due": 0, "weight": 0.5},
        {"order": "B", "duration": 10, "due": 0, "weight": 2},
    ]
    plan = plan_of(from_tables(operations=rows), A=(0, 40), B=(0, 10))
    assert figures(plan)["Weighted lateness"] == 40
