"""The local search within a solve: with rules that it cannot hold, with a hint, and by seed."""

from functools import cache

import pytest

from cadenza import Event, Propagator
from cadenza.results.hint import hint_from
from cadenza.solving.repair import Pinning
from fuzz.plugins import Differ
from support.local import worked_on
from support.models.spellings import Shop, built_in

ORDERS, WORK = 60, 30_000_000


class NotOnTheHour(Propagator):
    """Nothing starts in the first 3 minutes of an hour."""

    def __init__(self, start):
        self.start = start

    def attach(self, ctx):
        ctx.watch(self.start, Event.MIN)

    def propagate(self, ctx):
        low = ctx.min(self.start)
        if low % 60 < 3:
            ctx.set_min(self.start, low - low % 60 + 3, [self.start >= low])


SIDE_RULES = {
    "a plug-in that removes values": lambda m, a, b, *_: m.add(Differ(a.start, b.start, True)),
    "a plug-in on each order": lambda m, *last: [m.add(NotOnTheHour(t.start)) for t in last],
    "all different": lambda m, *last: m.all_different([task.end for task in last]),
}


def shop_with(rule=None):
    shop = Shop(ORDERS)
    if rule:
        rule(shop.m, *[task for task, _, _ in shop.orders])
    return shop.minimize(built_in)


@cache
def free_cost():
    return worked_on(shop_with(), WORK // 3).board.objective


@pytest.mark.parametrize("rule", SIDE_RULES)
def test_a_mild_rule_that_is_left_to_the_engine_costs_little(rule):
    worker = worked_on(shop_with(SIDE_RULES[rule]), WORK)
    assert not worker.local.translation.is_whole
    assert worker.board.objective <= 1.05 * free_cost()


def test_the_rest_is_searched_around_the_few_tasks_of_a_harsh_rule():
    def rush(m, a, b, c, d, *_):
        in_time = [m.any_of([a.end + b.end <= 500]), m.any_of([c.end + d.end <= 500])]
        m.allowed(in_time, [(1, 1)])  # a table on times is not held

    worker = worked_on(shop_with(rush), WORK)
    [pinning] = [method for method in worker.search.methods if isinstance(method, Pinning)]
    assert pinning.tasks == [4, 9, 14, 19] and pinning.gains > 0
    stricter = shop_with(lambda m, *last: [m.add(task.end <= 250) for task in last[:4]])
    assert worker.board.objective <= 1.1 * worked_on(stricter, WORK // 3).board.objective


def test_a_maximum_of_sums_is_held_whole():
    m = shop_with(lambda m, a, b, c, d, *_: m.add(m.max([a.end + b.end, c.end + d.end]) <= 500))
    worker = worked_on(m, WORK)
    assert worker.local.translation.is_whole
    stricter = shop_with(lambda m, *last: [m.add(task.end <= 250) for task in last[:4]])
    assert worker.board.objective <= 1.1 * worked_on(stricter, WORK // 3).board.objective


def test_a_hint_does_not_switch_it_off():
    m = shop_with()
    hint = m.solve(workers=1, search="ff", on_solution=lambda _: True)
    assert hint.objective > 1.2 * free_cost()
    assert worked_on(m, WORK, hint=hint_from(hint._data)).board.objective <= 1.05 * free_cost()


@pytest.mark.parametrize("rule", [None, SIDE_RULES["all different"]])
def test_the_time_limit_has_no_say_in_the_search_of_one_worker(rule):
    def first_results(time_limit):
        def note(result):
            seen.append([(task.start, task.mode) for task in result.tasks])
            return len(seen) == (5 if rule else 15)

        seen = []
        shop_with(rule).solve(workers=1, seed=3, time_limit=time_limit, on_solution=note)
        return seen

    assert first_results(60) == first_results(None) == first_results(600)
