"""A task's own bounds: those that hold if it is present."""

import pytest

from cadenza import Calendar, Event, Mode, Model, ModelError, Propagator
from cadenza.testing import check_propagator
from fuzz.plugins import Waits
from support.models.machines import machine_model, schedules
from support.plugins import Rule


def window(ctx, task):
    reads = ctx.earliest_start, ctx.latest_start, ctx.earliest_end, ctx.latest_end
    return tuple(read(task) for read in reads)


def test_the_bounds_of_each_kind_of_optional_task():
    m, seen = Model(horizon=20), {}
    shifts = m.resource("shifts", calendar=Calendar(breaks=[(4, 7), (17, 19)]))
    how = {"release": 3, "optional": True}
    plain = m.task("plain", 2, **how)
    m.task("modes", modes=[Mode(2), Mode(5)], **how)
    m.task("variable", m.int_var(4, 9), **how)
    m.task("paused", 3, {shifts: 1}, startup=1, **how)
    tasks = list(m.tasks)
    m.add(Rule(tasks, lambda ctx: seen.update({t.name: window(ctx, t) for t in tasks})))
    m.add(Rule([], lambda ctx: seen.update(min=ctx.min(plain.start))))
    m.propagate()
    assert seen == {
        "plain": (3, 18, 5, 20),
        "modes": (3, 18, 5, 20),
        "variable": (3, 16, 7, 20),
        "paused": (3, 15, 9, 20),
        "min": 0,
    }


@pytest.mark.parametrize(
    ("setter", "time", "starts"),
    [
        ("set_earliest_start", 4, (4, 7)),
        ("set_latest_start", 4, (1, 4)),
        ("set_earliest_end", 6, (3, 7)),
        ("set_latest_end", 6, (1, 3)),
        ("set_earliest_start", 8, None),
        ("set_latest_end", 3, None),
        ("set_earliest_end", 10**30, None),
    ],
)
@pytest.mark.parametrize("optional", [False, True])
def test_an_emptied_window_makes_only_an_optional_task_absent(setter, time, starts, optional):
    m = Model(horizon=10)
    task = m.task("t", 3, release=1, optional=optional)
    m.add(Rule([], lambda ctx: getattr(ctx, setter)(task, time)))
    domains = m.propagate()
    if starts is not None:
        assert (domains.min(task.start), domains.max(task.start)) == starts
        assert domains.min(task.present) == (not optional)
    else:
        assert domains.max(task.present) == 0 if optional else domains is None


class Listener(Propagator):
    def __init__(self, task, event, change):
        self.task, self.event, self.change, self.told = task, event, change, []

    def attach(self, ctx):
        ctx.watch(self.task, self.event)

    def propagate(self, ctx):
        self.change(ctx, self.task)

    def on_change(self, ctx, task):
        self.told.append(task)


def fix(ctx, task):
    ctx.set_latest_start(task, 0)
    ctx.set_min(task.in_mode(0), 1)


@pytest.mark.parametrize(
    ("change", "events"),
    [
        (lambda ctx, task: None, []),
        (lambda ctx, task: ctx.set_earliest_start(task, 2), [Event.MIN]),
        (lambda ctx, task: ctx.set_latest_end(task, 8), [Event.MAX]),
        (lambda ctx, task: ctx.set_latest_start(task, 0), [Event.MAX]),
        (lambda ctx, task: ctx.set_min(task.present, 1), [Event.MIN, Event.MAX]),
        (lambda ctx, task: ctx.set_max(task.in_mode(1), 0), [Event.MIN, Event.MAX]),
        (lambda ctx, task: ctx.set_max(task.present, 0), [Event.MIN, Event.MAX, Event.FIXED]),
        (fix, [Event.MIN, Event.MAX, Event.FIXED]),
    ],
)
def test_what_a_watched_task_reports(change, events):
    for event in Event.MIN, Event.MAX, Event.FIXED:
        m = Model(horizon=10)
        task = m.task("t", modes=[Mode(2), Mode(2)], optional=True)
        m.add(rule := Listener(task, event, change))
        m.propagate()
        assert rule.told == [task] * (event in events)


