"""What steers a round of annealing: the clock, the cost's floor, and credit for near misses."""

import pytest

from cadenza import Calendar, Model
from cadenza.search.local.annealing.search import AnnealingSearch
from cadenza.search.local.annealing.temperatures import floor_of
from cadenza.search.local.pacing import FINISH, Pacing
from cadenza.search.local.problem import Plan
from support.local import translated, worked_on


@pytest.mark.parametrize(
    ("release", "cost", "credit"), [(60, 0, 0), (70, 300, 180), (90, 300, 50), (100, 300, 0)]
)
def test_a_task_that_misses_the_shift_is_credited_for_the_part_that_fits(release, cost, credit):
    m = Model()
    machine = m.resource("machine", calendar=Calendar([(100, 160)], period=160))
    first = m.task("first", release, {machine: 1}, deadline=release)
    task = m.task("task", 40, {machine: 1})
    m.add(first.end <= task.start)
    m.minimize(3 * m.tardiness(task, 100))
    search = AnnealingSearch(translated(m).problem, 0)
    search.suggest(Plan([0, release], [release, release + 40], [0, 0]))
    search.annealer.penalties.smooth(0.0, 1.0)
    assert (search.best, search.annealer.guided_cost()) == (cost, cost - credit)


def test_the_floor_follows_a_constant_in_the_cost():
    m = Model()
    machine = m.resource("machine")
    tasks = [m.task(f"task {k}", 5, {machine: 1}, optional=True) for k in range(3)]
    m.minimize(1000 + sum(m.tardiness(task, 7) - 20 * task.present for task in tasks))
    assert floor_of(translated(m).problem) == 940


def test_rounds_grow_until_one_is_stretched_to_the_time_limit():
    work, ends = 0, []
    pacing = Pacing(lambda: work, 100)
    while work < 99_000:
        for _ in pacing.progress():
            work += 10
            pacing.note(work / 100_000)
        ends.append(work)
        pacing.next_round()
    assert ends[:4] == pytest.approx([100, 400, 1300, 4000], abs=40)
    assert ends[4] == pytest.approx(FINISH * 100_000, abs=20)
    assert ends[5] - ends[4] == pytest.approx(100, abs=10)


def test_lns_waits_while_the_annealing_is_hot_by_the_clock():
    m = Model()
    machines = [m.resource(f"machine {k}") for k in range(8)]
    tasks = [
        m.task(f"task {k}", 3 + k % 17, {machines[k % 8]: 1, machines[(k + 1 + k % 5) % 8]: 1})
        for k in range(160)
    ]
    m.minimize(sum(m.tardiness(task, 7 * k % 300) for k, task in enumerate(tasks)))
    worker, shares = worked_on(m, 3_000_000), []
    for elapsed in (0.5, 0.9):
        worker.time_share = lambda elapsed=elapsed: elapsed
        worker.search.defer_to(worker.search.leader)
        shares.append(worker.search.relaxing.most_share)
    assert shares[0] < 0.05 < shares[1]
