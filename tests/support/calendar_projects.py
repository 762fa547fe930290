"""Small projects with calendars and lags, and all of their schedules by enumeration."""

from cadenza import Calendar, Model


def paper_project(capacity=3, third_is_held=False):
    """Example 2 of Kreter, Schutt and Stuckey."""
    m, five_days, six_days = Model(horizon=10), Calendar([(5, 7)]), Calendar([(6, 7)])
    first = m.resource("R1", capacity, held_in_breaks=True)
    second = m.resource("R2", capacity, calendar=five_days)
    third = m.resource("R3", capacity, calendar=six_days, held_in_breaks=third_is_held)
    m.task("0", 0, deadline=0)
    m.task("1", 3, {first: 2, second: 1, third: 1}, startup=1)
    m.task("2", 1, {third: 3})
    m.task("3", 3, {first: 1, second: 1, third: 1}, startup=1)
    m.task("4", 2, {first: 1, second: 1, third: 1})
    m.task("5", 0)
    for calendar, lags in [
        (None, [(0, 1, 0), (0, 3, 0), (5, 0, -10)]),
        (five_days, [(1, 2, 3), (3, 4, 3), (4, 3, -3), (4, 5, 2)]),
        (six_days, [(2, 1, -7), (2, 5, 1)]),
    ]:
        for i, j, lag in lags:
            m.lag(m.tasks[i], m.tasks[j], lag, calendar=calendar)
    m.minimize(m.makespan())
    return m