@pytest.mark.parametrize("seed", range(12))
def test_a_lag_on_own_bounds_is_the_model_s_lag(seed):
    (m, _, (a, b, _)), (twin, _, (c, d, _)) = machine_model(seed), machine_model(seed)
    gap = seed % 3 - 1
    m.add(Waits(a, gap, b, reasons=seed % 2))
    twin.add(c.end + gap <= d.start)
    assert schedules(m.solutions()) == schedules(twin.solutions())


def two_optional_tasks():
    m = Model(horizon=5)
    return m, m.task("a", 2, optional=True), m.task("b", 1, optional=True)


def in_order(a, b):
    return lambda r: not (r[a].present and r[b].present) or r[a].end <= r[b].start


def test_a_reason_may_cite_the_own_bounds_of_an_undecided_task():
    m, a, b = two_optional_tasks()

    def exclude(ctx):
        end, start = ctx.earliest_end(a), ctx.latest_start(b)
        if end > start and ctx.min(b.present):
            ctx.set_max(a.present, 0, because=[a.end >= end, b.start <= start, b.present])

    check_propagator(m, Rule([a, b], exclude), in_order(a, b))


@pytest.mark.parametrize(
    ("asks_presence", "fault"), [(False, "loses a solution"), (True, "gives a bad explanation")]
)
def test_a_push_by_a_task_that_may_be_absent_is_caught(asks_presence, fault):
    m, a, b = two_optional_tasks()

    def push(ctx):
        if not asks_presence or ctx.min(b.present):
            start = ctx.latest_start(b)
            ctx.set_latest_end(a, start, because=[b.start <= start])

    with pytest.raises(AssertionError, match=rf"(?s){fault}.*ctx\.set_latest_end\(a, "):
        check_propagator(m, Rule([a, b], push), in_order(a, b))


def test_an_own_bound_in_a_reason_does_not_say_that_the_task_is_present():
    m, a, b = two_optional_tasks()
    m.add(b.start >= 2)  # so the call itself is harmless, but for its reason
    wait = m.bool_var("wait")

    def push(ctx):
        if ctx.min(wait):
            ctx.set_earliest_start(b, 3, because=[a.end >= 2])

    def obeyed(r):
        return not r[b].present or r[b].start >= 3 or not (r[wait] or r[a].present)

    with pytest.raises(AssertionError, match=r"(?s)bad explanation.*a\.present = 0"):
        check_propagator(m, Rule([wait], push), obeyed)


@pytest.mark.parametrize("optional", [False, True])
def test_a_cycle_of_relative_tasks_ends_at_once(optional):
    m = Model(horizon=10**12)
    a, b = m.task("a", 2, optional=optional), m.task("b", 1, optional=optional)
    m.add(Waits(a, 0, b))
    m.add(Waits(b, 0, a))
    m.maximize(a.present + b.present)
    result = m.solve(workers=1, time_limit=20)
    assert (result.status, result.objective) == (
        ("optimal", 1) if optional else ("infeasible", None)
    )


def test_without_that_promise_no_step_of_a_cycle_is_skipped():
    m = Model()
    x, y = m.int_var(0, 10**9), m.int_var(0, 10**9)

    def above(ctx):  # y > x, but for one value
        ctx.set_min(y, ctx.min(x) + (ctx.min(x) != 7_777))

    m.add(Rule([x], above))
    m.add(y <= x)
    domains = m.propagate()
    assert domains.min(x) == domains.min(y) == 7_777


@pytest.mark.parametrize(
    ("body", "error", "words"),
    [
        (lambda c, a: c.earliest_start(a.start), TypeError, "the task must be of type Task"),
        (lambda c, a: c.set_latest_end("a", 3), TypeError, "the task must be of type Task"),
        (lambda c, a: c.latest_end(Model().task("x", 1)), ModelError, "another model"),
        (lambda c, a: c.set_earliest_start(a, 1.5), TypeError, "integer values"),
        (lambda c, a: c.set_latest_end(a, 4, [a.end >= 3]), ModelError, "a.end lies in 2..5"),
    ],
)
def test_misuse(body, error, words):
    m, a, _ = two_optional_tasks()
    m.add(Rule([], lambda ctx: body(ctx, a)))
    with pytest.raises(error, match=words):
        m.propagate()
