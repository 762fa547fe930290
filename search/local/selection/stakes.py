"""Reads a problem as jobs, each of which is kept whole and on time, or lost at a fixed price.

An optional job that is lost is left out. Any other is done late, after all that are kept.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from cadenza.search.local.curves import value_at
from cadenza.search.local.problem import FREELY, Curve, Point, Problem, Total

FEWEST_JOBS = 2  # that may be lost
MOST_TASKS = 20_000  # beyond this, it is too slow to set up beside the annealing
LARGEST = 1 << 40  # sum of all stakes


class Stake(NamedTuple):
    tasks: list[int]
    forfeit: int | None  # what its being late costs; None if it must be kept


class Stakes(NamedTuple):
    jobs: list[Stake]
    due: dict[Point, int]
    idle_choices: list[int]  # by task, for when its job is lost
    pinned: set[int]  # the tasks that fill the stocks


class Step(NamedTuple):
    """A cost that rises once, as soon as any of the points is past its date."""

    due: dict[Point, int]
    rise: int


def stakes_of(problem: Problem) -> Stakes | None:
    tasks = problem.tasks
    steps = steps_of(problem.cost) if len(tasks) <= MOST_TASKS else None
    if steps is None or not (steps or any(task.optional for task in tasks)):
        return None
    pinned = producers(problem)
    if not has_plain_rules(problem) or not all(is_pinned(problem, task) for task in pinned):
        return None
    idle = [idle_choice(problem, task) for task in range(len(tasks))]
    rises: dict[int, list[int]] = {}  # by task
    for step in steps:
        rises.setdefault(min(step.due) >> 1, []).append(step.rise)
    jobs, horizon = [], max(task.deadline for task in tasks)
    for members in connected(len(tasks), ties(problem, steps)):
        own = [rise for task in members for rise in rises.get(task, ())]
        optional = {tasks[task].optional for task in members}
        may_be_late = optional == {False} and all(tasks[k].deadline == horizon for k in members)
        if len(optional) > 1 or len(own) > may_be_late:
            return None
        may_be_lost = (own or True in optional) and pinned.isdisjoint(members)
        jobs.append(Stake(members, sum(own) if may_be_lost else None))
    at_stake = sum(step.rise for step in steps)
    at_stake += sum(max(own) - min(own) for own in problem.cost.by_choice.values())
    if sum(job.forfeit is not None for job in jobs) < FEWEST_JOBS or not 0 < at_stake < LARGEST:
        return None
    return Stakes(jobs, {at: due for step in steps for at, due in step.due.items()}, idle, pinned)


def has_plain_rules(problem: Problem) -> bool:
    return (
        not problem.same_orders
        and all(resource.sharing == FREELY for resource in problem.resources)
        and not any(mode.stretch for task in problem.tasks for mode in task.modes)
        and all(steps_of(budget) == [] for budget in problem.budgets)
    )


def steps_of(total: Total) -> list[Step] | None:
    """None if times matter to it in any other way."""
    if total.gaps or total.by_mode or total.measures:
        return None
    steps = []
    for point, curve in total.curves.items():
        if not is_step(curve):
            return None
        steps.append(Step({point: curve[1][0] - 1}, curve[1][1] - curve[0][1]))
    for members, floor, _, curve in total.peaks:
        shifts = all(len(own) == 1 and own[0][2] == 1 for _, own in members)
        if not (members and shifts and is_step(curve)) or floor >= curve[1][0]:
            return None
        due: dict[Point, int] = {}
        for point, own in members:
            date = curve[1][0] - 1 - value_at(own, 0)
            due[point] = min(date, due.get(point, date))
        steps.append(Step(due, curve[1][1] - curve[0][1]))
    return steps


def is_step(curve: Curve) -> bool:
    return len(curve) == 2 and curve[0][2] == curve[1][2] == 0 and curve[1][1] > curve[0][1]


def producers(problem: Problem) -> set[int]:
    changes = [change for stock in problem.stocks for change in stock.changes]
    return {point >> 1 for point, amounts in changes if max(amounts) > 0}


def is_pinned(problem: Problem, index: int) -> bool:
    modes, release, deadline, optional = problem.tasks[index]
    return not optional and len(modes) == 1 and release + modes[0].duration == deadline


def idle_choice(problem: Problem, index: int) -> int:
    """Absent if it may be, and else the mode that spends and then costs the least."""
    task = problem.tasks[index]
    if task.optional or len(task.modes) == 1:
        return len(task.modes) - (not task.optional)
    totals = [*problem.budgets, problem.cost]
    amounts = [total.by_choice[index] for total in totals if index in total.by_choice]
    return min(range(len(task.modes)), key=lambda mode: [own[mode] for own in amounts])


def ties(problem: Problem, steps: list[Step]) -> Iterator[tuple[int, int]]:
    """Pairs of tasks that are linked, late together, or of which one needs the other."""
    for link in problem.links:
        yield link.source >> 1, link.target >> 1
    for step in steps:
        yield from [(min(step.due) >> 1, point >> 1) for point in step.due]
    for budget in problem.budgets:
        if len(budget.by_choice) == 2 and all(problem.tasks[k].optional for k in budget.by_choice):
            (one, first), (other, second) = budget.by_choice.items()
            alone = max(min(first[:-1]) + second[-1], first[-1] + min(second[:-1]))
            if budget.constant + alone > 0:
                yield one, other


def connected(count: int, pairs: Iterator[tuple[int, int]]) -> list[list[int]]:
    groups = [[index] for index in range(count)]
    for one, other in pairs:
        small, large = sorted((groups[one], groups[other]), key=len)
        if groups[one] is not groups[other]:
            large += small
            for index in small:
                groups[index] = large
    return list({id(group): group for group in groups}.values())
