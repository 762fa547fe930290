"""The scripts run on tiny shops."""

from importlib import import_module
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def checkout(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2])


def test_a_rush_order_is_a_copy_of_the_first_that_arrives_now():
    replan = import_module("benchmarks.replan")
    shop = replan.generate("jobshop", 9)
    rushed = replan.with_rush_order(shop, 100)
    assert len(rushed.operations) == len(shop.operations) + len(shop.orders[0].operations)
    assert (rushed.orders[-1].release, rushed.operations[-1].after) == (100, [10])
    _, _, old, first, hinted, afresh = replan.replan("jobshop", 9, 60, 1).split()
    assert int(old) <= int(hinted) == int(afresh) <= int(first)


def test_both_solvers_agree_on_lateness_then_makespan():
    pytest.importorskip("ortools")
    race = import_module("benchmarks.objectives")
    shop = race.shop_with("mixed", "jobshop", 12, 0)
    ours, theirs = (solve(shop, 60, 1) for solve in (race.with_cadenza, race.with_cpsat))
    assert race.scores(shop, ours) == race.scores(shop, theirs)
