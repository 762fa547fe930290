import random

import pytest

from cadenza import Result
from cadenza.search.local.annealing import search
from cadenza.search.local.problem import Plan
from cadenza.translate.local import minimised
from cadenza.translate.local.totals.readings import value_in
from cadenza.translate.ranges import least_value
from fuzz import harness
from fuzz.spellings import Spelt
from support.local import results, translated


def source_of(seed):
    rng = random.Random(seed)
    scale = rng.choice((1, 1, 1, 10**4, 10**8, 10**12))
    return "\n".join(Spelt(rng, rng.randint(1, 4), rng.randint(8, 14), 3, scale).source())


def random_plan(problem, rng):
    """One that meets the windows and links, if a few tries give one. It may overload resources."""
    for _ in range(20):
        plan = Plan([], [], [])
        for task in problem.tasks:
            choice = rng.randrange(len(task.modes) + task.optional)
            length = task.modes[choice % len(task.modes)].duration
            start = rng.randint(task.release, max(task.release, task.deadline - length))
            for column, value in zip(plan, (start, start + length, choice), strict=True):
                column.append(value)
        present = [k < len(t.modes) for t, k in zip(problem.tasks, plan.choices, strict=True)]
        late = [end > task.deadline for task, end in zip(problem.tasks, plan.ends, strict=True)]
        if not any(map(min, present, late)) and not any(
            present[a >> 1] and present[b >> 1]
            and one in (-1, plan.choices[a >> 1]) and other in (-1, plan.choices[b >> 1])
            and plan[a & 1][a >> 1] + lag > plan[b & 1][b >> 1]
            for a, b, lag, _, one, other in problem.links
        ):  # fmt: skip
            return plan
    return None


def is_valid(problem, plan):
    """By its budgets, and with no two tasks on one resource at once."""
    busy = [
        (resource, time)
        for task, start, end, choice in zip(problem.tasks, *plan, strict=True)
        for mode in task.modes[choice : choice + 1]
        for resource, _, _ in mode.uses
        for time in range(start, end)
    ]
    within = all(value_in(budget, plan, problem.tasks) <= 0 for budget in problem.budgets)
    return within and len(set(busy)) == len(busy)


def plans_checked(seed):
    """The search's plans, and random ones, which also reach what no search would keep."""
    source, rng = source_of(seed), random.Random(seed)
    m = harness.build(source)["m"]
    local = translated(m)
    if not (local.is_whole and local.fits_in_64_bits()):
        return 0
    problem, sign = local.problem, -1 if m._data.maximize else 1
    costs = [sign * result.objective for result in results(m, 6000, seed)]
    is_plain = not any(word in source for word in ("Calendar", "reservoir", "{0:"))
    is_plain &= all(resource.changeovers is None for resource in problem.resources)
    for _ in range(12 * is_plain):
        if (plan := random_plan(problem, rng)) and is_valid(problem, plan):
            costs.append(value_in(problem.cost, plan, problem.tasks))
            result = Result(m, "feasible", local.values(plan), objective=sign * costs[-1])
            assert m.check(result) == []
    assert all(least_value(m._data, minimised(m._data), local.horizon) <= cost for cost in costs)
    return len(costs)


@pytest.mark.parametrize("first", range(0, 600, 150))
def test_every_plan_of_a_whole_problem_is_a_solution_at_its_cost(first, monkeypatch):
    monkeypatch.setattr(search, "STEP", 1000)
    assert sum(plans_checked(seed) > 0 for seed in range(first, first + 150)) > 30
