"""A solve that starts from the user's own plan."""

from datetime import datetime, timedelta
from itertools import pairwise

import pytest

from cadenza import Calendar, Mode, Model, ModelError, Timeline
from cadenza.public.hints import hint_of
from support.local import worked_on

# With the engine first, and with the local search.
both_searches = pytest.mark.parametrize("jobs", [3, 60])


def line(jobs):
    """Each job is cut on one of two saws, and then painted in shifts."""
    m = Model()
    saws = [m.resource("saw 1"), m.resource("saw 2")]
    booth = m.resource("booth", calendar=Calendar([(45, 50)], period=50))
    for job in range(jobs):
        cut = m.task(f"cut {job}", modes=[Mode(6, {saw: 1}) for saw in saws])
        paint = m.task(f"paint {job}", 7, {booth: 1}, startup=1, due=10 * job)
        m.add(cut.end <= paint.start)
    m.minimize(m.total_tardiness())
    return m


def leisurely(m):
    """In reverse order and far apart, as no search would have it."""
    starts = {}
    for place, job in enumerate(reversed(range(len(m.tasks) // 2))):
        starts |= {f"cut {job}": 20 * place, f"paint {job}": 20 * place + 11 - place % 5}
    return {name: start + 5 * (start % 50 >= 45) for name, start in starts.items()}


def first(m, hint):
    return m.solve(workers=1, hint=hint, on_solution=lambda _: True)


@both_searches
def test_a_valid_plan_is_the_first_solution(jobs):
    m = line(jobs)
    starts = leisurely(m)
    found = first(m, {m.tasks[name]: start for name, start in starts.items()})
    assert {task.name: task.start for task in found.tasks} == starts
    assert first(line(jobs), found).tasks == found.tasks


@both_searches
def test_modes_are_followed(jobs):
    m = line(jobs)
    hint = {name: (start, int("cut" in name)) for name, start in leisurely(m).items()}
    assert {task.name: (task.start, task.mode) for task in first(m, hint).tasks} == hint


@both_searches
def test_a_plan_that_breaks_rules_still_gives_the_order(jobs):
    m = line(jobs)
    found = first(m, {f"paint {job}": 6 + jobs - job for job in range(jobs)})
    starts = [found[f"paint {job}"].start for job in range(jobs)]
    assert not m.check(found)
    assert found.objective > 0
    assert jobs > 3 or all(a > b for a, b in pairwise(starts))


@pytest.mark.parametrize("start", [-5, 0, 47, 10**12])
def test_no_hint_changes_the_optimum(start):
    m = line(3)
    hint = dict.fromkeys(m.tasks, start) | {"cut 1": None}
    result = m.solve(workers=1, hint=hint)
    assert (result.status, result.objective) == ("optimal", m.solve(workers=1).objective)


@pytest.mark.parametrize("kept", [1, 2, 120])
def test_the_local_search_goes_on_from_it_without_an_engine(kept):
    m = line(60)
    hint = dict(list(leisurely(m).items())[::kept])
    worker = worked_on(m, 100_000, hint=hint_of(m._data, hint))
    assert worker.hint_is_taken
    assert worker.board.objective <= 1.5 * worked_on(m, 100_000).board.objective


def test_dates_absence_and_variables():
    m = Model(timeline=Timeline(datetime(2027, 3, 1), timedelta(hours=1)))
    a, b, x = m.task("a", 2), m.task("b", 2, optional=True), m.int_var(0, 9)
    c = m.task("c", 1, optional=True)
    result = m.solve(hint={a: datetime(2027, 3, 2, 8), b: None, c: timedelta(hours=3), x: 7})
    assert (result[a].start, result[b].present, result[c].start, result[x]) == (32, False, 3, 7)


@pytest.mark.parametrize(
    ("hint", "error", "words"),
    [
        ([0, 1], TypeError, "Result, or a dict"),
        ({"cut 9": 0}, ModelError, "no task of the model; did you mean"),
        ({3: 0}, TypeError, "must be a task or its name"),
        ({"cut 0": 1.5}, TypeError, "hinted start of 'cut 0'"),
        ({"cut 0": (0, 2)}, ModelError, "hinted mode of 'cut 0' must be at most 1"),
        ({"cut 0": (0, 0, 0)}, TypeError, r"a start or \(start, mode\)"),
        ({"cut 0": datetime(2027, 1, 1)}, TypeError, "timeline"),
        ({line(1).tasks["cut 0"]: 0}, ModelError, "another model"),
    ],
)
def test_bad_hints(hint, error, words):
    with pytest.raises(error, match=words):
        line(1).solve(hint=hint)


@pytest.mark.parametrize("wanted", [0, 37, 100])  # the local search has the first and the last
def test_a_large_plan_keeps_its_variable_amounts(wanted):
    m = line(60)
    size = m.int_var(0, 100, "size")
    m.task("lift", 5, {m.resource("crew", 100): size})
    m.minimize(m.total_tardiness() - size)
    assert first(m, leisurely(m) | {"lift": 3, size: wanted})[size] == wanted


def test_a_large_plan_keeps_the_amount_of_a_mode_that_it_does_not_choose():
    m = line(60)
    size = m.int_var(1, 3, "size")
    m.task("lift", modes=[Mode(5, {m.resource("crew", 3): size}), Mode(9)])
    m.minimize(m.total_tardiness() - size)
    assert first(m, leisurely(m) | {"lift": (3, 1), size: 3})[size] == 3
