"""The sample joinery, saved in each of the ways in which people save tables, is one shop."""

import csv
import io
import re
from datetime import date, datetime, time, timedelta
from itertools import pairwise

import pandas as pd
import pytest

import cadenza
from support.files.samples import ways
from support.files.sheets import (
    JOINERY,
    ONE_TABLE,
    as_text,
    joinery,
    meaning,
    read_quietly,
    resaved_by_libreoffice,
    rows_of,
    save_folder,
    save_workbook,
)

pytestmark = pytest.mark.filterwarnings("ignore:columns that we do not know")
DATED = ("release", "due", "from", "to")


@pytest.fixture(scope="module")
def expected():
    model = read_quietly(JOINERY)
    assert (len(model.tasks), len({task.job for task in model._data.tasks})) == (197, 40)
    return meaning(model)


def with_cells(titles, change, tables=None):
    return {
        name: [
            head,
            *(
                [change(c) if c and t in titles else c for t, c in zip(head, row, strict=True)]
                for row in rows
            ),
        ]
        for name, (head, *rows) in (tables or joinery()).items()
    }


def with_headings(change, tables=None):
    return {
        name: [list(map(change, head)), *rows]
        for name, (head, *rows) in (tables or joinery()).items()
    }


def with_rows(change):
    return {name: change(rows) for name, rows in joinery().items()}


def durations(change, tables=None):
    return with_cells(("duration", "wait"), lambda text: change(int(text)), tables)


def moments(day, moment):
    def change(text):
        if not text[0].isdigit():
            return text
        return (
            day(date.fromisoformat(text))
            if len(text) == 10
            else moment(datetime.fromisoformat(text))
        )

    return with_cells(DATED, change)


def spelt(day, clock):
    return moments(lambda own: own.strftime(day), lambda own: own.strftime(f"{day} {clock}"))


def real_cells():
    return durations(lambda n: time(*divmod(n, 60)), moments(lambda own: own, lambda own: own))


def order_written_once():
    tables, seen = joinery(), set()
    for row in tables["operations"]:
        row[0] = "" if row[0] in seen else seen.add(row[0]) or row[0]
    return tables


def merge_orders(book):
    sheet = book["operations"]
    firsts = [cell.row for cell in sheet["A"] if cell.value] + [sheet.max_row + 1]
    for first, after in pairwise(firsts[1:]):
        sheet.merge_cells(f"A{first}:A{after - 1}")


SYNONYMS = {
    "order": "Job No.",
    "operation": "Task",
    "machine": "Work Centre",
    "duration": "Processing time",
    "due": "Due Date",
    "release": "release_date",
}
CONTENTS = {
    "a title": lambda: with_rows(lambda rows: [["Orders, week 9"], [], ["Machine:", "all"], *rows]),
    "empty rows": lambda: with_rows(lambda rows: [own for row in rows for own in (row, [" "], [])]),
    "empty columns": lambda: with_rows(lambda rows: [["", row[0], "", *row[1:]] for row in rows]),
    "reversed columns": lambda: with_rows(lambda rows: [row[::-1] for row in rows]),
    "repeated headings": lambda: with_rows(lambda rows: [*rows[:2], rows[0], *rows[2:]]),
    "totals": lambda: (
        (own := joinery()) | {"operations": [*own["operations"], ["Total", "", "", 9]]}
    ),
    "a footer": lambda: (
        (own := joinery()) | {"operations": [*own["operations"], [], ["Printed by JS"]]}
    ),
    "capitals": lambda: with_rows(lambda rows: [[cell.upper() for cell in row] for row in rows]),
    "spacing": lambda: with_rows(
        lambda rows: [[f" {c.replace(' ', '  ')} " for c in r] for r in rows]
    ),
    "synonyms": lambda: with_headings(lambda title: SYNONYMS.get(title, title)),
    "resource": lambda: with_headings(lambda title: title.replace("machine", "Resource")),
    "sheet names": lambda: {name.title() + " ": rows for name, rows in joinery().items()},
    "order written once": order_written_once,
    "1:30": lambda: durations(lambda n: f"{n // 60}:{n % 60:02}"),
    "90 min": lambda: durations(lambda n: f"{n} min"),
    "1h 30min": lambda: durations(lambda n: f"{n // 60}h {n % 60}min"),
    "1,5 h": lambda: durations(lambda n: f"{n / 60:.6g} h".replace(".", ",")),
    "a unit in the heading": lambda: with_headings(
        lambda title: re.sub("^(duration|wait)$", r"\1 (h)", title), durations(lambda n: n / 60)
    ),
    "15.03.2027": lambda: spelt("%d.%m.%Y", "%H:%M"),
    "15 Mar 2027": lambda: spelt("%d %b %Y", "%I:%M %p"),
}
TEXT_FILES = {
    "semicolons": {"separator": ";"},
    "tabs": {"separator": "\t", "extension": ".txt"},
    "tabs in UTF-16": {"separator": "\t", "encoding": "utf-16", "extension": ".TSV"},
    "a byte-order mark": {"encoding": "utf-8-sig", "lineterminator": "\r\n"},
    "Windows-1252": {"encoding": "cp1252"},
    "all in quotes": {"quoting": csv.QUOTE_ALL, "lineterminator": "\r"},
}


