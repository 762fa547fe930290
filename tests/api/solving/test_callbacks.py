"""What a user's code may do while a solve is under way."""

import pickle

import pytest

from cadenza import Model, Propagator
from cadenza.solving import worker
from support.models.shops import shop


def weighted(count=6):
    m = Model()
    machine = m.resource("machine")
    tasks = [m.task(f"T{j}", 1 + 5 * j % 9, {machine: 1}) for j in range(count)]
    m.minimize(sum((1 + j % 4) * task.end for j, task in enumerate(tasks)))
    return m, machine, tasks


@pytest.mark.parametrize("local_first", [False, True])
def test_new_expressions_are_answered_and_leave_the_search_as_it_was(local_first, monkeypatch):
    monkeypatch.setattr(worker, "LOCAL_FIRST_TASKS", 0 if local_first else 100)
    plain, seen = [], []
    weighted()[0].solve(workers=1, on_solution=lambda r: plain.append(r.tasks))
    m, machine, (a, b, *_) = weighted()

    def ask(r):
        assert r[m.makespan()] == max(task.end for task in r.tasks)
        assert r[m.tardiness(a, 3) + m.max([a.end, b.end])] == max(r[a].end - 3, 0) + max(
            r[a].end, r[b].end
        )
        assert r[machine.before(a, b)] == r[m.holds(a.end <= b.start)] == (r[a].end <= r[b].start)
        seen.append(r)

    result = m.solve(workers=1, on_solution=ask)
    assert [r.tasks for r in seen] == plain and result.status == "optimal"
    assert m.check(result) == [] and seen[0][m.min([a.start, 99])] == seen[0][a].start
    assert pickle.loads(pickle.dumps(result)).tasks == result.tasks


def test_rules_added_in_a_callback_bind_the_next_solve_only():
    best = weighted()[0].solve(workers=1).objective
    m, machine, tasks = weighted()

    def meddle(_):
        m.add(tasks[0].start >= 50)
        m.task(f"extra {len(m.tasks)}", 1, {machine: 1})
        machine.setup_time(tasks[1], tasks[2], 30)

    result = m.solve(workers=1, on_solution=meddle)
    assert (result.objective, len(result.tasks)) == (best, len(tasks))
    assert m.solve(workers=1, on_solution=lambda _: True)[tasks[0]].start >= 50


def test_other_workers_join_a_solve_whose_model_has_grown():
    m, answers = shop(15, 15), []

    def ask(r):
        answers.append(r[m.max([task.end for task in m.tasks])] == r.objective)
        return r.stats["workers"] > 1

    result = m.solve(workers=2, time_limit=30, on_solution=ask)
    assert all(answers) and result.stats["workers"] == 2


def test_new_expressions_are_answered_while_solutions_are_listed():
    m = Model(3)
    m.task("a", 1)
    assert sorted(r[m.makespan()] for r in m.solutions()) == [1, 2, 3]
    with pytest.raises(RuntimeError, match="changed"):
        for _ in m.solutions():
            m.task("b", 1)


def test_an_error_in_a_callback_carries_the_best_schedule():
    m, seen = weighted()[0], []

    def fail(r):
        seen.append(r)
        raise KeyError("mine")

    with pytest.raises(KeyError, match="mine") as caught:
        m.solve(workers=1, on_solution=fail)
    best = caught.value.best_result
    assert best.tasks == seen[-1].tasks and m.check(best) == []


def test_an_error_in_a_plug_in_carries_the_best_schedule_if_there_is_one():
    class Fragile(Propagator):
        def attach(self, ctx):
            ctx.watch(tasks[0].start)

        def propagate(self, ctx):
            if len(seen) >= self.lasts:
                raise ZeroDivisionError

    for lasts in 0, 1:
        (m, _, tasks), seen, Fragile.lasts = weighted(), [], lasts
        m.add(Fragile())
        with pytest.raises(ZeroDivisionError) as caught:
            m.solve(workers=1, on_solution=seen.append)
        best = getattr(caught.value, "best_result", None)
        assert (best and best.objective) == (seen[-1].objective if lasts else None)
