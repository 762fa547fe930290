import runpy
import shutil

import pytest

from support.files.instances import taillard
from support.files.samples import INSTANCES, ROOT


def script(name):
    return runpy.run_path(str(ROOT / "benchmarks" / f"{name}.py"))


def test_a_destructive_bound_that_is_not_the_expected_one_is_reported(tmp_path, capsys):
    shutil.copy(taillard("ta01", tmp_path), tmp_path / "ta02.txt")
    assert script("destructive_bounds")["main"]([str(tmp_path)]) == 1
    out = capsys.readouterr().out
    assert "| ta01 | 1190 (" in out and "| ta02 | 1190, NOT 1167 (" in out and "2 of 4" in out


def test_each_search_gets_a_row(tmp_path, capsys):
    shutil.copy(INSTANCES / "calendars10.json", tmp_path)
    assert script("formulations")["main"]([str(tmp_path), "--table", "search"]) == 0
    out = capsys.readouterr().out
    for search in ("ff", "vsids", "hs", "alt", "default"):
        assert f"| {search} | 1 | 0 | 0 | 0 |" in out


@pytest.mark.parametrize(
    ("outcomes", "agreed"),
    [
        ([("optimal", 5), ("feasible", 6), ("unknown", None)], True),
        ([("optimal", 5), ("feasible", 4)], False),
        ([("infeasible", None), ("feasible", 4)], False),
    ],
)
def test_a_schedule_that_beats_a_proof_is_a_disagreement(outcomes, agreed):
    names = script("formulations")
    assert names["agree"]([names["Run"](*outcome, 0, 0, 0) for outcome in outcomes]) == agreed
