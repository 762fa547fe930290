"""The live graph: its sets, its events and its arcs."""

from itertools import permutations

import pytest

from cadenza import Brancher, Calendar, Model, ModelError, Priority, Propagator
from cadenza.solving.enumeration import solutions
from fuzz.plugins import NotBefore, OnlyIfBefore
from support.models.machines import machine_model, schedules
from support.plugins import Rule, Script


class Recorder(Propagator):
    """Keeps the arcs that it is told of, and holds them against the sets at every turn."""

    def __init__(self, machine, priority=Priority.NORMAL):
        self.machine, self.priority, self.log, self.checks = machine, priority, [], 0

    def attach(self, ctx):
        self.arcs = ctx.trailed(frozenset())
        ctx.watch_order(self.machine)
        for task in self.machine.tasks:
            ctx.watch(task)

    def on_order(self, ctx, machine, first, second):
        assert machine is self.machine and (first, second) not in self.arcs.value
        assert first not in ctx.can_be_after(machine, second)
        self.arcs.value |= {(first, second)}
        self.log.append(first.name + second.name)

    def propagate(self, ctx):
        for a, b in permutations(self.machine.tasks, 2):
            ahead, behind = (b in sets(self.machine, a) for sets in self.sets(ctx))
            assert behind == (a in ctx.can_be_before(self.machine, b))
            assert not ahead or (a, b) not in self.arcs.value
            assert ahead or not behind or (a, b) in self.arcs.value
            self.checks += 1

    def sets(self, ctx):
        return ctx.can_be_before, ctx.can_be_after


def line(count, horizon=100, **how):
    m = Model(horizon=horizon)
    saw = m.resource("saw")
    names = "abcdef" if count <= 6 else map(str, range(count))
    return m, saw, [m.task(name, 2, {saw: 1}, **how) for name in list(names)[:count]]


def test_the_first_arcs_are_those_of_precedences_and_windows_and_their_closure():
    m, saw, (a, b, c, d) = line(4)
    m.add(a.end <= b.start)
    m.add(~saw.before(c, b))
    m.add(d.start >= 98)
    m.add(rule := Recorder(saw))
    m.propagate()
    assert sorted(rule.log) == ["ab", "ac", "ad", "bc", "bd", "cd"]


@pytest.mark.parametrize("seed", range(12))
def test_each_arc_is_told_once_on_every_branch(seed):
    m, machine, _ = machine_model(seed)
    expected = schedules(m.solutions())
    m.add(rule := Recorder(machine, list(Priority)[seed % 3]))
    found = [*solutions(m._data, None, learning=seed % 4 != 0)]
    assert len(found) == len(expected) and rule.checks


@pytest.mark.parametrize("seed", range(16))
def test_the_sets_are_exact_on_a_schedule(seed):
    m, machine, tasks = machine_model(seed)
    literals = {(a, b): machine.before(a, b) for a, b in permutations(tasks, 2)}
    checked = []

    def compare(ctx):
        for (a, b), literal in literals.items():
            if not ctx.is_fixed(literal):
                continue
            assert (b in ctx.can_be_after(machine, a)) == ctx.min(literal)
            checked.append(literal)

    m.add(Rule(list(literals.values()), compare))
    assert bool(list(m.solutions())) <= bool(checked)


@pytest.mark.parametrize("seed", range(16))
def test_a_rule_on_the_graph_is_its_decomposition(seed):
    (m, machine, (a, b, c)), (twin, same, (x, y, z)) = machine_model(seed), machine_model(seed)
    m.add(OnlyIfBefore(machine, a, b, c, b, reasons=seed % 2))
    twin.add(same.before(x, y) <= same.before(z, y))
    if seed % 3 == 0:
        m.add(NotBefore(machine, c, a))
        twin.add(~same.before(z, x))
    assert schedules(m.solutions()) == schedules(twin.solutions())


@pytest.mark.parametrize("in_attach", [False, True])
def test_arcs_are_closed_through_present_tasks_and_force_no_presence(in_attach):
    m, saw, (a, b, c) = line(3, optional=True)
    seen = []

    class Chain(Propagator):
        def attach(self, ctx):
            ctx.watch(b.present)
            if in_attach:
                self.propagate(ctx)

        def propagate(self, ctx):
            ctx.set_before(saw, a, b)
            ctx.set_before(saw, b, c)

    class Reader(Propagator):
        def attach(self, ctx):
            ctx.watch_order(saw)

        def propagate(self, ctx):
            seen.append(ctx.can_be_before(saw, a))

    m.add(Chain())
    m.add(Reader())
    assert m.propagate().min(a.present) == 0 and seen[-1] == {c}
    m.add(b.present)
    m.solve(workers=1)
    assert m.propagate().min(a.present) == 0 and seen[-1] == set()


def test_a_reader_that_does_not_watch_the_order_sees_the_precedences_too():
    m, saw, (a, b, c) = line(3)
    m.add(a.end <= b.start)
    seen = []
    m.add(Rule([], lambda ctx: seen.append(ctx.can_be_before(saw, a))))
    m.solve(workers=1)
    assert seen[0] == {c}


def test_a_cycle_of_arcs_does_not_creep():
    m, saw, (a, b, c) = line(3, horizon=10**12)
    for first, second in (a, b), (b, c), (c, a):
        m.add(NotBefore(saw, first, second))
    assert m.solve(workers=1, time_limit=20).status == "infeasible"


def test_a_brancher_reads_the_sets_and_decides_an_order():
    m, saw, tasks = line(4)

    class Backwards(Brancher):
        def choose(self, ctx):
            for a, b in permutations(tasks[::-1], 2):
                if b in ctx.can_be_before(saw, a) & ctx.can_be_after(saw, a):
                    return saw.before(a, b)
            return None

    result = m.solve(brancher=Backwards(), workers=1)
    assert sorted(tasks, key=lambda task: -result[task].start) == tasks


