"""Solves on a real dask cluster, which listens on loopback only."""

import io
import json
import socket
import subprocess
import threading

import psutil
import pytest
from distributed import Client, LocalCluster

from cadenza import Model, ModelError, Propagator, read
from cadenza.solving.options import Options
from cadenza.solving.solve import Solve
from support.command import COMMAND, run
from support.files.samples import INSTANCES
from support.models.shops import hard_shop, hard_shop_file, shop
from support.teams import (
    PATIENCE,
    assert_plans_come_from_others,
    eventually,
    gone,
    idle_caller,
    workers_of,
)

LOOPBACK = "127.0.0.1"


@pytest.fixture(scope="module")
def cluster():
    with LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host=LOOPBACK,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": f"{LOOPBACK}:0"},
    ) as cluster:
        yield cluster


@pytest.fixture
def client(cluster):
    with Client(cluster, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=PATIENCE)
        yield client
        assert eventually(lambda: not workers_of() and not cluster.scheduler.tasks)
        assert eventually(lambda: not [t for t in threading.enumerate() if "cadenza" in t.name])
        queues = cluster.scheduler.extensions["queues"].queues
        assert eventually(lambda: all(queue.qsize() <= 2 for queue in queues.values()))


def test_the_clusters_schedule_and_proof_reach_the_caller(client, monkeypatch):
    idle_caller(monkeypatch)
    result = read(INSTANCES / "calendars10.json").solve(client=client, time_limit=PATIENCE)
    assert (result.status, result.objective) == ("optimal", 45) and result.stats["workers"] > 1
    assert client.submit(abs, -3).result() == 3


def test_each_objective_gets_the_cluster_and_the_caller_sees_its_progress(client, monkeypatch):
    idle_caller(monkeypatch)
    model, bounds, log = shop(3, 3), [], io.StringIO()
    model.minimize(model.makespan(), sum(task.end for task in model.tasks))
    result = model.solve(client=client, workers=2, on_bound=bounds.append, log=log)
    monkeypatch.undo()
    assert (result.status, result.objectives) == ("optimal", model.solve(workers=1).objectives)
    assert result.history[-1][1:] == (result.objective, bounds[-1])
    assert "Objective 2 of 2" in log.getvalue()
    assert "by 2 workers" in log.getvalue()


def test_a_plug_in_runs_on_the_cluster(client, monkeypatch):
    class Even(Propagator):
        def propagate(self, ctx):
            if ctx.is_fixed(x) and ctx.min(x) % 2:
                ctx.fail()

    idle_caller(monkeypatch)
    model = Model()
    x = model.int_var(0, 9)
    model.add(Even())
    model.maximize(x)
    result = model.solve(client=client, workers=2, time_limit=PATIENCE)
    assert (result.status, result.objective, result.stats["workers"]) == ("optimal", 8, 2)


def test_a_caller_that_searches_too_hears_from_every_thread_of_the_cluster(client):
    def until_all_are_heard(*_):
        if solve.stats()["workers"] == 3:
            raise KeyboardInterrupt

    solve = Solve(
        hard_shop()._data, Options(client=client, time_limit=PATIENCE), until_all_are_heard
    )
    result = solve.run()
    assert (result.status, result.stats["workers"]) == ("feasible", 3)


def test_a_killed_command_leaves_nothing_on_the_cluster(client, cluster, tmp_path):
    queues = cluster.scheduler.extensions["queues"].queues
    earlier = set(queues)
    arguments = ["solve", hard_shop_file(tmp_path), "--cluster", client.scheduler.address]
    with subprocess.Popen([*COMMAND, *arguments, f"--time-limit={PATIENCE}"]) as command:
        assert eventually(lambda: len(workers_of()) == 2)
        assert not workers_of(command.pid)
        assert len(set(queues) - earlier) == 4
        command.kill()
    assert eventually(lambda: not workers_of() and set(queues) <= earlier)


def test_the_command_solves_on_the_cluster(client, capsys, monkeypatch):
    idle_caller(monkeypatch)
    arguments = ["--cluster", client.scheduler.address, "--json", "--time-limit", PATIENCE]
    status, out, _ = run(capsys, "solve", INSTANCES / "shop6x6.txt", *arguments)
    assert (status, json.loads(out)["status"], json.loads(out)["objective"]) == (0, "optimal", 49)


def test_a_scheduler_that_does_not_answer_is_bad_input(capsys):
    with socket.socket() as deaf:
        deaf.bind((LOOPBACK, 0))
        address = f"tcp://{LOOPBACK}:{deaf.getsockname()[1]}"
        arguments = ["--cluster", address, "--time-limit", 0.3]
        status, out, err = run(capsys, "solve", INSTANCES / "shop6x6.txt", *arguments)
    assert (status, out) == (2, "") and f"cannot use the cluster at '{address}'" in err


def test_a_closed_client_is_refused(cluster):
    with Client(cluster, set_as_default=False) as client:
        pass
    with pytest.raises(ModelError, match="closed"):
        Model().solve(client=client)


def test_the_solve_goes_on_when_a_dask_worker_is_killed_midway(client, cluster, monkeypatch):
    victims, before = [], []
    queues = cluster.scheduler.extensions["queues"].queues
    earlier = set(queues)

    def kill_one(solve):
        if not victims and solve.best is not None and len(workers_of()) == 2:
            # The prover, so that what follows is the work of the one that improves.
            pids = client.run(lambda: psutil.Process().pid)
            host = psutil.Process(pids[list(client.nthreads())[1]])
            victims.extend([host, *workers_of(host.pid)])
            before.append(solve.board.objective)
            host.kill()

    def better_since(found):
        return bool(victims) and all(map(gone, victims)) and found.objective < before[0]

    idle_caller(monkeypatch, until=kill_one)
    result = shop(40, 30).solve(client=client, time_limit=PATIENCE, on_solution=better_since)
    assert len(victims) == 2 and better_since(result)
    assert eventually(lambda: set(queues) <= earlier)


def test_plans_reach_a_caller_that_has_no_engine(client, monkeypatch):
    assert_plans_come_from_others(monkeypatch, client=client, workers=2)
