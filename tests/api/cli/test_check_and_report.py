import io
import json

import pytest

from cadenza import Model, Result
from cadenza.cli.display.live import line
from cadenza.cli.display.report import report, verdict
from support.command import run, saved
from support.files.samples import PROJECT, read_content

SCHEDULE = {
    "status": "feasible",
    "objective": 20,
    "bound": 14,
    "tasks": [
        {"name": "cut", "start": 0, "end": 8, "mode": 0},
        {"name": "sand", "start": 14, "end": 17, "mode": 0},
        {"name": "oil", "start": 18, "end": 20, "mode": 0},
        {"name": "paint", "start": None, "end": None, "mode": None},
    ],
}


@pytest.fixture
def check(tmp_path, capsys):
    def check(old="", new="", *options):
        result = tmp_path / "result.json"
        result.write_text(json.dumps(SCHEDULE).replace(old, new), encoding="utf-16")
        return run(capsys, "check", saved(tmp_path, "project.json", PROJECT), result, *options)

    return check


def test_a_valid_schedule(check):
    assert check() == (0, "The schedule is valid, with makespan 20.\n", "")
    assert json.loads(check("", "", "--json").out) == {"valid": True, "objective": 20, "faults": []}


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ('"end": 8', '"end": 6', "cut"),  # as if there were no weekend
        ('"start": 18, "end": 20', '"start": 17, "end": 19', "sand.end + 1 <= oil.start"),
        ('"end": 17, "mode": 0', '"end": 15, "mode": 1', "money"),
        ('"objective": 20', '"objective": 19', "objective"),
    ],
)
def test_a_broken_schedule_exits_with_1_and_names_the_rule(check, old, new, named):
    status, out, _ = check(old, new)
    assert status == 1 and named in out
    assert json.loads(check(old, new, "--json").out)["valid"] is False


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"oil"', '"oils"', "no task named 'oils'"),
        ("}]}", "}", "line 1: the JSON ends too early"),
        (json.dumps(SCHEDULE), '{"status": "unknown", "tasks": []}', "no schedule to check"),
    ],
)
def test_an_unreadable_result_is_bad_input(check, old, new, cause):
    status, out, err = check(old, new)
    assert (status, out) == (2, "")
    assert "result.json" in err and cause in err


def test_the_readable_schedule_shows_breaks_modes_and_absent_tasks(capsys):
    model = read_content(PROJECT)
    assert report(Result.from_json(model, json.dumps(SCHEDULE))._data).splitlines() == [
        "task   start  end  mode  time                  uses          pauses",
        "cut        0    8        █████··█              équipe:2 saw  5-7",
        "sand      14   17     0                ███     équipe:1",
        "oil       18   20                          ██",
        "paint                                          (left out)",
        "",
        "feasible: makespan 20, lower bound 14, gap 30.0%, 0.00 s",
    ]


def test_names_stay_text(monkeypatch):
    monkeypatch.setattr("sys.stdout", io.TextIOWrapper(io.BytesIO(), encoding="ascii"))
    model, name = Model(), "[bold]x\x1b[2J\n\u202e"
    model.task(name, 2, {model.resource("\x07"): 1})
    rows = {"objective": 2, "tasks": [{"name": name, "start": 0, "end": 2}]}
    shown = report(Result.from_json(model, json.dumps(rows))._data).splitlines()[1]
    assert shown.split() == [r"[bold]x\x1b[2J\n\u202e", "0", "2", "##", r"\x07"]


def test_verdicts_without_a_schedule():
    assert verdict(Result(Model(), "infeasible")._data).startswith("infeasible: no schedule exists")
    assert "in time, lower bound 7" in verdict(Result(Model(), "unknown", bound=7)._data)


def test_the_live_line():
    assert line(1000, 930, 1.25).plain.startswith("best 1000   bound 930   gap 7.0%   1.2 s")
    assert line(None, None, 0).plain.startswith("best none yet   bound -   gap -")
