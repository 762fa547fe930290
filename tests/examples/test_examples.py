import runpy
import sys

import pytest

from support.command import saved
from support.files.samples import INFEASIBLE, INSTANCES, ROOT


@pytest.fixture
def run(monkeypatch, capsys):
    def run(name, *arguments):
        """The example's variables, and the lines that it printed."""
        script = str(ROOT / "examples" / f"{name}.py")
        monkeypatch.setattr(sys, "argv", [script, *map(str, arguments)])
        return runpy.run_path(script, run_name="__main__"), capsys.readouterr().out.splitlines()

    return run


def test_jobshop(run):
    _, lines = run("jobshop")
    assert lines[0] == "optimal: makespan 49" and len(lines) == 1 + 36


def test_flexible_shop(run):
    names, lines = run("flexible_shop")
    assert lines[0] == "optimal: net cost 65, done after 12 hours"
    result, parts = names["result"], [part.name for part in names["PARTS"]]
    assert [part for part in parts if result[f"polish {part}"].present] == ["bracket", "lever"]
    assert {result[f"mill {part}"].present for part in parts} == {False, True}


def test_paint_shop(run):
    _, lines = run("paint_shop")
    assert lines[0] == "optimal: weighted lateness 1590"
    assert "spray doors     Thu 02 Apr 11:30 to Thu 15:20" in lines  # it pauses for lunch


def test_factory(run):
    names, lines = run("factory")
    assert lines[0] == "optimal: weighted lateness 70"  # as CP-SAT proves too
    result = names["result"]
    assert {task.starts_at.strftime("%a") for task in result.tasks} == {"Fri", "Mon"}
    assert "booth: walnut to pine, 60 min" in lines


def test_building_site(run):
    _, lines = run("rcpsp_max_cal")
    assert lines[0] == "optimal: makespan 30"
    assert [line.count("#") for line in lines[1:]] == [3, 2, 2, 6, 4, 5, 3]


def test_project_from_a_file(run, tmp_path):
    assert run("rcpsp_max_cal", INSTANCES / "calendars10.json")[1][0] == "optimal: makespan 45"
    _, lines = run("rcpsp_max_cal", saved(tmp_path, "late.json", INFEASIBLE))
    assert lines == ["These rules cannot all hold:", "  drying", "  freshness"]
    with pytest.raises(SystemExit, match=r"missing\.json"):
        run("rcpsp_max_cal", tmp_path / "missing.json")
