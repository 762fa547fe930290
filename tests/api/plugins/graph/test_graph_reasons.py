"""The reasons of rules on own bounds and on the graph, and `check_propagator` on such rules."""

import random

import pytest

from cadenza import Model, Propagator
from cadenza.kernel.literals import FALSE, literal_of
from cadenza.plugins.attaching import hosts_of, translate_with_plugins
from cadenza.testing import check_propagator
from fuzz.plugins import NotBefore, OnlyIfBefore, Waits
from support.models.machines import machine_model
from support.plugins import Rule


def every_solution(engine):
    """The lower bounds at each leaf of a plain search, which asks for no reasons."""
    store, level = engine.store, engine.store.level
    if not engine.propagate():
        return
    lows = store.lows()
    for var in range(0, len(lows), 2):
        flag, least = literal_of(store.presence_of(var))
        if lows[var] < -lows[var ^ 1] and lows[flag] >= least:
            for branch in (var, lows[var] + 1), (var ^ 1, -lows[var]):
                engine.decide(*branch)
                yield from every_solution(engine)
                engine.backtrack(level)
            return
    yield lows


def audit(m, rng):
    """Hold all that the plug-ins infer in random dives against every solution. Returns how much."""
    t = translate_with_plugins(m._data, lambda: None, every_solution=True)
    engine, store, hosts = t.engine, t.store, {host.index for host in hosts_of(t)}
    solutions, checked = list(every_solution(engine)), set()

    def holds(lows, var, value):
        flag, least = literal_of(store.presence_of(var))
        return lows[var] >= value or lows[flag] < least

    def check(reason, conclusion):
        if (key := (*reason, conclusion)) not in checked:
            checked.add(key)
            for lows in solutions:
                assert holds(lows, *conclusion) or not all(holds(lows, *own) for own in reason)

    for _ in range(40 if solutions else 0):
        while free := [v for v in range(len(store.lows())) if store.min(v) < store.max(v)]:
            var, first = rng.choice(free), store.size
            engine.decide(var, rng.randint(store.min(var) + 1, store.max(var)))
            if not engine.propagate():
                check(engine.conflict(), literal_of(FALSE))
                break
            for event in range(first, store.size):
                var, _, bound, cause = engine.event(event)
                if cause in hosts or cause < -1:
                    check(engine.reason(event, bound), (var, bound))
        engine.backtrack(0)
    return len(checked)


class Late(Propagator):
    """Once told that b is not before a, while both are present, it keeps c from starting early."""

    def __init__(self, machine, a, b, c):
        self.machine, self.a, self.b, self.c = machine, a, b, c

    def attach(self, ctx):
        self.told = ctx.trailed(False)
        ctx.watch_order(self.machine)
        ctx.watch(self.a.in_mode(0))

    def on_order(self, ctx, machine, first, second):
        self.told.value |= (first, second) == (self.a, self.b)
        self.propagate(ctx)

    def propagate(self, ctx):
        arc = self.told.value or self.b not in ctx.can_be_before(self.machine, self.a)
        if arc and ctx.min(self.a.in_mode(0)):
            ctx.set_earliest_start(self.c, 3)


def crowded_out(machine, a, b, c):
    """If a is absent or starts late, and b is present, then c starts late."""

    def delay(ctx):
        if (ctx.earliest_start(a) >= 3 or not ctx.max(a.present)) and ctx.min(b.present):
            ctx.set_earliest_start(c, 3)

    return Rule([a, b], delay)


@pytest.mark.parametrize(
    "rule",
    [
        lambda machine, a, b, c: Waits(a, 1, b),
        lambda machine, a, b, c: Waits(a, 1, b, reasons=True),
        lambda machine, a, b, c: OnlyIfBefore(machine, a, b, c, b),
        lambda machine, a, b, c: OnlyIfBefore(machine, a, b, c, b, reasons=True),
        Late,
        crowded_out,
    ],
)
def test_reasons_cover_what_was_read(rule):
    checked = 0
    for seed in range(10):
        m, machine, tasks = machine_model(seed, horizon=7)
        m.add(rule(machine, *tasks))
        checked += audit(m, random.Random(seed))
    assert checked > 30


