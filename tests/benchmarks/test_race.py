import json
import os
import random
from importlib import import_module
from itertools import product
from pathlib import Path

import pytest

import cadenza
from support.command import saved
from support.files.instances import SHIPPED
from support.files.samples import INFEASIBLE, INSTANCES, OPTIMA, ROOT, SAMPLES, read_content

NEEDS_CHUFFED = pytest.mark.skipif("CHUFFED" not in os.environ, reason="$CHUFFED is not set")
PEERS = ["cpsat", pytest.param("chuffed", marks=NEEDS_CHUFFED)]


@pytest.fixture
def race(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return import_module("race")


def outcome(race, model, peer):
    run = race.run(Path("any"), model, peer, 20, 1, 0)
    assert run.proved, run
    return run.objective


@pytest.mark.parametrize("peer", PEERS)
def test_peers_prove_the_known_optima(race, peer):
    for name in SAMPLES.keys() - {"project.json"}:
        assert outcome(race, read_content(SAMPLES[name]), peer) == OPTIMA[name], name
    for name in ("shop6x6.txt", "lags10.sch", "calendars10.json"):
        assert outcome(race, cadenza.read(INSTANCES / name), peer) == SHIPPED[name]
    assert outcome(race, read_content(INFEASIBLE), peer) is None


def random_project(rng):
    names = ["x", "y"]
    calendars = {n: {"breaks": [[t, t + 1] for t in rng.sample(range(9), 2)]} for n in names}
    resources = [{"name": n, "capacity": 9, "calendar": n} for n in names]
    shared = {"name": "z", "capacity": rng.randint(1, 2), "held_in_breaks": rng.random() < 0.3}
    tasks = [
        {"name": name, "duration": rng.randint(1, 3), "startup": rng.choice([1, 1, 1, None])}
        | {"demands": {"z": 1, "x": rng.randint(0, 1), "y": rng.randint(0, 1)}}
        for name in "abc"
    ]
    lag = {"from": "a", "to": "b", "lag": rng.randint(-2, 2), "max_lag": 3, "calendar_of": ["x"]}
    project = {"calendars": calendars, "resources": [*resources, shared], "tasks": tasks}
    return read_content(json.dumps(project | {"horizon": 9, "lags": [lag]}))


def enumerated_optimum(model):
    def placements(task):
        mode = task.modes[0]
        for start in range(model.horizon):
            end = (mode.calendar or cadenza.Calendar()).finish(start, mode.duration)
            if end <= model.horizon:
                yield {"name": task.name, "start": start, "end": end}

    plans = [(max(r["end"] for r in rows), rows) for rows in product(*map(placements, model.tasks))]
    for makespan, rows in sorted(plans, key=lambda plan: plan[0]):
        text = json.dumps({"objective": makespan, "tasks": rows})
        if not model.check(cadenza.Result.from_json(model, text)):
            return makespan
    return None


@pytest.mark.parametrize("peer", PEERS)
def test_the_peers_calendars_agree_with_enumeration(race, peer):
    rng = random.Random(1)
    for _ in range(40):
        model = random_project(rng)
        assert outcome(race, model, peer) == enumerated_optimum(model)


def test_false_claims_are_caught_and_gaps_are_measured(race):
    claims = [("feasible", 100, 90), ("feasible", 110, 90), ("unknown", None, 90)]
    claims += [("optimal", 105, None), ("infeasible", None, None), ("feasible", 120, 101)]
    runs = [race.Run(Path("a"), "s", *claim, 1.0, []) for claim in claims]
    race.judge(runs)
    assert [bool(run.faults) for run in runs] == [False] * 3 + [True] * 3
    assert [run.gap for run in runs] == [0, 0.1, 1, 1, 1, 1]


def test_a_run_without_a_proof_counts_as_twice_the_limit(race):
    runs = [
        race.Run(Path("a"), "s", "optimal", 5, 5, 0.2, []),
        race.Run(Path("b"), "s", "feasible", 5, 4, 10.0, []),
    ]
    assert list(race.summary(runs, ["s"], 10))[-1].split()[:3] == ["s", "1/2", "2.000"]


def test_a_wrong_schedule_fails_the_race(race, tmp_path, capsys, monkeypatch):
    rows = [{"name": f"J{j}.0", "start": 0, "end": 3} for j in range(2)]
    answer = {"status": "optimal", "objective": 3, "seconds": 0.1, "tasks": rows}
    monkeypatch.setattr(race, "solve_with_cadenza", lambda *_: answer)
    path = saved(tmp_path, "shop.txt", "2 1\n0 3\n0 3\n")
    assert race.main([str(path), "--solvers=cadenza", "--seeds=1"]) == 1
    assert "WRONG" in capsys.readouterr().out


def test_a_race_on_a_list_of_files(race, tmp_path, capsys):
    for name in ("standard.txt", "project.json"):
        saved(tmp_path, name, SAMPLES[name])
    listing = saved(tmp_path, "list", "standard.txt\n\nproject.json\n")
    assert race.main([f"@{listing}", "--solvers=cadenza,cpsat", "--seeds=2"]) == 0
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert ["project.json", "cpsat", "skipped:"] in [line[:3] for line in lines]
    assert [line[:2] for line in lines[-2:]] == [["cadenza", "2/2"], ["cpsat", "2/2"]]
