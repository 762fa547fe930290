"""Dates and durations wherever a model with a timeline takes a time or a length."""

from datetime import UTC, date, datetime, timedelta

import numpy
import pandas
import pytest

from cadenza import Mode, Model, ModelError, Timeline
from cadenza.formats.project.writer import dumps
from support.models.every_feature import plan

START, HOUR = datetime(2027, 3, 1), timedelta(hours=1)
MONDAY, SATURDAY = date(2027, 3, 1), date(2027, 3, 6)


def hourly(zone=None):
    return Model(timeline=Timeline(START, HOUR, zone))


def shop(time, length):
    m = Model(time(90), timeline=Timeline(START, HOUR))
    saw, crew = m.resource("saw"), m.resource("crew", {time(0): 2, time(30): 3})
    a = m.task("a", length(3), {saw: 1}, startup=length(1), release=time(2), deadline=time(50))
    b = m.task(
        "b", modes=[Mode(length(2), {saw: 1}), Mode(length(4), startup=length(2))], due=time(9)
    )
    m.task("c", m.int_var(length(1), length(5)), {crew: 1})
    saw.changeovers({("x", "y"): length(2)}, length(1))
    saw.setup_time(a, b, length(4))
    crew.at_least(1, time(3), time(5))
    m.state("line", {(1, 2): length(3)}, length(1))
    m.lag(a, b, length(-1), length(8))
    m.add(a.end + length(2) <= b.start)
    m.add(length(2) + a.end <= b.end - length(1))
    m.add(time(4) <= a.start)
    m.add(length(2) * b.in_mode(0) + b.by_mode([length(1), length(3)]) <= b.start)
    m.add(b.end - a.start < length(40))
    m.allowed([a.start], [[time(4)], [time(6)]])
    m.minimize(
        m.tardiness(a, time(7)) + m.earliness(a, time(8)) + m.is_late(b, time(6)),
        m.step(a.end, {time(5): 1}) + m.tariff(a, {time(0): 1, time(5): 2}),
        m.piecewise(b.end, [(time(1), 0), (time(3), 4)]) + m.max([a.end, time(6)]),
        m.abs(time(5) - a.end),
    )
    m.freeze(plan(m, a=(4, 7), **{"int#0": 1}), until=time(5))
    return dumps(m._data)


@pytest.mark.parametrize(
    ("time", "length"),
    [
        (lambda k: START + k * HOUR, lambda k: k * HOUR),
        (lambda k: pandas.Timestamp(START + k * HOUR), lambda k: pandas.Timedelta(hours=k)),
        (lambda k: numpy.datetime64(START + k * HOUR, "ns"), lambda k: numpy.timedelta64(k, "h")),
    ],
    ids=["Python", "pandas", "numpy"],
)
def test_dates_state_the_same_model_as_integers(time, length):
    assert shop(time, length) == shop(int, int)


@pytest.mark.parametrize("day", [date(2027, 3, 2), numpy.datetime64("2027-03-02")])
def test_a_bare_date_is_the_start_of_the_day_but_its_end_as_a_due_date(day):
    m = hourly()
    task = m.task("a", 1, release=day, deadline=day, due=day)
    assert (task.release, task.deadline, task.due) == (24, 48, 48)
    assert str(m.tardiness(task, day)) == str(m.tardiness(task)) == "max(a.end - 48, 0)"
    assert str(task.start >= day) == "a.start >= 24"


def test_the_day_on_which_the_clocks_change_has_23_hours():
    task = hourly("Europe/Berlin").task("a", 1, release=date(2027, 3, 28), due=date(2027, 3, 28))
    assert task.due - task.release == 23


def test_the_past_is_time_0_for_a_release_and_stays_for_a_due_date():
    m, past = hourly(), datetime(2027, 2, 28, 20)
    task = m.task("a", 1, release=past, due=past)
    assert (task.release, task.due) == (0, -4)
    steps = {date(2027, 1, 1): 5, past: 2, date(2027, 3, 2): 3}
    assert m.resource("crew", steps).steps == ((0, 2), (24, 3))


