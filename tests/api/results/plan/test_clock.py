from datetime import date, datetime, timedelta

import pytest

from cadenza import Timeline
from cadenza.results.plan.clock import Clock
from cadenza.results.plan.figures import percent


def clock(zone=None, start=date(2027, 3, 27), **unit):
    return Clock(Timeline(start, timedelta(**unit), zone))


def test_a_moment_is_what_the_wall_clock_shows():
    berlin = clock("Europe/Berlin", hours=1)
    assert berlin.moment(26) == datetime(2027, 3, 28, 3)
    assert berlin.moment_text(24) == "Sun 28 Mar 2027 00:00"
    assert berlin.moment_text(24, closing=True) == "Sat 27 Mar 2027 24:00"
    assert clock(seconds=1).moment_text(61) == "Sat 27 Mar 2027 00:01:01"


def test_whole_days_have_no_hours_even_after_a_clock_change():
    days = clock("Europe/Berlin", date(2027, 10, 30), days=1)
    assert days.moment_text(3) == "Tue 2 Nov 2027"
    assert days.moment_text(3, closing=True) == "Mon 1 Nov 2027"


def test_times_without_a_date_stay_numbers():
    assert Clock(None).moment_text(1234) == Clock(None).length_text(1234) == "1,234"
    assert clock(hours=1).moment(10**14) == 10**14


@pytest.mark.parametrize(
    ("unit", "periods", "text"),
    [
        ({"minutes": 1}, 0, "0 min"),
        ({"minutes": 15}, 102, "25 h 30 min"),
        ({"milliseconds": 500}, 123, "1 min 1.5 s"),
        ({"weeks": 1}, 2, "14 d"),
    ],
)
def test_lengths(unit, periods, text):
    assert clock(**unit).length_text(periods) == text


def test_only_all_is_a_hundred_percent():
    assert list(map(percent, [0, 0.001, 0.5, 0.999, 1])) == ["0%", "1%", "50%", "99%", "100%"]
