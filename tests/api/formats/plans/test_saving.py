"""A plan as a workbook and as CSV."""

import csv
import json
from datetime import datetime

import openpyxl
import pytest

import cadenza
from support.command import run, saved
from support.files.sheets import ONE_TABLE, resaved_by_libreoffice, shop

pytestmark = pytest.mark.filterwarnings("ignore:columns that we do not know|.* as one machine")
PAINT = """\
order,operation,machine,duration,release,due,family,also needs,pieces,Start
007,coat,Booth,60,2027-03-01 06:00,2027-03-01 07:00,black,Crew:2,12,Monday
B,coat,Booth,90,2027-03-01,2027-03-01 09:00,white,,3,
"""
SHEETS = {
    "machines": "machine,capacity,shifts\nBooth,1,mon-fri 6-14\nCrew,2,",
    "changeovers": "from,to,duration\n*,*,45",
}
NAMES = [
    "=1+1",
    "@SUM(A1)",
    "-2",
    "http://example.com",
    "<r><t>x</t></r>",
    "a/b: [c]*?",
    "Plan",
    "木" * 40,
]


def at(hour, minute=0):
    return datetime(2027, 3, 1, hour, minute)


def test_the_workbook(tmp_path):
    shop(PAINT, **SHEETS).solve(workers=1).save(tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert book.sheetnames == ["Plan", "Orders", "Load", "Summary", "Booth", "Crew"]
    plan = {title: list(cells) for title, *cells in zip(*book["Plan"].values, strict=True)}
    assert plan == {
        "Order": ["007", "B"],
        "Operation": ["coat", "coat"],
        "Machine": ["Booth", "Booth"],
        "Start": [at(6), at(7, 45)],
        "End": [at(7), at(9, 15)],
        "Duration (min)": [60, 90],
        "Changeover (min)": [0, 45],
        "Due": [at(7), at(9)],
        "Lateness (min)": [0, 15],
        "Also needs": ["Crew:2", None],
        "Family": ["black", "white"],
        "pieces": [12, 3],
        "Your Start": ["Monday", None],
        "Task": ["007 coat", "B coat"],
    }
    assert list(book["Orders"].values)[2][:6] == ("B", at(7, 45), at(9), at(9, 15), 15, "late")
    assert list(book["Load"].values)[1] == ("Booth", 1, 2, 150, 45, 195, pytest.approx(150 / 195))
    assert dict(book["Summary"].values)["Total lateness (min)"] == 15
    assert [row[0] for row in book["Crew"].values] == ["Order", "007"]
    for sheet in book:
        assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", sheet.dimensions)
    assert book["Plan"].column_dimensions["D"].width > len("2027-03-01 06:00")


def test_the_csv_file(tmp_path):
    shop(PAINT, **SHEETS).solve(workers=1).save(tmp_path / "plan.csv")
    assert (tmp_path / "plan.csv").read_text().splitlines()[::2] == [
        "order,operation,machine,start,end,duration (min),changeover (min),due,lateness (min),"
        "also needs,family,pieces,Your Start,task",
        "B,coat,Booth,2027-03-01 07:45,2027-03-01 09:15,90,45,2027-03-01 09:00,15,,white,3,,B coat",
    ]


def test_due_dates_and_weights_are_shown_as_they_were_given(tmp_path):
    with pytest.warns(UserWarning, match="multiplied by 2"):
        model = shop("order,duration,release,due,weight\na,5,2027-03-01,2027-03-02,0.5")
    model.solve(workers=1).save(tmp_path / "plan.xlsx")
    orders = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Orders"]
    assert (orders["C2"].value, orders["C2"].number_format) == (datetime(2027, 3, 2), "yyyy-mm-dd")
    assert orders["G2"].value == 0.5


def named_shop(folder):
    rows = [["order", "machine", "duration", "=note"], *([name, name, 5, name] for name in NAMES)]
    with open(folder / "shop.csv", "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return folder / "shop.csv"


def test_names_stay_text(tmp_path, capsys):
    path = named_shop(tmp_path)
    result = cadenza.read(path).solve(workers=1)
    for name in ("plan.xlsx", "plan.csv"):
        result.save(tmp_path / name)
        assert run(capsys, "check", path, tmp_path / name).status == 0
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
    assert [cell.value for cell in book["Plan"]["A"][1:]] == NAMES
    assert len(book.sheetnames) == 4 + len(NAMES)
    rows = list(csv.reader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()))
    assert not any(cell.startswith(("=", "@", "-", "+")) for row in rows for cell in row)


def test_many_machines_share_one_sheet(tmp_path):
    model = shop("machine,duration\n" + "".join(f"M{k},1\n" for k in range(70)))
    model.solve(workers=1).save(tmp_path / "plan.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "plan.xlsx").worksheets[-1]
    assert (sheet.title, sheet.max_row, len(sheet.row_breaks)) == ("By machine", 71, 69)


def test_every_form_and_never_over_the_input(tmp_path):
    path = saved(tmp_path, "shop.csv", ONE_TABLE)
    result = cadenza.read(path).solve(workers=1)
    for name, mark in {"a.html": b"<!doctype html", "a.svg": b"<svg", "a.JSON": b"{"}.items():
        result.save(tmp_path / name)
        assert mark in (tmp_path / name).read_bytes().lower()
    assert json.loads((tmp_path / "a.JSON").read_text())["objective"] == 0
    with pytest.raises(cadenza.ModelError, match="would replace the problem"):
        result.save(path)
    with pytest.raises(cadenza.ModelError, match=r"must end in \.xlsx"):
        result.save(tmp_path / "plan.doc")
    assert path.read_text() == ONE_TABLE


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    path, result = saved(tmp_path, "plan.xlsx", "old"), shop(ONE_TABLE).solve(workers=1)
    monkeypatch.setattr("cadenza.formats.plans.workbook._frame", lambda _: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        result.save(path)
    assert [own.read_text() for own in tmp_path.iterdir()] == ["old"]


def test_an_hour_that_comes_twice_is_read_back(tmp_path, capsys):
    text = "order,machine,duration,release\n" + "a,M,30,2027-10-31 01:30\n" * 6
    path, plan = saved(tmp_path, "shop.csv", text), tmp_path / "plan.xlsx"
    cadenza.read(path, zone="Europe/Berlin").solve(workers=1).save(plan)
    assert run(capsys, "check", path, plan).out == "The schedule is valid, with makespan 270.\n"


def test_libreoffice_opens_our_workbooks(tmp_path, capsys):
    path, template = named_shop(tmp_path), tmp_path / "template.xlsx"
    cadenza.read(path).solve(workers=1).save(tmp_path / "names.xlsx")
    run(capsys, "template", template)
    cadenza.read(template).solve(workers=1).save(tmp_path / "plan.xlsx")
    ours = [tmp_path / "names.xlsx", template, tmp_path / "plan.xlsx"]
    names, template, plan = resaved_by_libreoffice(ours, "ods", tmp_path / "saved")
    assert run(capsys, "check", path, names).status == 0
    assert run(capsys, "check", template, plan).out.startswith("The schedule is valid")
