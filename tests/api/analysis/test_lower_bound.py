import json
import random

import pytest

import cadenza
from cadenza import Model, ModelError
from cadenza.model.resources import RULES
from support.clocks import interrupting_clock, ticking_clock
from support.command import run
from support.files.instances import TABLE_1, taillard
from support.files.samples import INSTANCES
from support.models.calendar_projects import RandomProject

FIRST = "overload,edge_finding,not_first_not_last"
SECOND = f"{FIRST},detectable_precedences"


def bound(capsys, path, *arguments):
    status, out, _ = run(capsys, "bound", path, "--json", *arguments)
    assert status == 0
    return json.loads(out)["bound"]


@pytest.mark.parametrize("name", TABLE_1)
def test_the_command_gives_vilim_2004_table_1(capsys, tmp_path, name):
    path = taillard(name, tmp_path)
    found = tuple(bound(capsys, path, "--rules", rules) for rules in (FIRST, SECOND))
    assert found == TABLE_1[name]


def test_the_command_shaves_to_the_fixpoint(capsys):
    assert bound(capsys, INSTANCES / "shop6x6.txt", "--rules", FIRST) < 49
    assert bound(capsys, INSTANCES / "shop6x6.txt", "--rules", FIRST, "--shave") == 49


def test_time_left_over_goes_into_refuting_makespans_by_search(capsys):
    assert bound(capsys, INSTANCES / "calendars10.json") < 45
    assert bound(capsys, INSTANCES / "calendars10.json", "--time-limit", 60) == 45


@pytest.mark.parametrize("choices", [False, True])
def test_bounds_rise_with_the_effort_and_search_ends_at_the_optimum(choices):
    rng, gaps = random.Random(1), 0
    for _ in range(60):
        project = RandomProject(rng, choices=choices)
        m, optimum = project.model, project.optimum()
        rules = rng.sample(RULES, rng.randint(0, 3))
        assert m.lower_bound(time_limit=60) == optimum
        for bounds in [
            [m.lower_bound(rules), m.lower_bound(rules, shave=True), optimum],
            [m.lower_bound([]), m.lower_bound(), m.lower_bound(shave=True), optimum],
        ]:
            bounds = [m.horizon + 1 if value is None else value for value in bounds]
            assert bounds == sorted(bounds)
            gaps += bounds[0] < bounds[-1]
    assert gaps > 10


def test_the_bound_is_on_the_models_own_objective():
    m = Model()
    saw = m.resource("saw")
    tasks = [m.task(f"T{k}", 3, {saw: 1}, deadline=7, optional=True) for k in range(3)]
    assert m.lower_bound() == 0
    m.maximize(10 + sum(task.present for task in tasks))
    assert m.lower_bound([]) == 13 and m.lower_bound(time_limit=60) == 12
    m.minimize(2 * m.task("late", 1, release=4).end - 20)
    assert m.lower_bound() == -10


def test_an_objective_that_gains_from_endless_delay_has_no_bound():
    m = Model()
    m.maximize(m.task("task", 1).start)
    with pytest.raises(ModelError, match="give the model a horizon"):
        m.lower_bound()
    m.horizon = 9
    assert m.lower_bound() == 8


def test_the_time_limit_returns_the_bound_proved_so_far(monkeypatch, tmp_path):
    monkeypatch.setattr("cadenza.analysis.bounds.perf_counter", ticking_clock())
    m = cadenza.read(taillard("ta01", tmp_path))
    bounds = [m.lower_bound(SECOND.split(","), True, time_limit=looks) for looks in (0, 30, 100)]
    assert bounds == sorted(bounds) and bounds[0] < 1193 <= bounds[-1] < 1231


def test_ctrl_c_returns_the_bound_proved_so_far(monkeypatch, tmp_path):
    monkeypatch.setattr("cadenza.analysis.bounds.perf_counter", interrupting_clock(100))
    m = cadenza.read(taillard("ta01", tmp_path))
    assert 1193 <= m.lower_bound(SECOND.split(","), True, time_limit=60) < 1231