@pytest.mark.parametrize(("optional", "expected"), [(False, "d"), (True, "cd")])
def test_a_brancher_s_sets_are_closed_through_present_tasks(optional, expected):
    m, seen = Model(horizon=100), []
    saw = m.resource("saw")
    a, b, c, _ = (m.task(n, 2, {saw: 1}, optional=optional and n == "b") for n in "abcd")
    m.add(a.end <= b.start)

    def look(ctx):
        seen.append("".join(sorted(task.name for task in ctx.can_be_before(saw, a))))

    m.solve(brancher=Script([~saw.before(c, b)], look), workers=1)
    assert seen[0] == expected


@pytest.mark.parametrize("seed", range(8))
def test_a_brancher_s_sets_lose_no_schedule(seed):
    m, machine, tasks = machine_model(seed, horizon=9)
    sets = []

    def look(ctx):
        sets.append({task: ctx.can_be_after(machine, task) for task in tasks})

    m.maximize(sum(task.present for task in tasks))
    result = m.solve(brancher=Script([], look), workers=1)
    for a, b in permutations(tasks, 2):
        assert not result[machine.before(a, b)] or b in sets[0][a]


def test_a_conflict_names_the_capacity_and_not_a_rule_that_only_listens():
    m, saw, (a, b) = line(2, horizon=3)
    m.add(OnlyIfBefore(saw, a, b, a, b, reasons=True), name="listener")
    text = str(m.explain_infeasibility())
    assert "saw" in text and "listener" not in text


def test_a_conflict_names_the_rules_that_add_arcs():
    m, saw, (a, b) = line(2)
    m.add(NotBefore(saw, a, b), name="one way")
    m.add(Rule([], lambda ctx: ctx.set_before(saw, a, b)), name="other way")
    text = str(m.explain_infeasibility())
    assert "one way" in text and "other way" in text


def test_a_machine_too_long_for_arcs_has_the_sets_of_its_windows():
    m, saw, tasks = line(301, horizon=1000)
    m.add(tasks[0].start >= 500)
    m.add(tasks[1].start <= 501)
    seen = []
    m.add(Rule([], lambda ctx: seen.append(ctx.can_be_after(saw, tasks[0]))))
    m.propagate()
    assert seen[-1] == set(tasks[2:])
    m.add(Rule([], lambda ctx: ctx.set_before(saw, *tasks[:2])))
    with pytest.raises(ModelError, match=r"Rule called ctx\.set_before: .* 300 .*'saw' has 301"):
        m.propagate()
    m.add(Recorder(saw))
    with pytest.raises(ModelError, match=r"Recorder called ctx\.watch_order: .* 300"):
        m.propagate()


def test_a_machine_that_would_do_without_arcs_gets_them_when_they_are_watched():
    m, saw, tasks = line(52, horizon=1000, family="oak")
    m.task("pine", 2, {saw: 1}, family="pine")
    saw.changeovers({}, default=3)
    m.add(Rule([], lambda ctx: ctx.set_before(saw, tasks[9], tasks[0])))
    with pytest.raises(ModelError, match=r"call ctx\.watch_order"):
        m.propagate()
    m.add(NotBefore(saw, tasks[9], tasks[20]))
    result = m.solve(workers=1)
    assert result[tasks[20]].start < result[tasks[9]].start < result[tasks[0]].start


def test_tasks_that_may_nest_have_no_arcs():
    m = Model(horizon=20)
    saw, crew = m.resource("saw"), m.resource("crew", calendar=Calendar(breaks=[(2, 9)]))
    a, b = m.task("a", 4, {saw: 1, crew: 1}, startup=1), m.task("b", 1, {saw: 1})
    m.add(NotBefore(saw, a, b))
    with pytest.raises(ModelError, match="held_in_breaks=True"):
        m.propagate()


@pytest.mark.parametrize(
    ("body", "error", "words"),
    [
        (lambda c, m, saw, a, b: c.can_be_before(a, saw), TypeError, "must be of type Resource"),
        (lambda c, m, saw, a, b: c.can_be_after(saw, a.end), TypeError, "must be of type Task"),
        (lambda c, m, saw, a, b: c.can_be_after(m.resources["crew"], a), ModelError, "not unary"),
        (lambda c, m, saw, a, b: c.set_before(saw, a, m.tasks["c"]), ModelError, "does not use"),
        (lambda c, m, saw, a, b: c.can_be_after(m.resources["hired"], a), ModelError, "variable"),
        (lambda c, m, saw, a, b: c.set_before(saw, a, a), ModelError, "'a' twice"),
        (lambda c, m, saw, a, b: c.can_be_after(line(1)[1], a), ModelError, "another model"),
        (lambda c, m, saw, a, b: c.can_be_after(saw, line(1)[2][0]), ModelError, "another model"),
        (lambda c, m, saw, a, b: c.watch_order(saw), RuntimeError, "only in attach"),
        (
            lambda c, m, saw, a, b: c.fail([saw.before(a, b)]),
            ModelError,
            r"not true now; .* ~saw\.before\(b, a\)",
        ),
    ],
)
def test_misuse(body, error, words):
    m, saw, (a, b) = line(2)
    m.task("c", 1, {m.resource("crew", capacity=2): 1})
    m.resource("hired", capacity=m.int_var(0, 1))
    m.add(Rule([], lambda ctx: body(ctx, m, saw, a, b)))
    with pytest.raises(error, match=words):
        m.propagate()
