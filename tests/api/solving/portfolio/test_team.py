"""Solves with a second process."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from cadenza import Propagator, read
from cadenza.search.board import Stop
from cadenza.solving import solve as solving
from cadenza.solving.portfolio import machine, team
from cadenza.solving.portfolio.packing import Job, pack
from support.files.instances import taillard
from support.files.samples import INSTANCES
from support.models.shops import hard_shop, shop
from support.teams import (
    PATIENCE,
    assert_plans_come_from_others,
    eventually,
    gone,
    idle_caller,
    start_at_once,
    workers_of,
)

TESTS = Path(__file__).parents[3]


@pytest.fixture(autouse=True)
def nothing_is_left():
    children = psutil.Process().children()
    yield
    assert set(psutil.Process().children()) <= set(children)
    assert not [thread for thread in threading.enumerate() if thread.name == "cadenza-link"]


@pytest.mark.parametrize(("name", "optimum"), [("flexible8x5.fjs", 36), ("calendars10.json", 45)])
def test_another_workers_schedules_and_proof_reach_the_caller(name, optimum, monkeypatch):
    idle_caller(monkeypatch)
    seen = []
    result = read(INSTANCES / name).solve(workers=2, time_limit=PATIENCE, on_solution=seen.append)
    assert (result.status, result.objective, seen[-1].objective) == ("optimal", optimum, optimum)
    assert result.stats["workers"] == 2
    assert sum(counts["calls"] for counts in result.stats["propagators"].values()) > 0


def test_another_workers_refutation_reaches_a_caller_in_a_thread(monkeypatch):
    idle_caller(monkeypatch)
    model = read(INSTANCES / "shop6x6.txt")
    model.horizon = 48
    with ThreadPoolExecutor() as pool:
        assert pool.submit(model.solve, workers=2).result(PATIENCE).status == "infeasible"


def test_the_solve_goes_on_when_a_worker_dies(monkeypatch, tmp_path):
    killed = []

    def kill_the_worker(solve):
        if solve.best is not None:
            killed.extend(workers_of())
            killed[0].kill()
        return killed

    idle_caller(monkeypatch, until=kill_the_worker)
    result = read(taillard("ta01", tmp_path)).solve(workers=2, time_limit=PATIENCE)
    assert (result.status, result.objective, len(killed)) == ("optimal", 1231, 1)


@pytest.mark.parametrize("fault", ["no interpreter", "no memory", "one core", "no time"])
def test_the_caller_solves_alone(fault, monkeypatch):
    start_at_once(monkeypatch)
    monkeypatch.setattr(team, "usable_cores", lambda: 1 if fault == "one core" else 2)
    if fault == "no interpreter":
        monkeypatch.setattr(sys, "executable", os.devnull)
    elif fault == "no memory":
        monkeypatch.setattr(machine, "free_memory", lambda: 1 << 20)
    elif fault == "no time":
        monkeypatch.setattr(solving, "REPAYMENT", 1)
        monkeypatch.setattr(solving, "PACKING_SECONDS_PER_ITEM", 1)
    counts = []
    result = shop(8, 8).solve(
        time_limit=PATIENCE, on_solution=lambda _: counts.append(len(workers_of()))
    )
    assert (result.status, result.stats["workers"], max(counts)) == ("optimal", 1, 0)


def test_the_clock_can_stop_the_pickling():
    pulses = []

    def pulse():
        pulses.append(None)
        if len(pulses) == 2:
            raise Stop

    with pytest.raises(Stop):
        pack(Job(shop(100, 10)._data, solving.Options(), 0), pulse)


def solve_by_another_worker():
    idle_caller(pytest.MonkeyPatch())
    sys.exit(read(INSTANCES / "shop6x6.txt").solve(workers=2, time_limit=PATIENCE).objective)


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_daemonic_process_can_have_workers():
    process = multiprocessing.get_context("fork").Process(
        target=solve_by_another_worker, daemon=True
    )
    process.start()
    process.join()
    assert process.exitcode == 49


SCRIPT = """
import signal
from cadenza.solving.options import Options
from cadenza.solving.solve import Solve
from support.models.shops import hard_shop

def show(objective, bound):
    if solve.stats()["workers"] == 2:
        solve.on_progress = None
        print("both at work", flush=True)

signal.signal(signal.SIGINT, signal.default_int_handler)
solve = Solve(hard_shop()._data, Options(workers=2, time_limit=60), show)
print(solve.run().status)
"""


@pytest.mark.skipif(os.name != "posix", reason="signals a process group")
@pytest.mark.parametrize("end", ["ctrl-c", "killed"])
def test_workers_end_silently_with_a_script_that_has_no_main_guard(end, tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    with subprocess.Popen(
        [sys.executable, tmp_path / "script.py"],
        env=os.environ | {"PYTHONPATH": str(TESTS)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        process_group=0,
    ) as script:
        assert script.stdout.readline() == "both at work\n"
        (worker,) = workers_of(script.pid)
        if end == "ctrl-c":
            os.killpg(script.pid, signal.SIGINT)
        else:
            script.kill()
        assert script.communicate() == ("feasible\n" if end == "ctrl-c" else "", "")
    assert eventually(lambda: gone(worker))


def test_an_exception_in_on_solution_ends_the_workers(monkeypatch):
    idle_caller(monkeypatch)
    with pytest.raises(ZeroDivisionError):
        hard_shop().solve(workers=2, time_limit=PATIENCE, on_solution=lambda _: 1 / 0)


def test_on_solution_stops_all_workers_at_a_schedule_of_another(monkeypatch):
    idle_caller(monkeypatch)
    seen, workers = [], []

    def enough(found):
        seen.append(found)
        workers.extend(workers_of())
        return True

    result = hard_shop().solve(workers=3, time_limit=PATIENCE, on_solution=enough)
    assert (result.status, [result.tasks]) == ("feasible", [found.tasks for found in seen])
    assert len(workers) == 2 and not any(worker.is_running() for worker in workers)


def test_no_process_of_a_solve_opens_a_socket(monkeypatch):
    idle_caller(monkeypatch)
    caller, opened = psutil.Process(), []
    before = {connection.fd for connection in caller.net_connections("all")}

    def look(_):
        opened.extend(worker.net_connections("all") for worker in workers_of())
        opened.append([c for c in caller.net_connections("all") if c.fd not in before])
        return True

    hard_shop().solve(workers=2, time_limit=PATIENCE, on_solution=look)
    assert opened == [[], []]


def test_a_short_solve_starts_no_process(monkeypatch):
    monkeypatch.setattr(solving, "perf_counter", lambda: 0.0)  # however busy the machine is
    monkeypatch.setattr(team, "Process", lambda: pytest.fail("a worker was started"))
    alone, offered = (shop(8, 8).solve(workers=workers) for workers in (1, 2))
    assert (offered.tasks, offered.stats) == (alone.tasks, alone.stats)


def test_a_plug_in_that_cannot_be_pickled_leaves_the_caller_alone(monkeypatch, caplog):
    class Locked(Propagator):
        def __init__(self):
            self.lock = threading.Lock()

        def propagate(self, ctx):
            pass

    idle_caller(monkeypatch, until=lambda solve: solve.team is not None)
    model = read(INSTANCES / "shop6x6.txt")
    model.add(Locked())
    result = model.solve(workers=2, time_limit=PATIENCE)
    assert (result.objective, result.stats["workers"]) == (49, 1)
    assert "cannot be pickled" in caplog.text


def test_plans_reach_a_caller_that_has_no_engine(monkeypatch):
    assert_plans_come_from_others(monkeypatch, workers=2)
