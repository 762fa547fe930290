"""A frozen past is held as modes and windows, which cost the search nothing."""

from itertools import product

import pytest

from cadenza import Calendar, Mode, Model
from cadenza.translate.local import LocalTranslation


def pausing_model():
    m = Model(horizon=20)
    shifts = Calendar([(3, 5)], period=5)
    machines = [m.resource(name, calendar=shifts) for name in "ab"]
    modes = [Mode(4 + k, {own: 1}, startup=1) for k, own in enumerate(machines)]
    return m, m.task("t", modes=modes, optional=True)


@pytest.mark.parametrize(("side", "time"), list(product(["start", "end"], range(15))))
def test_a_limit_on_a_task_that_pauses_is_exactly_a_window(side, time):
    m, task = pausing_model()
    m.add(task.in_mode(1))
    every = {(own[task].start, own[task].end) for own in m.solutions()}
    m.add(task.start <= time if side == "start" else task.end >= time)
    allowed = {(own[task].start, own[task].end) for own in m.solutions()}
    problem = LocalTranslation(m._data, 20, lambda: None).problem
    (own,) = problem.tasks
    assert (own.optional, [mode.duration for mode in own.modes]) == (False, [5])
    assert not problem.budgets
    assert {(s, e) for s, e in every if own.release <= s and e <= own.deadline} == allowed


def test_freezing_leaves_no_budget():
    m, task = pausing_model()
    m.minimize(task.end - 100 * task.present)
    m.freeze(m.solve(), until=2)
    local = LocalTranslation(m._data, 20, lambda: None)
    assert local.is_whole
    assert not local.problem.budgets
    assert [(own.release, own.deadline) for own in local.problem.tasks] == [(0, 6)]
