"""Ways to be sure, without timing anything, that other workers have a part in a solve."""

import time
from contextlib import suppress

import psutil

from cadenza.solving import solve as solving
from cadenza.solving.worker import ENGINE_TASKS, Worker
from support.models.spellings import Shop, built_in

PATIENCE = 60  # seconds, reached only by a test that fails


def start_at_once(monkeypatch):
    monkeypatch.setattr(solving, "ALONE_SECONDS", 0)
    monkeypatch.setattr(solving, "REPAYMENT", 0)


def idle_caller(monkeypatch, until=lambda solve: False):
    """The caller only passes news on, until the condition holds."""
    run = Worker.run

    def idle(worker):
        while not until(worker.on_pulse.__self__):
            worker.on_pulse()
            time.sleep(0.002)
        run(worker)

    start_at_once(monkeypatch)
    monkeypatch.setattr(Worker, "run", idle)


def workers_of(pid=None):
    found = []
    for process in psutil.Process(pid).children(recursive=True):
        with suppress(psutil.Error):
            if "cadenza.solving.portfolio.child" in " ".join(process.cmdline()):
                found.append(process)
    return found


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.01)
    return condition()


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def assert_plans_come_from_others(monkeypatch, **options):
    """On a model so large that no other worker makes an engine, nor the idle caller."""
    idle_caller(monkeypatch)
    model, seen = Shop(ENGINE_TASKS // 5 + 1).minimize(built_in), []

    def enough(result):
        seen.append(result)
        return len(seen) == 3

    result = model.solve(time_limit=PATIENCE, on_solution=enough, **options)
    assert seen[0].objective > result.objective and model.check(result) == []
    assert result.stats["workers"] == 2 and not result.stats["propagators"]
