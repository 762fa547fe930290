import runpy

import pytest

from cadenza import Model
from cadenza.testing import check_propagator
from support.samples import ROOT


@pytest.fixture
def example():
    return runpy.run_path(str(ROOT / "examples" / "energy_tariff.py"))


def test_the_answer_is_that_of_a_table_of_energies(capsys, example):
    lines = capsys.readouterr().out.splitlines()
    assert lines[:2] == ["without the caps: 14 hours", "with them, optimal: 16 hours"]
    assert all(cap.used(example["result"]) <= cap.cap for cap in example["caps"].values())
    m = example["m"]
    del m._data.constraints[-2:]
    for cap in example["caps"].values():
        tables = [(load, [cap.energy(load, start) for start in range(24)]) for load in cap.loads]
        m.add(sum(m.element(table, load.task.start) for load, table in tables) <= cap.cap)
    assert m.solve(workers=1).objective == example["result"].objective


@pytest.mark.parametrize("limit", [0, 7, 12])
def test_the_rule_and_its_reasons(example, limit):
    m = Model(horizon=7)
    loads = [example["Load"](m.task(f"{h} hours", h), h, kw) for h, kw in [(1, 5), (2, 2), (4, 3)]]
    cap = example["EnergyCap"](loads, 2, 5, limit)
    check_propagator(m, cap, lambda result: cap.used(result) <= limit)
