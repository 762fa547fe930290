"""The makespan heuristics under deadlines."""

from cadenza import Model
from cadenza.search.aiming import Aiming
from cadenza.solving import worker
from cadenza.translate.heuristics.deadlines import deadlines_of
from support.local import worked_on
from support.models.shops import shop

WORK = 30_000_000


def test_the_spellings_of_a_deadline():
    m = Model()
    a, b, c, d, e = (m.task(name, 3, deadline=50 if name < "c" else None) for name in "abcde")
    m.add(2 * b.end <= 41)
    m.add(c.start < 8)
    m.add(d.start == 4)
    m.add(e.end >= 9)
    m.add(e.end != 12)
    m.add(e.end <= 20, only_if=m.bool_var())
    m.add(a.end <= e.start)
    assert deadlines_of(m._data) == {0: 50, 1: 20, 2: 10, 3: 7}


def hurried_shop():
    """Every fourth job must end well before the others can."""
    m = shop(20, 15)
    early = worked_on(m, 1_000_000).board.objective * 3 // 4
    for task in list(m.tasks)[14::60]:
        m.add(task.end <= early)
    return m


def test_it_beats_the_other_methods_alone(monkeypatch):
    m = hurried_shop()
    helped = worked_on(m, WORK)
    (aiming,) = [method for method in helped.search.methods if isinstance(method, Aiming)]
    assert aiming.gains and not aiming.misses
    monkeypatch.setattr(worker.Worker, "add_aiming", lambda *_: None)
    assert helped.board.objective < worked_on(m, WORK).board.objective


def test_a_shop_without_deadlines_does_without():
    methods = worked_on(shop(15, 15), 3_000_000).search.methods
    assert not any(isinstance(method, Aiming) for method in methods)
