import random
import runpy
import sys
from importlib import import_module

import pytest

from cadenza import Calendar
from support.command import saved
from support.files.samples import INFEASIBLE, INSTANCES, ROOT
from support.models.calendar_projects import random_calendar

sys.path.append(str(ROOT))
formulations = import_module("examples.formulations")
data = import_module("examples.formulations.project")
NAMES = ["timeidx", "2cap", "addtasks", "cumucal_a", "cumucal_b"]


def activity(name, duration, startup, demands, *window):
    return data.Activity(name, duration, startup, demands, data.common_calendar(demands), *window)


def random_project(rng):
    calendars = [Calendar(), random_calendar(rng), random_calendar(rng)]
    resources = [
        data.Resource(f"R{k}", rng.randint(1, 3), calendar, rng.random() < 0.3)
        for k, calendar in enumerate(calendars)
    ]
    activities, lags = [], []
    for k in range(rng.randint(3, 5)):
        duration = rng.choice([0, 1, 2, 3, 3, 4])
        demands = {r: rng.randint(1, r.capacity) for r in resources if rng.random() < 0.55}
        activities.append(activity(f"T{k}", duration, min(duration, rng.randint(1, 2)), demands))
    for _ in range(rng.randint(1, 4)):
        first, second = sorted(rng.sample(range(len(activities)), 2))
        lags.append(data.Lag(first, second, rng.randint(0, 3), rng.choice(calendars)))
        if rng.random() < 0.4:
            lags.append(data.Lag(second, first, -rng.randint(1, 5), rng.choice(calendars)))
    return data.Project(16, resources, activities, lags)


def optimum(model):
    if model is None:
        return None
    result = model.solve(workers=1)
    assert result.status in ("optimal", "infeasible")
    return result.objective


def optima(project):
    return {optimum(formulations.formulate(name, project)) for name in NAMES}


def test_all_agree_with_the_native_model_on_random_projects():
    rng, found = random.Random(1), set()
    for _ in range(30):
        project = random_project(rng)
        expected = optimum(formulations.native_model(project))
        assert optima(project) == {expected}, project
        found.add(expected)
    assert None in found and len(found) > 6


@pytest.mark.parametrize("count", [2, 3])
@pytest.mark.parametrize(("held", "expected"), [(False, 5), (True, None)])
def test_activities_of_several_calendars_may_be_paused_at_once(count, held, expected):
    shared = data.Resource("shared", 1, Calendar(), held)
    long, short = (data.Resource(str(b), 1, Calendar([b]), False) for b in [(1, 4), (2, 3)])
    activities = [
        activity("A", 2, 1, {shared: 1, long: 1}, 0, 5),
        activity("B", 2, 1, {shared: 1, short: 1}, 1, 4),
        activity("C", 1, 1, {shared: 1}, 2, 3),
    ]
    assert optima(data.Project(5, [shared, long, short], activities[:count], [])) == {expected}


def test_a_start_that_needs_fewer_pieces_is_kept_near_the_horizon():
    crew = data.Resource("crew", 1, Calendar([(1, 2), (4, 5)]), False)
    activities = [activity("split", 2, 1, {crew: 1}), activity("first", 1, 1, {crew: 1})]
    project = data.Project(5, [crew], activities, [data.Lag(0, 1, -2, Calendar())])
    assert optima(project) == {4}
    model = formulations.formulate("addtasks", project)
    assert "split piece 1" in model.tasks
    assert {result["split"].start for result in model.solutions()} == {0, 2}


def test_a_file_is_solved_in_all_five_ways(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["formulations", str(INSTANCES / "calendars10.json")])
    runpy.run_module("examples.formulations", run_name="__main__")
    lines = capsys.readouterr().out.splitlines()
    assert [line.split()[0] for line in lines] == NAMES
    assert all("optimal, objective 45" in line for line in lines)


def test_a_file_with_more_than_the_paper_models_is_refused(tmp_path):
    with pytest.raises(ValueError, match="not a plain RCPSP/max-cal project"):
        formulations.read_project(saved(tmp_path, "other.json", INFEASIBLE))
