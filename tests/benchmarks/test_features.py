from importlib import import_module
from random import Random

import pytest

from support.files.samples import ROOT

KINDS = ["ovens", "changeovers", "tariff", "levelling", "ranked"]


@pytest.fixture
def race(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    return import_module("benchmarks.features.__main__")


@pytest.mark.parametrize("name", KINDS)
def test_both_models_agree_on_a_schedule(race, name):
    kind = race.KINDS[name](Random(name), 20)
    m, tasks = kind.cadenza()
    result = m.solve(workers=1, on_solution=lambda _: True)
    schedule = [race.Slot(result[task].start, result[task].mode) for task in tasks]
    assert race.fixed(kind, schedule)[1] == result.objectives
    assert race.fixed(kind, kind.by_rule())[1] is not None


@pytest.mark.parametrize("name", KINDS)
def test_the_peer_refuses_a_schedule_with_everything_at_once(race, name):
    kind = race.KINDS[name](Random(name), 20)
    assert race.fixed(kind, [race.Slot(0)] * 20)[1] is None
