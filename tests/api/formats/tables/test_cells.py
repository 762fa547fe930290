from datetime import UTC, date, datetime, time, timedelta

import pytest

from cadenza.formats.tables.cells import dates, lengths, numbers, shifts
from cadenza.formats.tables.cells.names import key, text_of, yes_or_no
from cadenza.formats.tables.faults import CellError

NINETY_MINUTES = [
    *[
        90,
        90.0,
        "90",
        " 90 ",
        "90.0",
        "9e1",
        "+90",
        "\uff19\uff10",
        "90 min",
        "90min.",
        "90 Minutes",
    ],
    *["1:30", "01:30:00", "1:30 h", "1:30:00 AM", "1h 30min", "1h30", "1 h, 30 m", "1.5h", "1,5 h"],
    *["1 hour and 30 minutes", "5400 s", "5 400 sec", "PT1H30M", "0 days 01:30:00", "1,5\xa0Std"],
    *[time(1, 30), time(1, 29, 59, 999_000), timedelta(minutes=90)],
]


@pytest.mark.parametrize("cell", NINETY_MINUTES, ids=repr)
def test_lengths(cell):
    assert lengths.length(cell, 60, None) == 5400


@pytest.mark.parametrize(
    "cell", ["25:30", "1 day, 1:30:00", "1d 1.5h", datetime(1900, 1, 1, 1, 30)]
)
def test_lengths_of_over_a_day(cell):
    assert lengths.length(cell, 60, None) == 91_800


@pytest.mark.parametrize(
    "cell",
    [
        *[
            "about 45",
            "1:75",
            "1 30",
            "30min 1h",
            "1h 2h",
            "h",
            "2-3",
            "inf",
            "-5",
            "-1:30",
            "1½ h",
        ],
        *["1.500", "1,500 h", "1.2.3", "1e99", "p", "3 months", -1, date(2027, 3, 1)],
    ],
    ids=repr,
)
def test_what_is_no_length(cell):
    with pytest.raises(CellError):
        lengths.length(cell, 60, None)


@pytest.mark.parametrize(
    ("text", "decimal", "value"),
    [
        ("1.500", ".", 1.5),
        ("1.500", ",", 1500),
        ("1,500", ",", 1.5),
        ("1,234.5", None, 1234.5),
        ("1.234,5", None, 1234.5),
        ("1 234,5", None, 1234.5),
        ("1 234.500", None, 1234.5),
        ("1,234,567", None, 1234567),
        ("0,125", None, 0.125),
    ],
)
def test_decimals_and_thousands(text, decimal, value):
    assert numbers.number(text, decimal) == value


def test_other_cells_show_the_decimal_mark():
    assert numbers.decimal_mark(["1,500", "2,5 h"]) == ","
    assert numbers.decimal_mark(["1.500", "7"]) is None
    assert numbers.decimal_mark(["1.5", "2,5"]) is None


@pytest.mark.parametrize(
    "cell",
    [
        *["2027-03-15 14:00", "2027-03-15T14:00:00", "2027/3/15 14:00", "15.03.2027 14:00"],
        *["15.3.27, 14.00 Uhr", "03/15/2027 2:00 PM", "15/03/2027 14h00", "3/15/27 2pm"],
        *[
            "15-03-2027 14:00",
            "15 Mar 2027 14:00",
            "March 15, 2027 2:00 PM",
            "Mon 15.03.2027 14:00",
        ],
        *["2027年3月15日 14:00", datetime(2027, 3, 15, 13, 59, 59, 994_000)],
    ],
    ids=repr,
)
def test_moments(cell):
    assert dates.moment(cell, None) == datetime(2027, 3, 15, 14)


def test_days_midnights_and_offsets():
    for text in ("2027-03-15", "20270315", "15.03.2027", "15-Mar-27", "Monday, March 15, 2027"):
        found = dates.moment(text, None)
        assert (type(found), found) == (date, date(2027, 3, 15))
    for text in ("2027-03-14 24:00", "3/15/2027 12:00 AM", "15 Mar 2027 00:00"):
        assert dates.moment(text, None) == datetime(2027, 3, 15)
    for text in ("2027-03-15T14:00Z", "2027-03-15 19:30+05:30", "2027-03-15 10:30:00-0330"):
        assert dates.moment(text, None) == datetime(2027, 3, 15, 14, tzinfo=UTC)
    assert dates.moment("01/02/2027", True) == dates.moment("02/01/2027", False) == date(2027, 2, 1)


@pytest.mark.parametrize(
    "text",
    [
        "01/02/2027",
        "2027-02-30",
        "15 March",
        "27-03-15",
        "Mar 2027",
        "15.03.1827",
        "2027-03-15 25:00",
    ],
)
def test_what_is_no_date(text):
    with pytest.raises(CellError):
        dates.moment(text, None)


@pytest.mark.parametrize(
    "text",
    [
        "mon-fri 06:00-14:00; sat 08:00-12:00",
        "Mon \u2013 Fri: 6 - 14, Sat: 8-12",
        "Monday to Friday 6am to 2pm and Saturdays 8:00 AM-12:00 PM",
        "06:00-14:00 mon-fri, 08:00-12:00 sat; sun closed",
        "mon-fri 6-2pm; sat 8-12pm; sun off",
        "weekdays 0600-1400 / sa 08.00-12.00",
        "Mo,Di,Mi 6h-14h; Do+Fr 6-14; Sa 8-12",
    ],
)
def test_shifts(text):
    hours = [(day, begin / 3600, end / 3600) for day, begin, end in shifts.week(text)]
    assert hours == [*((day, 6, 14) for day in range(5)), (5, 8, 12)]


def test_nights_whole_days_and_several_shifts():
    assert shifts.week("sun 22:00-06:00") == ((6, 22 * 3600, 30 * 3600),)
    assert shifts.week("24/7") == shifts.week("daily 0-24") == shifts.week("00:00-24:00")
    assert shifts.week("mon; tue 8-9")[0] == (0, 0, 86_400)
    assert shifts.week("mon 8-9; 10-11") == shifts.week("mon 8-9, 10-11") != shifts.week("mon 8-11")


@pytest.mark.parametrize(
    "text",
    ["mon-fry 6-14", "mon 6", "mon 8-5", "6-14 mon 8-9", "mon 6-14 tue", "mon 25-26", "2", ";"],
)
def test_what_is_no_shift(text):
    with pytest.raises(CellError):
        shifts.week(text)


def test_names():
    assert [text_of(cell) for cell in (7.0, "007", " a\n b ", 0.1 + 0.2)] == [
        "7",
        "007",
        "a b",
        "0.3",
    ]
    assert key("SAW 1") == key("saw1") != key("saw 01")
    assert key("2.0") == key("2")
    assert key("line 1 12") != key("line 11 2")
    assert [yes_or_no(cell) for cell in ("Yes", "x", 1.0, "FALSE", 0)] == [True] * 3 + [False] * 2
    with pytest.raises(CellError):
        yes_or_no("-1")
