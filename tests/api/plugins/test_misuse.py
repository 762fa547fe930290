"""A mistake in a plug-in comes out of the solve as an error that names it."""

import copy
import traceback

import pytest

from cadenza import Brancher, Context, Event, Model, ModelError, Propagator
from support.plugins import Rule, Script


class World:
    def __init__(self):
        self.m = m = Model(horizon=9)
        self.x, self.b, self.foreign = m.int_var(0, 5, "x"), m.bool_var("b"), Model().bool_var("f")
        self.task = m.task("t", 1, release=2, optional=True)


IN_PROPAGATE = [
    (lambda c, w: c.min(w.foreign), ModelError, "f belongs to another model"),
    (lambda c, w: c.set_max(~w.foreign, 0), ModelError, "f belongs to another model"),
    (lambda c, w: c.fail([w.foreign >= 0]), ModelError, "f belongs to another model"),
    (lambda c, w: c.fail([w.x + w.foreign >= 0]), ModelError, "f belongs to another model"),
    (lambda c, w: c.min(w.m.int_var(0, 1, "late")), ModelError, "late was made after the solve"),
    (lambda c, w: c.set_min(w.x, 2.0), TypeError, "integer values, not the float 2.0"),
    (lambda c, w: c.set_max(w.x, None), TypeError, "integer values, not None"),
    (lambda c, w: c.remove(w.x, 1 / 2), TypeError, "the float 0.5"),
    (lambda c, w: c.contains(w.x, "1"), TypeError, "the str '1'"),
    (lambda c, w: c.set_min(w.x, w.x), TypeError, "integer values"),
    (lambda c, w: c.fail([w.x >= 0.0]), TypeError, "the float 0.0"),
    (lambda c, w: c.min(3), TypeError, "a variable or a literal, not the int 3"),
    (lambda c, w: c.min(None), TypeError, "a variable or a literal, not None"),
    (lambda c, w: c.min(w.task), TypeError, "use its .start, .end or .present"),
    (lambda c, w: c.max(w.x + 1), TypeError, "a variable that stands for it"),
    (lambda c, w: c.set_min(w.x, 1, [w.x >= 1]), ModelError, "x >= 1, .* not true now: x .* 0..5"),
    (lambda c, w: c.set_min(w.x, 0, [w.x <= 4]), ModelError, "Rule gave the reason x <= 4"),
    (lambda c, w: c.remove(w.x, 1, [w.x != 3]), ModelError, "x != 3, which is not true"),
    (lambda c, w: c.fail([w.x == 0]), ModelError, "x == 0, which is not true"),
    (lambda c, w: c.fail([w.b]), ModelError, "reason b, which is not true"),
    (lambda c, w: c.fail([~w.b]), ModelError, "reason ~b, which is not true"),
    (lambda c, w: c.fail([w.x >= w.b]), ModelError, "x >= b, which is not true"),
    (lambda c, w: c.fail([w.task.start >= 2]), ModelError, "counts as 0 if its task is absent"),
    (lambda c, w: c.fail([c.min(w.x) >= 0]), TypeError, "because takes conditions .* True"),
    (lambda c, w: c.fail([w.x]), TypeError, "because takes conditions"),
    (lambda c, w: c.fail("too late"), TypeError, "because must be a list"),
    (lambda c, w: c.watch(w.x), RuntimeError, "ctx.watch only in attach"),
    (lambda c, w: c.trailed(0), RuntimeError, "ctx.trailed only in attach"),
    (lambda c, w: copy.copy(c).min(w.x), RuntimeError, "kept past the call"),
    (lambda c, w: False, TypeError, "Rule returned .*False.* call ctx.fail"),
]


@pytest.mark.parametrize(("body", "error", "words"), IN_PROPAGATE)
def test_in_propagate(body, error, words):
    w = World()
    w.m.add(Rule([w.x], lambda ctx: body(ctx, w)))
    with pytest.raises(error, match=words):
        w.m.solve()


