import random
from itertools import permutations

import networkx
import pytest

import cadenza
from cadenza import Calendar, Mode, Model, ModelError
from support.files.samples import INSTANCES
from support.models.calendar_projects import RandomProject, makespan


def occupies(placed, resource):
    return bool(placed and placed.work and placed.mode.uses.get(resource))


def check_orders(domains, resource, schedules):
    graph = domains.precedence_graph(resource)
    for schedule in schedules:
        there = [task for task, placed in schedule.items() if occupies(placed, resource)]
        assert set(there) <= set(graph)
        for a, b in permutations(there, 2):
            if schedule[a].end <= schedule[b].start:
                assert a in domains.can_be_before(resource, b)
                assert b in domains.can_be_after(resource, a)
            else:
                assert not graph.has_edge(a, b)
    return graph.number_of_edges()


@pytest.mark.parametrize("choices", [False, True])
def test_every_schedule_lies_within_the_domains(choices):
    rng, arcs, failed = random.Random(1), 0, 0
    for _ in range(80):
        project = RandomProject(rng, horizon=8, choices=choices)
        m, schedules = project.model, list(project.schedules())
        domains = m.propagate()
        if domains is None:
            assert not schedules
            failed += 1
            continue
        for schedule in schedules:
            values = [(m.makespan(), makespan(schedule))]
            for task, placed in schedule.items():
                values.append((task.present, bool(placed)))
                values += [(task.start, placed.start), (task.end, placed.end)] if placed else []
            assert all(domains.min(x) <= value <= domains.max(x) for x, value in values)
        arcs += sum(check_orders(domains, r, schedules) for r in m.resources if r.capacity == 1)
    assert arcs > 10 and failed > 5


def test_the_chosen_rules_decide_what_is_deduced():
    def earliest(rules):
        m = Model()
        saw = m.resource("saw", rules=rules)
        for name in "ab":
            m.task(name, 3, {saw: 1}, release=1, deadline=9)
        late = m.task("late", 4, {saw: 1}, deadline=20)
        return m.propagate().min(late.start)

    assert earliest([]) < earliest(["edge_finding"]) == 7


def test_precedences_close_through_present_tasks_only():
    m = Model()
    saw = m.resource("saw")
    a, c = m.task("a", 1, {saw: 1}), m.task("c", 1, {saw: 1})
    b = m.task("b", 1, {saw: 1}, optional=True)
    m.add(a.end <= b.start)
    m.add(b.end <= c.start)
    assert set(m.propagate().precedence_graph(saw).edges) == {(a, b), (b, c)}
    assert m.propagate().can_be_before(saw, a) == {c}
    m.add(b.present)
    graph = m.propagate().precedence_graph(saw)
    assert isinstance(graph, networkx.DiGraph) and set(graph.edges) == {(a, b), (b, c), (a, c)}


def test_a_chain_through_another_resource_orders_two_tasks():
    m = Model()
    saw, oven = m.resource("saw"), m.resource("oven")
    cut, bake = m.task("cut", 2, {saw: 1}), m.task("bake", 5, {oven: 1})
    trim, other = m.task("trim", 1, {saw: 1}), m.task("other", 1, {saw: 1})
    m.add(cut.end <= bake.start)
    m.add(bake.end <= trim.start)
    domains = m.propagate()
    assert domains.can_be_before(saw, cut) == domains.can_be_after(saw, trim) == {other}
    assert domains.min(saw.before(cut, trim)) == 1 and domains.max(saw.before(trim, cut)) == 0
    assert (domains.min(saw.before(cut, other)), domains.max(saw.before(cut, other))) == (0, 1)


def test_a_task_that_may_work_in_the_pause_of_another_has_no_arc_from_it():
    m = Model(horizon=9)
    saw, crew = m.resource("saw"), m.resource("crew", calendar=Calendar([(1, 3)]))
    long = m.task("long", 2, {saw: 1, crew: 1}, startup=1, deadline=5)
    short = m.task("short", 1, {saw: 1}, release=1)
    m.lag(long, short, at_least=1)
    domains = m.propagate()
    assert not domains.can_be_before(saw, long) and not domains.precedence_graph(saw).edges
    m.add(long.end <= short.start)
    assert list(m.propagate().precedence_graph(saw).edges) == [(long, short)]


def test_the_graph_of_a_result_chains_the_tasks_of_each_machine():
    m = cadenza.read(INSTANCES / "shop6x6.txt")
    result = m.solve(workers=1)
    for machine in m.resources:
        order = list(networkx.topological_sort(result.precedence_graph(machine)))
        assert len(order) == 6 and order == sorted(order, key=lambda task: result[task].start)
    assert result.precedence_graph().number_of_edges() == 6 * 5


def test_expressions_and_absent_tasks():
    m = Model(horizon=10)
    x = m.int_var(values=[1, 4, 9])
    long = m.task("long", 11, optional=True)
    maybe = m.task("maybe", modes=[Mode(2), Mode(9)], release=3, optional=True)
    m.add(x >= 2)
    domains = m.propagate()
    assert (domains.min(x), domains.max(1 - 2 * x)) == (4, -7)
    assert domains.min(long.start) is None and domains.max(long.present) == 0
    assert domains.min(maybe.start) == 3 and domains.min(maybe.start + 1) == 1
    assert domains.max(maybe.in_mode(1)) == 0 and domains.max(m.makespan()) == 10


def test_questions_without_an_answer_are_refused():
    m = Model()
    saw, crew = m.resource("saw"), m.resource("crew", 2)
    task = m.task("task", 1, {crew: 1})
    domains = m.propagate()
    with pytest.raises(ModelError, match="is not unary"):
        domains.can_be_before(crew, task)
    with pytest.raises(ModelError, match="'task' does not use 'saw'"):
        domains.can_be_after(saw, task)
    with pytest.raises(ModelError, match="made after propagate"):
        domains.min(m.int_var(0, 1))
    with pytest.raises(ModelError, match="another model"):
        domains.max(Model().bool_var())
