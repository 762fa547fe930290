"""The command on a planner's tables."""

import csv
import json
import os
from datetime import timedelta

import openpyxl
import pytest

from cadenza.cli import search
from support.command import run, saved
from support.files.sheets import JOINERY, ONE_TABLE, as_text, rows_of, save_folder

SHOP = """\
order,operation,machine,duration,release,due,weight
A,cut,Saw|Laser,60,2027-03-01 08:00,2027-03-01 11:00,
A,sand,Sander,120,,,
B,cut,Saw,90,2027-03-01 08:00,2027-03-01 13:00,
B,sand,Sander,120,,,
C,drill,Drill,60,2027-03-01 12:00,2027-03-01 18:00,
"""


@pytest.fixture
def cadenza(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved(tmp_path, "shop.csv", SHOP)
    return lambda *words: run(capsys, *words, *["--workers=1"] * (words[0] == "solve"))


def planned(path):
    with open(path, encoding="utf-8-sig") as file:
        return {row["task"]: (row["machine"], row["start"][11:]) for row in csv.DictReader(file)}


def test_from_a_template_to_a_checked_plan(cadenza):
    for name in ("new.xlsx", "new.csv"):
        assert cadenza("template", name).status == 0
        outs = ["plan.xlsx", "plan.csv", "plan.json"]
        status, out, err = cadenza("solve", name, *(f"--out={own}" for own in [*outs, "plan.html"]))
        assert status == 0 and "Late orders        0" in out and out.endswith("Wrote plan.html\n")
        assert all("so far" in line or "no plan yet" in line for line in err.splitlines())
        for own in outs:
            assert (
                cadenza("check", name, own).out
                == "The schedule is valid, with weighted lateness 0.\n"
            )
        assert cadenza("template", name)[::2] == (
            2,
            f"cadenza: {name} exists already, and is kept; choose another name\n",
        )


def test_the_plan_on_the_terminal_and_as_json(cadenza, tmp_path):
    saved(tmp_path, "shop.csv", SHOP.replace("13:00", "12:15"))
    lines = [line.split() for line in cadenza("solve", "shop.csv").out.splitlines()]
    assert ["A", "sand", "Sander", "2027-03-01", "09:00", "2027-03-01", "11:00"] in lines
    assert "B Mon 1 Mar 2027 12:15 Mon 1 Mar 2027 13:00 45 min" in map(" ".join, lines)
    options = "--json", "--start=2027-03-01 07:00", "--zone=Asia/Tokyo", "--objective=makespan"
    status, out, err = cadenza("solve", "shop.csv", *options, "--log", "--gap=0%")
    result = json.loads(out)
    assert (status, result["objective"], result["tasks"][4]["start"]) == (0, 360, 300)
    assert result["tasks"][4]["starts_at"] == "2027-03-01T12:00:00+09:00"
    assert err.startswith("Solving 5 tasks")


def test_a_plan_from_now_is_checked_later(cadenza, tmp_path):
    saved(tmp_path, "shop.csv", "machine,duration,due\nM,5,2027-03-01\nM,7,2027-03-01")
    result = cadenza("solve", "shop.csv", "--start=2027-03-01 23:55", "--out=a.xlsx", "--json").out
    for name in ("a.xlsx", saved(tmp_path, "a.json", result)):
        assert json.loads(cadenza("check", "shop.csv", name, "--json").out)["objective"] == 7


def test_all_errors_come_with_status_2(cadenza, tmp_path):
    saved(tmp_path, "shop.csv", ONE_TABLE.replace("45", "x").replace("-15", "-45"))
    status, out, err = cadenza("solve", "shop.csv", "--out=plan.xlsx")
    assert (status, out, os.listdir()) == (2, "", ["shop.csv"])
    assert [line.partition(":")[0] for line in err.splitlines()[1:]] == [
        "  row 2, column D (duration)",
        "  row 4, column F (due)",
    ]


def test_the_sample_stops_by_itself_and_shows_progress(cadenza, monkeypatch):
    monkeypatch.setattr(search, "PATIENCE", (0.1, 10**9))
    monkeypatch.setattr("cadenza.cli.display.progress.PAUSE_SECONDS", 0)
    status, out, err = cadenza("solve", JOINERY.with_suffix(".xlsx"), "--out=plan.xlsx")
    assert status == 0 and "stopped by itself, as the plan had stopped improving" in out
    assert "best lateness so far" in err and err.count("carried through") == 1
    assert cadenza("check", JOINERY, "plan.xlsx").status == 0


@pytest.mark.parametrize(
    ("column", "change", "fault"),
    [
        ("C", lambda _: "Laser", "row 3: 'B cut' cannot run on 'Laser', but only on 'Saw'"),
        (
            "D",
            lambda start: start - timedelta(hours=1),
            "07:00, before its release 2027-03-01 08:00",
        ),
        ("E", lambda end: end + timedelta(hours=1), "B cut' ends at 2027-03-01 10:30"),
        ("J", lambda _: "A cut", "row 3: 'A cut' is in row 2 too"),
    ],
)
def test_an_edited_plan_is_checked(cadenza, tmp_path, column, change, fault):
    saved(tmp_path, "shop.csv", SHOP.replace("Saw|Laser", "Laser"))
    cadenza("solve", "shop.csv", "--out=plan.xlsx", "--objective=flow-time")
    book = openpyxl.load_workbook("plan.xlsx")
    book["Plan"]["D3"] = book["Plan"]["D2"].value
    book["Plan"]["E3"] = book["Plan"]["D2"].value + timedelta(minutes=90)
    book.save("plan.xlsx")
    assert cadenza("check", "shop.csv", "plan.xlsx").status == 0
    book["Plan"][f"{column}3"] = change(book["Plan"][f"{column}3"].value)
    book.save("plan.xlsx")
    status, out, _ = cadenza("check", "shop.csv", "plan.xlsx")
    assert status == 1 and fault in out


BY_HAND = """\
Job;Operation;Work centre;Start
a;cut;laser;01.03.2027 08:00
B;cut;Saw;01.03.2027 08:30
A;sand;Sander;01.03.2027 09:00
B;sand;Sander;01.03.2027 11:00
C;drill;Drill;01.03.2027 15:00
"""


def test_a_plan_typed_by_hand(cadenza, tmp_path):
    assert cadenza("check", "shop.csv", saved(tmp_path, "plan.csv", BY_HAND)).status == 0
    saved(tmp_path, "plan.csv", BY_HAND.replace("laser", "saw").replace("C;drill", "C;dril"))
    status, out, _ = cadenza("check", "shop.csv", "plan.csv")
    assert status == 1 and len(out.splitlines()) == 4
    for fault in ("no operation 'C dril'; did you", "'C drill' is not in", "'Saw' has load 2"):
        assert fault in out
    saved(tmp_path, "plan.csv", BY_HAND.replace("01.03.2027 15:00", "later"))
    status, _, err = cadenza("check", "shop.csv", "plan.csv")
    assert status == 2 and "plan.csv: row 6, column D (Start): expected a date" in err


def test_planning_again_keeps_what_has_started_and_moves_little(cadenza, tmp_path):
    again = "--previous", saved(tmp_path, "old.csv", BY_HAND), "--now=2027-03-01 09:30"
    assert "5 operations in the earlier plan, 0 moved" in cadenza("solve", "shop.csv", *again).out
    saved(tmp_path, "shop.csv", SHOP + "R,sand,Sander,30,2027-03-01,2027-03-01 10:00,9\n")
    status, out, _ = cadenza("solve", "shop.csv", *again, "--out=new.csv", "--json")
    assert planned("new.csv") == {
        "A cut": ("Laser", "08:00"),
        "B cut": ("Saw", "08:30"),
        "A sand": ("Sander", "09:00"),
        "R sand": ("Sander", "11:00"),
        "B sand": ("Sander", "11:30"),
        "C drill": ("Drill", "15:00"),
    }
    assert (status, json.loads(out)["objective"]) == (0, 9 * 90 + 30)
    assert cadenza("check", "shop.csv", saved(tmp_path, "new.json", out)).status == 0
    assert "0 moved" in cadenza("solve", "shop.csv", "--previous=new.json", again[2]).out


def test_planning_again_after_a_breakdown_and_without_a_done_order(cadenza, tmp_path):
    operations = [row for row in rows_of(SHOP) if row[0] != "C"]
    closed = [["from", "to", "machine"], ["2027-03-01 09:30", "2027-03-01 12:00", "Sander"]]
    folder = save_folder(tmp_path / "shop", {"operations": operations, "closed": closed})
    again = "--previous", saved(tmp_path, "old.csv", BY_HAND), "--now=2027-03-01 09:30"
    status, _, err = cadenza("solve", folder, *again, "--out=new.csv")
    assert status == 0 and "stops before it is done: A sand" in err and "problem: C drill" in err
    starts = sorted(start for _, start in planned("new.csv").values())
    assert starts == ["08:00", "08:30", "12:00", "14:00"]


ACTUAL = """\
task,machine,start,end
A cut,Laser,2027-03-01 07:30,2027-03-01 09:10
B cut,Saw,2027-03-01 08:00,2027-03-01 09:00
A sand,Sander,2027-03-01 09:00,2027-03-01 10:10
B sand,Sander,2027-03-01 10:00,2027-03-01 12:00
C drill,Saw,2027-03-01 09:00,2027-03-01 09:45
"""


def test_the_past_is_kept_whatever_rules_it_has_broken(cadenza, tmp_path):
    machines = [
        ["machine", "shifts"],
        *([name, "8-16"] for name in ("Saw", "Laser", "Sander", "Drill")),
    ]
    operations = rows_of(SHOP.replace("A,sand", "A,new,Drill,10,,,\nA,sand"))
    folder = save_folder(tmp_path / "shop", {"operations": operations, "machines": machines})
    again = "--previous", saved(tmp_path, "old.csv", ACTUAL), "--now=2027-03-01 11:00"
    status, out, err = cadenza("solve", folder, *again, "--json")
    times = {
        t["name"]: [t["starts_at"][11:16], t["ends_at"][11:16]] for t in json.loads(out)["tasks"]
    }
    assert status == 0 and "kept as it happened" in err
    facts = {name: [start[11:], end[11:]] for name, _, start, end in rows_of(ACTUAL)[1:]}
    assert times == facts | {"A new": ["11:00", "11:10"]}


def test_a_plan_must_say_which_helper_and_keep_to_its_start(cadenza, tmp_path):
    saved(tmp_path, "shop.csv", "task,machine,also needs,duration\na,M,Ann|Bob,5\nb,N,Ann,5")
    plan = "task,machine,also needs,start\na,M,{},2027-03-01 08:00\nb,N,,2027-03-01 08:00"
    for helper, start, words in [
        ("Bob", "08:00", "is valid"),
        ("", "08:00", "1 rule:\n  row 2: 'a' has a choice; fill in Machine and Also needs"),
        ("Bob", "09:00", "row 2: 'a' lies before the plan's start, at 2027-03-01 09:00"),
    ]:
        saved(tmp_path, "plan.csv", plan.format(helper))
        assert words in cadenza("check", "shop.csv", "plan.csv", f"--start=2027-03-01 {start}").out


def test_a_closure_that_is_the_cause_is_named(cadenza, tmp_path):
    operations = rows_of("task,machine,duration,release,deadline\na,M,60,2027-03-01,2027-03-01")
    tables = {"operations": operations, "closed": [["from"], ["2027-03-01 00:30"]]}
    out = cadenza("solve", save_folder(tmp_path / "shop", tables)).out
    assert "M works 30 min between 2027-03-01 00:00 and 2027-03-01 24:00, by its shifts" in out


def test_now_alone_keeps_work_out_of_the_past(cadenza):
    cadenza("solve", "shop.csv", "--now=2027-03-01 14:00", "--out=plan.csv")
    assert min(start for _, start in planned("plan.csv").values()) == "14:00"


def test_why_there_is_no_plan(cadenza, tmp_path):
    saved(tmp_path, "shop.csv", SHOP.replace("due", "deadline").replace("13:00", "12:00"))
    status, out, _ = cadenza("solve", "shop.csv")
    assert status == 1 and "C drill" not in out
    assert "  Sander does at most 1 at a time" in out
    assert "  B sand (120 min on Sander) must end by its deadline, 2027-03-01 12:00" in out
    status, out, err = cadenza("solve", "shop.csv", "--json")
    assert (status, json.loads(out)["status"]) == (1, "infeasible") and "Sander does" in err


def test_an_operation_that_fits_no_shift(cadenza, tmp_path):
    machines = [["machine", "shifts"], ["Saw", ""], ["Laser", ""], ["Drill", ""], ["Sander", "8-9"]]
    folder = save_folder(tmp_path / "shop", {"operations": rows_of(SHOP), "machines": machines})
    status, out, _ = cadenza("solve", folder)
    assert status == 1
    assert "B sand takes 120 min, but the longest time without a break is 60 min, on Sander" in out


def test_a_search_that_finds_nothing_names_the_deadlines_that_are_missed(
    cadenza, tmp_path, monkeypatch
):
    monkeypatch.setattr(search, "FIRST_PLAN", (-1, 1))
    saved(tmp_path, "shop.csv", SHOP.replace("due", "deadline").replace("13:00", "12:50"))
    status, out, _ = cadenza("solve", "shop.csv")
    assert (
        status == 3 and "B sand ends 10 min after its deadline, 2027-03-01 12:50, on Sander" in out
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["shop.csv", "--out=./shop.csv"], "would replace the problem"),
        (["shop", "--out=shop/operations.csv"], "would replace the problem"),
        (["shop", "--out=shop/orders.csv"], "would replace the problem"),
        (["shop.csv", "--previous=old.csv", "--out=old.csv"], "a file that is read with it"),
        (["shop.csv", "--out=no/plan.xlsx"], "no/plan.xlsx: No such file"),
        (["shop.csv", "--out=plan.xls"], "must end in .xlsx"),
        (["shop.csv", "--previous=shop.csv"], "there is no column 'start'"),
        (["shop.csv", "--now=tomorrow"], "--now: expected a date"),
        (["other.csv", "--previous=old.csv"], "nothing in it fits the problem"),
    ],
)
def test_what_cannot_work_is_refused_before_the_search(cadenza, tmp_path, arguments, cause):
    save_folder(tmp_path / "shop", {"operations": rows_of(SHOP)})
    saved(tmp_path, "old.csv", BY_HAND)
    saved(tmp_path, "other.csv", as_text([["task", "duration"], ["x", 1]]))
    status, out, err = cadenza("solve", *arguments)
    assert (status, out) == (2, "") and cause in err


def test_a_file_that_is_locked_meanwhile_does_not_lose_the_plan(cadenza, tmp_path, monkeypatch):
    def locked(draft, target, replace=os.replace):
        if target.endswith("plan.xlsx"):
            raise PermissionError(13, "Permission denied")
        replace(draft, target)

    monkeypatch.setattr(os, "replace", locked)
    saved(tmp_path, "plan.xlsx", "old")
    status, _, err = cadenza("solve", "shop.csv", "--out=plan.xlsx", "--out=plan.csv")
    [spare] = tmp_path.glob("plan-*.xlsx")
    assert (
        status == 2 and "plan.xlsx was not written: Permission denied" in err and spare.name in err
    )
    assert (tmp_path / "plan.xlsx").read_text() == "old"
    assert (
        cadenza("check", "shop.csv", spare).status
        == cadenza("check", "shop.csv", "plan.csv").status
        == 0
    )