@pytest.mark.parametrize("way", CONTENTS)
def test_each_spelling_in_text_files_and_in_a_workbook(way, expected, tmp_path):
    tables = CONTENTS[way]()
    assert tables != joinery()
    assert meaning(read_quietly(save_folder(tmp_path / "shop", tables))) == expected
    assert meaning(read_quietly(save_workbook(tmp_path / "shop.xlsx", tables))) == expected


@pytest.mark.parametrize("way", TEXT_FILES)
def test_each_kind_of_text_file(way, expected, tmp_path):
    model = read_quietly(save_folder(tmp_path, joinery(), **TEXT_FILES[way]))
    assert meaning(model) == expected
    assert "Café Linde" in {task.columns["customer"] for task in model._data.tasks}


def test_the_shipped_workbook_and_real_cells(expected, tmp_path):
    assert meaning(read_quietly(JOINERY.with_suffix(".xlsx"))) == expected
    assert meaning(read_quietly(save_workbook(tmp_path / "a.xlsx", real_cells()))) == expected
    spans = durations(lambda n: timedelta(minutes=n))
    assert meaning(read_quietly(save_workbook(tmp_path / "no extension", spans))) == expected


def test_dates_that_fit_both_orders_need_a_flag(expected, tmp_path):
    for day, day_first in (("%m/%d/%Y", False), ("%d/%m/%y", True)):
        folder = save_folder(tmp_path, spelt(day, "%I:%M %p"))
        with pytest.raises(cadenza.FormatError, match="--day-first or --month-first") as caught:
            read_quietly(folder)
        assert str(caught.value).count("--day-first") == 1
        assert meaning(read_quietly(folder, day_first=day_first)) == expected


def test_a_heading_may_say_how_its_dates_are_written(expected, tmp_path):
    tables = with_headings(
        lambda title: title.replace("due", "Due (DD/MM/YYYY)"), spelt("%d/%m/%Y", "%H:%M")
    )
    assert meaning(read_quietly(save_folder(tmp_path, tables))) == expected


def test_frames_and_dicts(expected):
    frames = pd.read_excel(JOINERY.with_suffix(".xlsx"), sheet_name=None, engine="openpyxl")
    assert meaning(cadenza.from_tables(**frames)) == expected
    dicts = {name: frame.to_dict("records") for name, frame in frames.items()}
    assert meaning(cadenza.from_tables(**dicts)) == expected
    frames = {path.stem: pd.read_csv(path).convert_dtypes() for path in JOINERY.iterdir()}
    frames["operations"]["duration"] = pd.to_timedelta(frames["operations"]["duration"], unit="min")
    frames["orders"] = frames["orders"].set_index("order")
    assert meaning(cadenza.from_tables(**frames)) == expected


def test_lists_and_dicts_in_cells():
    row = {"machine": ["A", "B"], "duration": 1}
    machines = [{"machine": name, "capacity": 2} for name in "ABCD"]
    for needs, uses in [(["C", "D"], {"C": 1, "D": 1}), ({"C": 2}, {"C": 2})]:
        model = cadenza.from_tables([row | {"also_needs": needs}], machines=machines)
        assert ways(model)["operation 1"] == [(1, {name: 1} | uses) for name in "AB"]


