"""When a plug-in is called, what it sees, and what is counted."""

import pickle
import time

import numpy
import pytest

from cadenza import Brancher, Event, Model, Priority, Propagator
from support.plugins import Rule, Script


def calls_during(m, decisions, log, **options):
    """The log as it stands when all decisions are made."""
    copies = []
    m.solve(workers=1, brancher=Script(decisions, lambda ctx: copies.append(log[:])), **options)
    return copies[0]


class Listener(Propagator):
    def __init__(self, watches, log):
        self.watches, self.log = watches, log

    def attach(self, ctx):
        for var, event in self.watches:
            ctx.watch(var, event)

    def propagate(self, ctx):
        self.log.append([(ctx.min(var), ctx.max(var)) for var, _ in self.watches])


@pytest.mark.parametrize(
    ("event", "expected"),
    [
        (Event.MIN, [(2, 9), (5, 7), (5, 5)]),  # the last is the check of the final values
        (Event.MAX, [(2, 7), (5, 5)]),
        (Event.BOUNDS, [(2, 9), (2, 7), (5, 7), (5, 5)]),
        (Event.FIXED, [(5, 5)]),
        (Event.MAX | Event.FIXED, [(2, 7), (5, 5)]),
    ],
)
def test_triggers(event, expected):
    m, log = Model(), []
    x, other = m.int_var(0, 9), m.int_var(0, 9)
    m.add(Listener([(x, event)], log))
    calls = calls_during(m, [x >= 2, other >= 1, x <= 7, x >= 5, x <= 5], log)
    assert calls == [[bounds] for bounds in [(0, 9), *expected]]


def test_many_changes_make_one_call_but_one_on_change_each():
    class Told(Listener):
        def on_change(self, ctx, var):
            self.log.append(var.name)

    for kind, expected in [(Listener, [[(3, 9), (3, 9), (0, 9)]]), (Told, ["x", "y"])]:
        m, log = Model(), []
        x, y, z = (m.int_var(0, 9, name) for name in "xyz")
        m.add(x <= y)
        m.add(kind([(var, Event.MIN) for var in (x, y, z)], log))
        assert calls_during(m, [x >= 3], log)[1:] == expected


def test_cheap_priorities_run_first():
    m, log = Model(), []
    x = m.int_var(0, 9)
    for priority in (Priority.SLOW, Priority.FAST, Priority.NORMAL):
        rule = Rule([x], lambda ctx, priority=priority: log.append(priority))
        rule.priority = priority
        m.add(rule)
    assert calls_during(m, [x >= 1], log) == sorted(Priority) * 2


def test_entailed_and_trailed_cells_last_until_a_backtrack():
    class Counter(Propagator):
        def attach(self, ctx):
            ctx.watch(x)
            self.calls = ctx.trailed(0)

        def propagate(self, ctx):
            self.calls.value += 1
            log.append((ctx.min(x), ctx.max(x), self.calls.value))
            if ctx.min(x) >= 5:
                ctx.entailed()

    class Climber(Brancher):
        def choose(self, ctx):
            return x >= max(5, ctx.min(x) + 1) if ctx.max(x) == 9 else None

    m, log = Model(), []
    x = m.int_var(0, 9)
    m.add(Counter())
    m.add(Rule([x], lambda ctx: ctx.fail(x >= 5) if ctx.min(x) >= 7 else None))
    m.solve(workers=1, brancher=Climber())
    assert log[:3] == [(0, 9, 1), (5, 9, 2), (0, 4, 2)]


def test_a_removed_value_is_gone_and_bounds_skip_it():
    m, seen = Model(), []
    x = m.int_var(values=[0, 1, 2, 3, 5, 6])
    m.add(Rule([], lambda ctx: ctx.remove(x, 2) or ctx.remove(x, numpy.int64(3))))

    def look(ctx):
        seen.append([value for value in range(-1, 8) if ctx.contains(x, value)])

    for decisions in ([], [x >= 2], [x <= 4]):
        m.solve(workers=1, brancher=Script(decisions, look))
    assert seen == [[0, 1, 5, 6], [5, 6], [0, 1]]


