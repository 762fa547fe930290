"""Which problems the insertion search holds: unary machines, plain lags and a regular cost."""

from itertools import pairwise

from cadenza.search.local.problem import Curve, Problem, Total

LARGEST = 1 << 56


def can_hold(problem: Problem) -> bool:
    tasks = problem.tasks
    if not tasks or problem.budgets or problem.stocks:
        return False
    if any(resource.sharing for resource in problem.resources):
        return False
    if any(not task.modes or not 0 <= task.release <= task.deadline for task in tasks):
        return False
    return (
        has_plain_lags(problem)
        and machines_of(problem) is not None
        and (not problem.same_orders or is_permutation_shop(problem))
        and is_regular(problem.cost)
        and has_small_numbers(problem)
    )


def has_plain_lags(problem: Problem) -> bool:
    """Whether working time counts only for tasks of a fixed amount of work."""
    timed = (mode for task in problem.tasks for mode in task.modes if mode.clock)
    return (
        all(0 < mode.startup <= mode.duration and not mode.stretch for mode in timed)
        and not any(link.clock for link in problem.links)
        and not any(own.changeovers and own.changeovers.clock for own in problem.resources)
    )


def machines_of(problem: Problem) -> list[int] | None:
    """The resources that take one task at a time. None if one of the others can be overloaded."""
    demands: list[list[int]] = [[] for _ in problem.resources]
    for task in problem.tasks:
        for mode in task.modes:
            for resource, demand, _ in mode.uses:
                demands[resource].append(demand)
    machines = []
    for index, (own, wanted) in enumerate(zip(problem.resources, demands, strict=True)):
        capacities = [capacity for _, capacity in own.steps]
        if sum(wanted) <= min(capacities) and own.changeovers is None:
            continue
        if max(wanted, default=0) > min(capacities):
            return None
        if len(wanted) > 1 and sum(sorted(wanted)[:2]) <= max(capacities):
            return None
        machines.append(index)
    return machines


def is_permutation_shop(problem: Problem) -> bool:
    """Whether one table has every task, each column its own machine, and no rows are linked."""
    table, *others = problem.same_orders
    row_of = {task: index for index, row in enumerate(table) for task in row}
    if others or not len(row_of) == sum(map(len, table)) == len(problem.tasks):
        return False
    if any(task.optional for task in problem.tasks):
        return False
    used = [
        {
            tuple(use[0] for use in mode.uses)
            for task in column
            for mode in problem.tasks[task].modes
        }
        for column in zip(*table, strict=True)
    ]
    machines = [uses[0] for column in used for uses in column if len(column) == len(uses) == 1]
    return len(set(machines) & set(machines_of(problem) or ())) == len(used) and all(
        row_of[link.source >> 1] == row_of[link.target >> 1] for link in problem.links
    )


def curves_of(cost: Total) -> set[Curve]:
    members = (curve for peak in cost.peaks for _, curve in peak.members)
    return {*cost.curves.values(), *members, *(peak.curve for peak in cost.peaks)}


def is_regular(cost: Total) -> bool:
    """Whether it is a plain one, by which nothing is ever gained by waiting."""
    others = cost.gaps or cost.by_mode or cost.measures
    return not others and all(never_falls(curve) for curve in curves_of(cost))


def never_falls(curve: Curve) -> bool:
    return all(slope >= 0 for _, _, slope in curve) and all(
        value + slope * (following - since) <= then
        for (since, value, slope), (following, then, _) in pairwise(curve)
    )


def has_small_numbers(problem: Problem) -> bool:
    cost = problem.cost
    longest = max(
        *(task.deadline for task in problem.tasks),
        *(mode.duration for task in problem.tasks for mode in task.modes),
        *(own.changeovers.longest for own in problem.resources if own.changeovers),
    )
    total = abs(cost.constant) + sum(max(map(abs, row)) for row in cost.by_choice.values())
    total += sum(magnitude(curve, longest) for curve in cost.curves.values())
    for peak in cost.peaks:
        members = (magnitude(curve, longest) for curve in {curve for _, curve in peak.members})
        inner = max(peak.floor, abs(peak.empty), *members)
        total += inner + magnitude(peak.curve, inner)
    return total < LARGEST and 4 * (longest + 1) * len(problem.tasks) < LARGEST


def magnitude(curve: Curve, reach: int) -> int:
    """No number of the curve, and no value of it within `reach` of 0, is larger."""
    return max(abs(value) + (slope + 1) * (reach + abs(since) + 1) for since, value, slope in curve)