def test_one_table_whatever_it_is_called(tmp_path, monkeypatch):
    models = []
    for name in ("shop.csv", "shop.txt", "shop.xlsx", "shop.json", "shop"):
        (tmp_path / name).write_text("sep=;\n" + as_text(rows_of(ONE_TABLE), ";"))
        models.append(cadenza.read(tmp_path / name))
    models.append(cadenza.read(save_workbook(tmp_path / "b", {"Orders": rows_of(ONE_TABLE)})))
    book = {"Cover": [["Our shop"]], "Tabelle2": rows_of(ONE_TABLE)}
    with pytest.warns(UserWarning, match="not read.*'Cover'"):
        models.append(cadenza.read(save_workbook(tmp_path / "c", book)))
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(ONE_TABLE.encode())))
    assert {repr(meaning(model)) for model in models} == {repr(meaning(cadenza.read("-")))}
    assert [task.name for task in models[0].tasks] == [
        "A-17 cut",
        "A-17 sand",
        "007 cut",
        "007 sand",
    ]


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1251", "Токарный станок"),
        ("cp932", "ポリッシャー研磨"),
        ("cp1250", "Piła"),
        ("mac_roman", "Défonceuse"),
        ("gbk", "数控车床加工中心"),
    ],
)
def test_other_code_pages(encoding, name, tmp_path):
    path = tmp_path / "shop.csv"
    path.write_bytes(ONE_TABLE.replace("Sander", name).encode(encoding))
    assert name in cadenza.read(path, encoding=encoding).resources
    with pytest.warns(UserWarning, match="was read as .* --encoding"):
        assert name in cadenza.read(path).resources


def numbers_with_formats(book):
    sheet = book["operations"]
    for row in (4, 5):
        sheet.cell(row, 1, 7).number_format = "000"
    sheet.cell(3, 4, 1.5).number_format = '0.0 "h"'


def test_numbers_are_read_as_they_are_shown(tmp_path):
    tables = {"operations": rows_of(ONE_TABLE)}
    plain = cadenza.read(save_workbook(tmp_path / "a.xlsx", tables))
    shown = cadenza.read(save_workbook(tmp_path / "b.xlsx", tables, numbers_with_formats))
    assert meaning(shown) == meaning(plain)


def test_a_midnight_is_the_end_of_its_day_only_where_no_cell_has_a_time(tmp_path):
    def dues(*cells):
        rows = [["duration", "release", "due"], *([5, date(2027, 3, 1), cell] for cell in cells)]
        model = read_quietly(save_workbook(tmp_path / "a.xlsx", {"operations": rows}))
        return [task.due / 1440 for task in model._data.tasks]

    assert dues(datetime(2027, 3, 2), datetime(2027, 3, 3)) == [2, 3]
    assert dues(datetime(2027, 3, 2), datetime(2027, 3, 3, 12), date(2027, 3, 2)) == [1, 2.5, 2]


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_workbooks_saved_by_libreoffice(kind, expected, tmp_path):
    formulas = with_cells(("duration",), lambda text: f"={text}/5*5")
    formulas["operations"][1][4] = '=IF(1>2,"Fitters","")'
    broken = {"operations": [*rows_of(ONE_TABLE), ["C", "cut", "Saw 1", 5, "", "=1/0"]]}
    one_table = {"operations": rows_of(ONE_TABLE)}
    paths = [
        save_workbook(tmp_path / "cells.xlsx", real_cells()),
        save_workbook(tmp_path / "formulas.xlsx", formulas),
        save_workbook(tmp_path / "merged.xlsx", order_written_once(), merge_orders),
        save_workbook(tmp_path / "formats.xlsx", one_table, numbers_with_formats),
        save_workbook(tmp_path / "broken.xlsx", broken),
    ]
    with pytest.raises(
        cadenza.FormatError, match=r"row 2, column D \(duration\): .* no saved value"
    ):
        cadenza.read(paths[1])
    *whole, formats, broken = resaved_by_libreoffice(paths, kind, tmp_path / "saved")
    for path in [*whole, paths[2]]:
        with pytest.warns(UserWarning) as notices:
            assert meaning(cadenza.read(path)) == expected, path.name
        assert len(notices) == 1  # of the customers, and none of empty orders
    assert meaning(cadenza.read(formats)) == meaning(cadenza.read(paths[3]))
    with pytest.raises(cadenza.FormatError, match=r"row 6, column F \(due\): .* error #DIV/0!"):
        cadenza.read(broken)