def test_an_optional_time_reads_as_0_and_is_narrowed_only_if_present():
    m, log = Model(horizon=10), []
    task = m.task("t", 3, release=1, optional=True)
    m.add(Listener([(task.end, Event.BOUNDS)], log))
    m.add(Rule([], lambda ctx: ctx.set_min(task.start, 2)))
    assert calls_during(m, [task.present], log)[-2:] == [[(0, 10)], [(5, 10)]]
    assert calls_during(m, [~task.present], log)[-1] == [(0, 0)]
    m.add(Rule([], lambda ctx: ctx.set_max(task.end, 4)))
    assert [result[task].present for result in m.solutions()] == [False]


def test_a_narrowing_that_empties_ends_the_call_even_if_caught():
    def body(ctx):
        try:
            ctx.set_min(x, 10**30)
            log.append("went on")
        except BaseException:
            log.append("left")

    m, log = Model(), []
    x = m.int_var(0, 9)
    m.add(Rule([x], body))
    assert (m.solve().status, log) == ("infeasible", ["left"])


def test_a_reason_may_compare_expressions():
    m = Model()
    x, y, b = m.int_var(0, 3), m.int_var(0, 3), m.bool_var()

    def body(ctx):
        if ctx.max(x) < ctx.min(y):
            ctx.set_min(~b, 1, because=[x < y, x != y])
        elif ctx.min(x) >= ctx.max(y):
            ctx.set_min(b, 1, because=x - y >= 0)

    m.add(Rule([x, y], body))
    found = sorted((r[x], r[y], r[b]) for r in m.solutions())
    assert found == [(i, j, i >= j) for i in range(4) for j in range(4)]


def test_a_brancher_decides_the_first_solution():
    class Largest(Brancher):
        def choose(self, ctx):
            return next((x == ctx.max(x) for x in xs if not ctx.is_fixed(x)), None)

    m = Model()
    xs = [m.int_var(0, 5) for _ in range(3)]
    m.add(sum(xs) <= 8)
    result = m.solve(brancher=Largest())
    assert [result[x] for x in xs] == [5, 3, 0]
    result = m.solve(brancher=Script([xs[2] == 4, xs[1] == 1, xs[0] == 2]))
    assert [result[x] for x in xs] == [2, 1, 4]


@pytest.mark.parametrize("profile", [False, True])
def test_statistics(profile):
    class Counted(Propagator):
        def attach(self, ctx):
            ctx.watch(x)
            ctx.watch(y)

        def propagate(self, ctx):
            counts["calls"] += 1
            time.sleep(0.001)
            if ctx.is_fixed(x) and ctx.min(x) % 3:
                counts["failures"] += 1
                ctx.fail()
            if ctx.min(y) < ctx.min(x):
                counts["prunings"] += 1
                ctx.set_min(y, ctx.min(x))
            if ctx.contains(z, 4):
                counts["prunings"] += 1
                ctx.remove(z, 4)

    m, counts = Model(), {"calls": 0, "prunings": 0, "failures": 0}
    x, y, z = (m.int_var(1, 9) for _ in range(3))
    m.add(Counted())
    m.add(Counted())
    m.minimize(y)
    result = m.solve(workers=1, profile=profile)
    stats = result.stats["propagators"]["Counted"]
    if profile:
        assert 0.001 * counts["calls"] <= stats.pop("seconds") <= result.seconds
    assert stats == counts and min(counts.values()) > 0 and result.objective == 3


def test_the_time_limit_stops_an_endless_call():
    def endless(ctx):
        while True:
            ctx.min(x)

    m = Model()
    x = m.int_var(0, 9)
    m.add(Rule([x], endless))
    assert m.solve(time_limit=0.05, workers=1).status == "unknown"


def test_a_solved_model_pickles_with_its_plug_ins():
    m = Model()
    x = m.int_var(0, 2, "x")
    m.add(Listener([(x, Event.MIN)], []))
    brancher = Script([x >= 2], at_end=id)
    m.solve(brancher=brancher)
    m, x, brancher = pickle.loads(pickle.dumps((m, x, brancher)))
    assert m.solve(brancher=brancher)[x] == 2
