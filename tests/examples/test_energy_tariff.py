import runpy

import pytest

from cadenza import Model
from cadenza.testing import check_propagator
from support.files.samples import ROOT


@pytest.fixture
def example():
    return runpy.run_path(str(ROOT / "examples" / "energy_tariff.py"))


def by_table(m, cap, load):
    return m.element([cap.energy(load, start) for start in range(24)], load.task.start)


def by_tariff(m, cap, load):
    return m.tariff(load.task, {cap.begin: load.kilowatts, cap.end: 0})


@pytest.mark.parametrize("energy", [by_table, by_tariff])
def test_the_answer_is_that_of_the_built_in_rules(capsys, example, energy):
    lines = capsys.readouterr().out.splitlines()
    assert lines[:2] == ["without the caps: 14 hours", "with them, optimal: 16 hours"]
    assert all(cap.used(example["result"]) <= cap.cap for cap in example["caps"].values())
    m = example["m"]
    del m._data.constraints[-2:]
    for cap in example["caps"].values():
        m.add(sum(energy(m, cap, load) for load in cap.loads) <= cap.cap)
    assert m.solve(workers=1).objective == example["result"].objective


@pytest.mark.parametrize("limit", [0, 7, 12])
def test_the_rule_and_its_reasons(example, limit):
    m = Model(horizon=7)
    loads = [example["Load"](m.task(f"{h} hours", h), h, kw) for h, kw in [(1, 5), (2, 2), (4, 3)]]
    cap = example["EnergyCap"](loads, 2, 5, limit)
    check_propagator(m, cap, lambda result: cap.used(result) <= limit)
