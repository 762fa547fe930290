import pickle
import random
from datetime import datetime, timedelta

import pytest

import cadenza
from cadenza import Calendar, Model, Propagator, Timeline
from support.clocks import interrupting_clock, ticking_clock
from support.command import run, saved
from support.files.samples import INFEASIBLE, INSTANCES
from support.models.calendar_projects import RandomProject

LATE_ENOUGH = 32  # for three short tasks once the horizon is dropped


def names(model, **limit):
    conflict = model.explain_infeasibility(**limit)
    assert conflict.minimal
    return [rule.name for rule in conflict]


def can_hold(project, rules):
    return next(project.schedules(rules, LATE_ENOUGH), None) is not None


@pytest.mark.parametrize("choices", [False, True])
def test_a_conflict_cannot_hold_but_can_without_any_one_rule(choices):
    rng, sizes = random.Random(1), []
    for _ in range(50):
        project = RandomProject(rng, horizon=8, choices=choices)
        conflict = names(project.model)
        assert bool(conflict) == (next(project.schedules(), None) is None)
        if conflict:
            assert not can_hold(project, conflict)
            assert all(can_hold(project, set(conflict) - {rule}) for rule in conflict)
            sizes.append(len(conflict))
    assert len(sizes) > 10 and max(sizes) > 2


def test_unnamed_rules_are_given_in_the_users_words():
    m = Model(timeline=Timeline(datetime(2026, 1, 5), timedelta(hours=1)))
    saw = m.resource("saw")
    cut, trim = m.task("cut", 3, {saw: 1}, release=2), m.task("trim", 3, {saw: 1})
    pack = m.task("pack", 1, deadline=8)
    m.task("bystander", 4, {saw: 1}, release=1, deadline=40)
    m.lag(cut, trim, at_least=0)
    m.add(trim.end <= pack.start)
    assert str(m.explain_infeasibility()).splitlines() == [
        "These rules cannot all hold:",
        "  saw has capacity 1",
        "  cut waits for its release 2 (2026-01-05 02:00)",
        "  pack ends by its deadline 8 (2026-01-05 08:00)",
        "  trim starts at least 0 periods after cut starts",
        "  trim.end <= pack.start",
    ]


def test_setups_and_stocks_are_rules_too():
    m = Model(horizon=5)
    saw, stock = m.resource("saw"), m.reservoir("planks", maximum=9)
    a, b = m.task("a", 2, {saw: 1}), m.task("b", 2, {saw: 1})
    saw.setup_time(a, b, 2)
    stock.produce(a, 1)
    stock.consume(b, 1)
    assert names(m) == [
        "every task ends by the horizon 5",
        "saw has capacity 1",
        "saw needs its setup times",
        "planks keeps to its minimum level 0",
    ]


def test_a_task_that_fits_nowhere_is_named():
    m = Model()
    crew = m.resource("crew", calendar=Calendar([(5, 7)], period=7))
    m.task("short", 5, {crew: 1})
    m.task("long", 6, {crew: 1})
    m.task("other", 1, {crew: 1})
    assert names(m) == ["long fits between the breaks of its calendar"]


def test_an_index_outside_its_list_is_named():
    m = Model()
    m.element([1, 2], m.int_var(2, 3, "k"))
    assert names(m) == ["the index of [1, 2][k] lies within the list"]


class Even(Propagator):
    def __init__(self, x):
        self.x = x

    def attach(self, ctx):
        ctx.watch(self.x)

    def propagate(self, ctx):
        ctx.set_min(self.x, ctx.min(self.x) + ctx.min(self.x) % 2)


def test_a_plug_in_can_be_part_of_a_conflict():
    m = Model()
    x, y = m.int_var(0, 9, "x"), m.int_var(0, 9, "y")
    m.add(Even(y), name="y is even")
    m.add(Even(x), name="x is even")
    m.add(x == 3)
    assert names(m) == ["x is even", "x == 3"]


def test_the_model_is_left_as_it_was():
    m = Model(horizon=1)
    m.task("long", 2)
    m.minimize(m.makespan())
    before = pickle.dumps(m)
    assert names(m) == ["every task ends by the horizon 1"]
    assert pickle.dumps(m) == before
    m.horizon = 2
    assert names(m) == [] and "has a schedule" in str(m.explain_infeasibility())


def test_the_time_limit_returns_a_conflict_that_may_not_be_minimal(monkeypatch):
    monkeypatch.setattr("cadenza.analysis.infeasibility.perf_counter", ticking_clock())
    m = cadenza.read(INSTANCES / "shop6x6.txt")
    m.horizon = 48
    with pytest.raises(TimeoutError, match="not decided within 0"):
        m.explain_infeasibility(time_limit=0)
    rough = m.explain_infeasibility(time_limit=30)
    assert not rough.minimal and "cut short" in str(rough)
    assert len(names(m, time_limit=None)) < len(rough)


def test_ctrl_c_returns_a_conflict_once_there_is_one(monkeypatch):
    m = cadenza.read(INSTANCES / "shop6x6.txt")
    m.horizon = 48
    monkeypatch.setattr("cadenza.analysis.infeasibility.perf_counter", interrupting_clock(30))
    rough = m.explain_infeasibility()
    assert rough and not rough.minimal
    monkeypatch.setattr("cadenza.analysis.infeasibility.perf_counter", interrupting_clock(1))
    with pytest.raises(KeyboardInterrupt):
        m.explain_infeasibility()


def test_the_command_prints_the_conflict(capsys, tmp_path):
    status, out, _ = run(capsys, "solve", saved(tmp_path, "late.json", INFEASIBLE), "--workers", 1)
    assert status == 1
    assert [line.strip() for line in out.splitlines()[-2:]] == ["drying", "freshness"]


def test_an_element_whose_index_is_a_peak_beyond_its_list():
    m = Model(5)
    crew = m.resource("crew", 3)
    m.task("t", 3, {crew: 3})
    m.element([4, 7], crew.peak())
    [rule] = m.explain_infeasibility()
    assert rule.name == "the index of [4, 7][crew.peak()] lies within the list"