def test_a_limit_between_periods_is_rounded_to_the_side_that_keeps_it():
    m, half = hourly(), START + 2.5 * HOUR
    a, b = m.task("a", 1, release=half), m.task("b", 1, deadline=half)
    assert (a.release, b.deadline) == (3, 2)
    assert "at least 2 and at most 4" in m.lag(a, b, 1.5 * HOUR, 4.5 * HOUR).name
    for time in a.start, a.start + 0:
        for start in 2, 3:
            result = plan(m, a=(start, start + 1))
            found = [
                result[each] for each in (time <= half, time < half, time > half, time >= half)
            ]
            assert found == [start == 2, start == 2, start == 3, start == 3]


@pytest.mark.parametrize(
    ("mistake", "error", "words"),
    [
        (lambda m: Model().task("a", HOUR), TypeError, "task 'a': the duration .* need Model"),
        (lambda m: Model().task("a", 1).end <= START, TypeError, "timeline"),
        (lambda m: Model().task("a", modes=[Mode(HOUR)]), TypeError, "timeline"),
        (lambda m: m.task("a", HOUR / 2), ModelError, "0:30:00, which is not on the timeline's"),
        (lambda m: m.task("a", -HOUR), ModelError, "the duration must be at least 0"),
        (lambda m: Mode(-HOUR), ModelError, "the duration must not be negative"),
        (lambda m: Mode(START), TypeError, "the duration must be of type timedelta"),
        (lambda m: m.task("a", START), TypeError, "an integer or a timedelta"),
        (lambda m: m.task("a", 1, deadline=date(2027, 1, 1)), ModelError, "before the timeline's"),
        (lambda m: m.task("a", 1, due=pandas.NaT), ModelError, "the due date is missing"),
        (lambda m: m.task("a", 1, due=START.replace(tzinfo=UTC)), ModelError, "has a time zone"),
        (lambda m: m.task("a", 1, due="2027-03-01"), TypeError, "the due date"),
        (lambda m: m.task("a", 1).end == START + HOUR / 2, ModelError, "not on the timeline's"),
        (lambda m: m.resource("r", {0: 1, START: 2}), ModelError, "at the same time"),
    ],
)
def test_a_date_that_does_not_fit_is_refused(mistake, error, words):
    with pytest.raises(error, match=words):
        mistake(hourly())


def test_the_checker_speaks_in_dates():
    m = hourly()
    m.task("a", 2 * HOUR, deadline=START + 3 * HOUR)
    assert m.check(plan(m, a=(3, 4))) == [
        "task 'a' ends at 2027-03-01 04:00, after its deadline 2027-03-01 03:00",
        "task 'a' ends at 2027-03-01 04:00, but work of 2 h from 2027-03-01 03:00 is done at "
        "2027-03-01 05:00",
    ]


def hours_worked(**more):
    week = Timeline(START, HOUR).calendar({"mon-tue": "8-10"}, until=SATURDAY, **more)
    return [time for time in range(1000) if week.finish(time, 1) == time + 1]


@pytest.mark.parametrize(
    ("overtime", "extra"),
    [
        ({}, []),
        ({MONDAY: "9-12"}, [10, 11]),
        ({SATURDAY: ["6-7", "23-1"]}, [126, 143, 144]),
        ({pandas.Timestamp(2027, 4, 1): "0-1"}, [744]),
        ({date(2027, 2, 28): "23-1", date(2026, 1, 1): "8-9"}, [0]),
        ([(MONDAY, "10-11"), (START + 5 * HOUR, START + 7 * HOUR)], [5, 6, 10]),
    ],
)
def test_overtime_adds_working_periods(overtime, extra):
    assert hours_worked(overtime=overtime) == sorted([8, 9, 32, 33, *extra])


def test_overtime_is_worked_on_a_holiday():
    for holiday in MONDAY, (START, START + 24 * HOUR):
        assert hours_worked(holidays=[holiday], overtime={MONDAY: "9-11"}) == [9, 10, 32, 33]


@pytest.mark.parametrize(
    ("overtime", "error"),
    [
        (MONDAY, TypeError),
        ([MONDAY], TypeError),
        ({"sat": "8-12"}, TypeError),
        ([(MONDAY, SATURDAY)], TypeError),
        ({MONDAY: 4}, TypeError),
        ({MONDAY: "late"}, ModelError),
        ([(START + HOUR, START)], ModelError),
    ],
)
def test_overtime_of_the_wrong_form_is_refused(overtime, error):
    with pytest.raises(error, match=r"overtime|a shift reads"):
        hours_worked(overtime=overtime)