@pytest.mark.parametrize(
    ("body", "error", "words"),
    [
        (lambda c, w: c.watch(w.foreign), ModelError, "f belongs to another model"),
        (lambda c, w: c.watch([w.x]), TypeError, "a variable or a literal, not the list"),
        (lambda c, w: c.watch(w.x, "min"), TypeError, "Event.MIN, MAX, BOUNDS or FIXED"),
        (lambda c, w: c.watch(w.x, Event(0)), TypeError, "Event.MIN, MAX, BOUNDS or FIXED"),
        (lambda c, w: w.m.int_var(0, 1), ModelError, "Attaching.attach changed the model"),
        (lambda c, w: w.m.add(w.x >= 1), ModelError, "Attaching.attach changed the model"),
        (lambda c, w: None, NotImplementedError, "Attaching must define propagate"),
    ],
)
def test_in_attach(body, error, words):
    class Attaching(Propagator):
        def attach(self, ctx):
            body(ctx, w)

    w = World()
    w.m.add(Attaching())
    with pytest.raises(error, match=words):
        w.m.solve()


@pytest.mark.parametrize(
    ("body", "error", "words"),
    [
        (lambda c, w: w.foreign, ModelError, "f belongs to another model"),
        (lambda c, w: w.x >= 0, ModelError, "chose x >= 0, which is decided already"),
        (lambda c, w: w.x == 6, ModelError, "x lies in 0..5"),
        (lambda c, w: w.x <= 2.5, TypeError, "the float 2.5"),
        (lambda c, w: w.x, TypeError, "Choosing.choose must return a literal"),
        (lambda c, w: w.x <= w.b, TypeError, "a variable compared with an integer"),
        (lambda c, w: c.set_min(w.x, 1), RuntimeError, "is a brancher and cannot call ctx.set_min"),
        (lambda c, w: c.fail(), RuntimeError, "is a brancher and cannot call ctx.fail"),
    ],
)
def test_in_choose(body, error, words):
    class Choosing(Brancher):
        def choose(self, ctx):
            return body(ctx, w)

    w = World()
    with pytest.raises(error, match=words):
        w.m.solve(brancher=Choosing())


def test_a_priority_that_is_no_priority_and_a_class_for_an_instance():
    w, rule = World(), Rule([], id)
    with pytest.raises(TypeError, match="add takes a comparison, a literal or a Propagator"):
        w.m.add(Rule)
    rule.priority = 0
    w.m.add(rule)
    with pytest.raises(TypeError, match=r"priority of Rule must be Priority\.FAST"):
        w.m.solve()


def test_a_ctx_or_cell_kept_past_its_call():
    w, kept = World(), []
    brancher = Script([], kept.append)
    w.m.solve(brancher=brancher)
    for ctx in (kept[0], Context()):
        for use in (ctx.min, ctx.is_fixed, ctx.watch, ctx.trailed, lambda _, c=ctx: c.entailed()):
            with pytest.raises(RuntimeError, match="kept past the call"):
                use(w.x)
    with pytest.raises(RuntimeError, match="only within calls to the plug-in that made it"):
        brancher.taken.value = 3
    kept.clear()
    w.m.add(Rule([w.x], lambda ctx: kept.append(ctx) or kept[0].set_min(w.x, 0)))
    with pytest.raises(RuntimeError, match="kept past the call"):
        w.m.solve()


def test_two_enumerations_at_once_cannot_share_cells():
    class Stateful(Rule):
        def attach(self, ctx):
            ctx.watch(w.x)
            self.cell = ctx.trailed(0)

    w, rule = World(), Stateful([], lambda ctx: setattr(rule.cell, "value", 1))
    w.m.add(rule)
    first, second = w.m.solutions(), w.m.solutions()
    next(first), next(second)
    with pytest.raises(RuntimeError, match="one solve of a plug-in at a time"):
        list(first)


@pytest.mark.parametrize(
    "run",
    [Model.solve, Model.lower_bound, Model.explain_infeasibility, lambda m: list(m.solutions())],
)
def test_an_exception_keeps_its_traceback_and_the_model_can_be_solved_again(run):
    def divide(ctx):
        if ctx.max(w.x) < 5 or ctx.max(w.task.end) < 9:
            ctx.set_min(w.x, 0 // divisor)

    w, divisor = World(), 0
    w.m.add(Rule([w.x, w.task.end], divide))
    w.m.add(w.task.present)
    with pytest.raises(ZeroDivisionError) as caught:
        run(w.m)
    frames = traceback.extract_tb(caught.tb)
    assert (frames[-1].name, frames[-1].line) == ("divide", "ctx.set_min(w.x, 0 // divisor)")
    divisor = 1
    assert w.m.solve().status == "optimal"