def test_a_default_reason_covers_the_windows_that_stand_in_for_arcs(monkeypatch):
    monkeypatch.setattr("cadenza.translate.resources.posting.PAIRS_WITH_PLUGINS", 0)
    checked = 0
    for seed in range(10):
        m, machine, (a, b, c) = machine_model(seed, horizon=7)

        def delay(ctx, machine=machine, a=a, b=b, c=c):
            if b not in ctx.can_be_before(machine, a):
                ctx.set_earliest_start(c, 3)

        m.add(Rule([a, b], delay))
        checked += audit(m, random.Random(seed))
    assert checked > 30


def comes_before(result, machine, a, b):
    first, second = result[a], result[b]
    there = all(machine in t.resources and t.start < t.end for t in (first, second) if t.present)
    return first.present and second.present and there and first.end <= second.start


@pytest.mark.parametrize("seed", range(4))
def test_right_rules_pass(seed):
    m, machine, (a, b, c) = machine_model(seed)

    def obeyed(result):
        return comes_before(result, machine, a, b) <= comes_before(result, machine, c, b)

    check_propagator(m, OnlyIfBefore(machine, a, b, c, b, reasons=True), obeyed)
    check_propagator(m, NotBefore(machine, a, b), lambda r: not comes_before(r, machine, a, b))


class WrongWay(OnlyIfBefore):
    def propagate(self, ctx):
        ctx.set_before(self.machine, *self.tasks[:2])


class NoReason(OnlyIfBefore):
    def forbid(self, ctx):
        ctx.set_before(self.machine, self.tasks[1], self.tasks[0], because=[])


class WrongReason(OnlyIfBefore):
    def on_order(self, ctx, machine, first, second):
        a, b, c, d = self.tasks
        if d not in ctx.can_be_after(machine, c):
            ctx.set_before(machine, b, a, because=[~machine.before(second, first)])


class Deaf(OnlyIfBefore):
    def forbid(self, ctx):
        pass


class Hasty(OnlyIfBefore):
    def on_order(self, ctx, machine, first, second):
        self.forbid(ctx)


class Unforgetting(OnlyIfBefore):
    def attach(self, ctx):
        super().attach(ctx)
        self.arcs = set()

    def on_order(self, ctx, machine, first, second):
        self.arcs.add((second, first))
        if self.tasks[2:] in self.arcs:
            self.forbid(ctx)


class OnlyWithRoom(OnlyIfBefore):
    """Its fault needs an arc that the windows do not show."""

    def on_order(self, ctx, machine, first, second):
        if ctx.earliest_end(second) <= ctx.latest_start(first):
            ctx.fail()


@pytest.mark.parametrize(
    ("rule", "report"),
    [
        (WrongWay, r"loses a solution.*ctx\.set_before\(saw, a, b\)"),
        (NoReason, r"gives a bad explanation.*because=\[\]"),
        (WrongReason, r"gives a bad explanation.*because=\[~saw\.before"),
        (Deaf, "accepts a non-solution"),
        (Hasty, "loses a solution"),
        (Unforgetting, r"loses a solution.*ctx\.trailed"),
        (OnlyWithRoom, r"loses a solution\n  decisions: saw\.before\(., .\) <= 0\n"),
    ],
)
def test_wrong_rules_are_caught(rule, report):
    m = Model(horizon=5)
    saw = m.resource("saw")
    a, b, c = (m.task(name, 1, {saw: 1}) for name in "abc")

    def obeyed(result):
        return comes_before(result, saw, a, b) <= comes_before(result, saw, c, b)

    with pytest.raises(AssertionError, match=f"(?s){report}"):
        check_propagator(m, rule(saw, a, b, c, b), obeyed)
