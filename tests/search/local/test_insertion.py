"""The insertion search against a plain reading of `Problem`, and against brute force."""

from itertools import count, pairwise, permutations, product
from random import Random

import pytest

from cadenza.constraints.sequence.changeovers import Changeovers, FamilyTable
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.search.local.insertion import insertion_search
from cadenza.search.local.problem import (
    ANY,
    Gap,
    Link,
    Mode,
    Peak,
    Plan,
    Problem,
    Resource,
    Stock,
    Task,
    Total,
)

SAME = ((0, 0, 1),)
NONE_YET = 2**60


def value(curve, x):
    since, base, slope = ([curve[0]] + [piece for piece in curve if piece[0] <= x])[-1]
    return base + slope * (x - since)


def modes_of(problem, choices):
    return {
        i: task.modes[choice]
        for i, (task, choice) in enumerate(zip(problem.tasks, choices, strict=True))
        if choice < len(task.modes)
    }


def active_links(problem, choices):
    present = modes_of(problem, choices)
    for link in problem.links:
        ends = ((link.source >> 1, link.source_mode), (link.target >> 1, link.target_mode))
        if all(i in present and mode in (ANY, choices[i]) for i, mode in ends):
            yield link.source, link.target, link.lag


def users_of(problem, choices):
    users = [[] for _ in problem.resources]
    for i, mode in modes_of(problem, choices).items():
        for resource, _, kind in mode.uses:
            users[resource].append((i, kind))
    return users


def cost_of(problem, plan):
    cost, present = problem.cost, modes_of(problem, plan.choices)
    times = [time for pair in zip(plan.starts, plan.ends, strict=True) for time in pair]
    total = cost.constant + sum(row[plan.choices[i]] for i, row in cost.by_choice.items())
    total += sum(value(own, times[at]) for at, own in cost.curves.items() if at >> 1 in present)
    for peak in cost.peaks:
        members = [value(own, times[at]) for at, own in peak.members if at >> 1 in present]
        total += value(peak.curve, max(peak.floor, *members) if members else peak.empty)
    return total


def first_run(mode, start):
    """The first start from this one on that the calendar allows, and its end."""

    def works(time):
        return mode.clock.worked(time + 1) > mode.clock.worked(time)

    while not all(works(start + k) for k in range(mode.startup)):
        start += 1
    end, left = start, mode.duration
    while left:
        left -= works(end)
        end += 1
    return start, end


def check(problem, plan):
    starts, ends, choices = plan
    for task, choice in zip(problem.tasks, choices, strict=True):
        assert 0 <= choice < len(task.modes) + task.optional
    for i, mode in modes_of(problem, choices).items():
        assert problem.tasks[i].release <= starts[i] and ends[i] <= problem.tasks[i].deadline
        if mode.clock:
            assert first_run(mode, starts[i]) == (starts[i], ends[i])
        else:
            assert mode.duration <= ends[i] - starts[i] <= mode.duration + mode.stretch
    for source, target, lag in active_links(problem, choices):
        assert plan[source & 1][source >> 1] + lag <= plan[target & 1][target >> 1]
    for resource, users in zip(problem.resources, users_of(problem, choices), strict=True):
        table = resource.changeovers
        free, before = 0, table.initial if table else 0
        for i, kind in sorted(users, key=lambda user: starts[user[0]]):
            assert starts[i] >= (table.earliest_start(before, free, kind) if table else free)
            free, before = ends[i], kind
    assert keeps_same_orders(problem, plan)


def keeps_same_orders(problem, plan):
    return all(
        plan.starts[a] < plan.starts[b]
        for table in problem.same_orders
        for one, other in pairwise(sorted(table, key=lambda row: plan.starts[row[0]]))
        for a, b in zip(one, other, strict=True)
    )


def earliest_plan(problem, choices, orders):
    present = modes_of(problem, choices)
    times = [task.release for task in problem.tasks for _ in range(2)]
    arcs = list(active_links(problem, choices))
    for i, mode in present.items():
        longest = 10**6 if mode.clock else mode.duration + mode.stretch
        arcs += [(2 * i, 2 * i + 1, mode.duration), (2 * i + 1, 2 * i, -longest)]
    for resource, order in zip(problem.resources, orders, strict=True):
        table = resource.changeovers
        for (i, before), (j, after) in pairwise(order):
            arcs.append((2 * i + 1, 2 * j, table.time(before, after) if table else 0))
        if table and order:
            first, kind = order[0]
            times[2 * first] = max(times[2 * first], table.time(table.initial, kind))
    timed = {i: mode for i, mode in present.items() if mode.clock}
    for _ in count() if timed else range(len(times) + 1):
        old = list(times)
        for source, target, lag in arcs:
            times[target] = max(times[target], times[source] + lag)
        for i, mode in timed.items():
            start, end = first_run(mode, times[2 * i])
            while end < times[2 * i + 1]:
                start, end = first_run(mode, start + 1)
            times[2 * i : 2 * i + 2] = start, end
        if any(times[2 * i + 1] > problem.tasks[i].deadline for i in present):
            return None
        if times == old:
            return Plan(times[::2], times[1::2], list(choices))
    return None


def all_plans(problem):
    for choices in product(*(range(len(task.modes) + task.optional) for task in problem.tasks)):
        for orders in product(*map(permutations, users_of(problem, choices))):
            if plan := earliest_plan(problem, choices, orders):
                yield plan


def random_changeovers(rng):
    times = {(a, b): rng.choice([0, 1, 9]) for a in (1, 2, 3) for b in (1, 2, 3)}
    kinds = [(family, 0) for family in range(4)]
    return Changeovers(kinds, FamilyTable(4, 0, times), FamilyTable(1, 0, {}), rng.randrange(4))


def random_curve(rng, horizon):
    due, jump = rng.randrange(horizon // 4), rng.randrange(6)
    return rng.choice([SAME, ((0, -3, 0), (due, jump, rng.randrange(4))), ((due, 0, 2),)])


def random_cost(rng, tasks, horizon):
    ends = [2 * i + 1 for i in range(len(tasks))]
    makespan = Peak([(end, SAME) for end in ends], 0, 0, SAME)
    if rng.random() < 0.3:
        return Total(0, {}, {}, (), [makespan])
    points = rng.sample(range(2 * len(tasks)), len(tasks))
    if rng.random() < 0.2:
        members = [(point, ((rng.randrange(9), 0, 1),)) for point in points]
        return Total(3, {}, {}, (), [Peak(members, 5, 7, random_curve(rng, horizon))])
    members = [(point, random_curve(rng, horizon)) for point in points[:3]]
    peaks = [makespan, Peak(members, rng.randrange(9), rng.randrange(9), ((0, 0, 2),))]
    prices = {
        i: [rng.randint(-5, 20) for _ in range(len(task.modes) + task.optional)]
        for i, task in enumerate(tasks)
        if rng.random() < 0.5
    }
    curves = {point: random_curve(rng, horizon) for point in points[1:]}
    return Total(-4, prices, curves, (), [peak for peak in peaks if rng.random() < 0.3])


def random_problem(rng, jobs, longest_job, machines):
    """Each problem has its own share of each feature, so that they also come alone."""
    flexible, optional, wide, windows, odd, setups = (rng.choice([0, 0, 0.3]) for _ in range(6))
    ties = rng.sample(["blocking", "no wait", "limited", "free"], rng.randint(1, 3))
    horizon = 15 * jobs * longest_job
    clocks = [WorkingTime(rng.randint(34, 40), [(30, 34)], [(k, k + 3)]) for k in (2, 9)]
    timed = rng.choice([0, 0, 0, 0.6])

    def mode(stretch, allowed):
        if rng.random() < odd / 3:
            return Mode(0, stretch=stretch)
        used = rng.sample(allowed, 1 + (rng.random() < wide))
        duration, uses = rng.randint(1, 7), [(k, 1, rng.randrange(4)) for k in used]
        if not stretch and rng.random() < timed:
            clock = rng.choice(clocks) if jobs < 10 else clocks[0]
            return Mode(duration, uses, clock, rng.choice([1, duration]))
        return Mode(duration, uses, stretch=stretch)

    tasks, links = [], []
    for _ in range(jobs):
        release = rng.randrange(horizon // 4) if rng.random() < windows else 0
        deadline = release + 10 * longest_job + 3 * jobs if rng.random() < windows else horizon
        route = rng.sample(range(machines), machines)
        for left in reversed(range(rng.randint(1, longest_job))):
            tie, end = rng.choice(ties), 2 * len(tasks) + 1
            stretch = rng.choice([horizon, horizon, 3]) if tie == "blocking" else 0
            # A job that returns to a machine may be impossible, and among many, one would be.
            allowed = route if jobs < 10 else route[2 * left : 2 * left + 2]
            modes = [mode(stretch, allowed) for _ in range(1 + (rng.random() < flexible))]
            tasks.append(Task(modes, release, deadline, rng.random() < optional))
            least = rng.randint(-2, 2) if rng.random() < odd else 0
            if left:
                links.append(Link(end, end + 1, least))
            if left and tie != "free":
                links.append(Link(end + 1, end, -least - (3 if tie == "limited" else 0)))
    for _ in range(jobs if odd else 0):
        points = [rng.randrange(2 * len(tasks))]
        points.append(min(2 * len(tasks) - 1, max(0, points[0] + rng.randint(-2, 12))))
        modes = [rng.randrange(-1, len(tasks[point >> 1].modes)) for point in points]
        # Among many links that may contradict a job, one would.
        if jobs < 10 or (points[1] - points[0] >= 2 * longest_job and not windows):
            links.append(Link(*points, rng.randint(-12, 4), None, *modes))
    resources = [
        Resource([(0, 1)], random_changeovers(rng) if rng.random() < 2 * setups else None)
        for _ in range(machines)
    ]
    return Problem(tasks, resources, links, random_cost(rng, tasks, horizon))


def run_checked(problem, search, turns, work):
    best = search.best
    for _ in range(turns):
        search.run(work)
        assert search.best <= best
        if search.best < min(best, NONE_YET):
            check(problem, search.plan())
            assert search.best == cost_of(problem, search.plan())
        best = search.best


def test_it_finds_the_optimum_of_tiny_problems():
    feasible, missed = 0, []
    for seed in range(300):
        problem = random_problem(Random(seed), 3, 2, 3)
        optimum = min((cost_of(problem, plan) for plan in all_plans(problem)), default=None)
        search = insertion_search(problem, seed)
        run_checked(problem, search, 20, 5_000)
        if optimum is None:
            assert search.best > NONE_YET
        else:
            feasible += 1
            assert search.best >= optimum
            missed += [seed] * (search.best > optimum)
    assert feasible > 250
    assert not missed


@pytest.mark.parametrize(
    ("jobs", "problems", "work", "share"),
    [(8, 150, 10_000, 0.7), (150, 25, 150_000, 1)],  # only the small ones may be infeasible
)
def test_every_plan_is_feasible_and_costs_what_it_says(jobs, problems, work, share):
    solved = 0
    for seed in range(problems):
        problem = random_problem(Random(seed), jobs, 4, 8 if jobs > 10 else 4)
        search = insertion_search(problem, seed)
        run_checked(problem, search, 20, work)
        solved += search.best < NONE_YET
    assert solved >= share * problems


def routed_shop(rng, jobs, machines, wait=None, flow=False):
    """Blocking, unless the longest wait is given."""
    tasks, links, horizon = [], [], 20 * jobs * machines
    for _ in range(jobs):
        route = range(machines) if flow else rng.sample(range(machines), machines)
        for step, machine in enumerate(route):
            start = 2 * len(tasks)
            stretch = horizon if wait is None else 0
            mode = Mode(rng.randint(1, 19), [(machine, 1, 0)], stretch=stretch)
            tasks.append(Task([mode], 0, horizon))
            if step:
                links += [Link(start - 1, start, 0), Link(start, start - 1, -(wait or 0))]
    makespan = Peak([(2 * i + 1, SAME) for i in range(len(tasks))], 0, 0, SAME)
    return Problem(tasks, [Resource([(0, 1)])] * machines, links, Total(0, {}, {}, (), [makespan]))


def permutation_shop(rng, jobs, machines):
    problem = routed_shop(rng, jobs, machines, wait=rng.choice([5, 40, 10**6]), flow=True)
    table = [range(machines * job, machines * (job + 1)) for job in range(jobs)]
    cost = random_cost(rng, problem.tasks, 20 * jobs)
    return problem._replace(same_orders=[table], cost=cost)


def test_same_orders_are_kept():
    binding = 0
    for seed in range(12):
        problem = permutation_shop(Random(seed), 3, 3)
        search = insertion_search(problem, seed)
        run_checked(problem, search, 10, 10_000)
        plans = list(all_plans(problem._replace(same_orders=())))
        ordered = (plan for plan in plans if keeps_same_orders(problem, plan))
        assert search.best == min(cost_of(problem, plan) for plan in ordered)
        binding += search.best > min(cost_of(problem, plan) for plan in plans)
    assert binding
    for seed in range(4):
        problem = permutation_shop(Random(seed), 150, 4)
        search = insertion_search(problem, seed)
        run_checked(problem, search, 20, 200_000)
        assert search.best < NONE_YET


def test_a_swap_is_allowed():
    problem = routed_shop(Random(0), 2, 2)
    tasks = [Task([Mode(5, [(k, 1, 0)], stretch=80)], 0, 80) for k in (0, 1, 1, 0)]
    search = insertion_search(problem._replace(tasks=tasks), 0)
    search.run(10_000)
    assert (search.best, search.plan().starts) == (10, [0, 5, 0, 5])


def test_it_finds_room_for_jobs_with_tight_windows():
    problem = routed_shop(Random(1), 12, 5)
    planner = insertion_search(problem, 0)
    planner.run(300_000)
    starts, ends, _ = planner.plan()
    tasks = [
        task._replace(release=max(0, starts[i - i % 5] - 25), deadline=ends[i - i % 5 + 4] + 10)
        for i, task in enumerate(problem.tasks)
    ]
    problem = problem._replace(tasks=tasks)
    search = insertion_search(problem, 0)
    search.run(3_000)
    assert search.best > NONE_YET  # no priority rule meets them
    run_checked(problem, search, 10, 200_000)
    assert search.best < NONE_YET


@pytest.mark.parametrize("wait", [None, 0, 10])
def test_a_large_shop_has_a_plan_at_once_and_improves_in_short_steps(wait):
    problem = routed_shop(Random(2), 400, 5, wait)
    search = insertion_search(problem, 0)
    search.run(1_000_000)
    first, longest = search.best, 0
    while search.work < 15_000_000:
        before = search.work
        search.run(1)
        longest = max(longest, search.work - before)
    check(problem, search.plan())
    assert search.best == cost_of(problem, search.plan()) < 0.95 * first < NONE_YET
    assert longest < 1_000_000


def test_a_job_that_cannot_wait_moves_past_a_break_as_a_whole():
    problem = routed_shop(Random(6), 40, 6, wait=2)
    night = WorkingTime(200, [(130, 200)], [])
    tasks = [
        Task([task.modes[0]._replace(clock=night, startup=task.modes[0].duration)], 0, 10**6)
        for task in problem.tasks
    ]
    problem = problem._replace(tasks=tasks)
    search = insertion_search(problem, 0)
    search.run(300_000)
    assert search.best < NONE_YET
    check(problem, search.plan())


def test_a_seed_fixes_the_search():
    problem = routed_shop(Random(3), 10, 5)
    one, twin, other = (insertion_search(problem, seed) for seed in (1, 1, 2))
    for search in (one, twin, other):
        search.run(100_000)
    assert (one.work, one.plan()) == (twin.work, twin.plan())
    assert one.plan() != other.plan()


@pytest.mark.parametrize("head_start", [0, 50, 300_000])
def test_it_goes_on_from_a_better_plan(head_start):
    adopted = 0
    for seed in range(8):
        problem = random_problem(Random(seed), 120, 4, 8)
        leader, follower = insertion_search(problem, 0), insertion_search(problem, 1)
        leader.run(2_000_000)
        follower.run(head_start)
        if leader.best < min(follower.best, NONE_YET):
            adopted += 1
            follower.adopt(leader.plan(), leader.best)
            assert follower.best == cost_of(problem, follower.plan()) <= leader.best
            follower.pace(0.9)
            run_checked(problem, follower, 5, 100_000)
    assert adopted > 4


def test_a_plan_that_is_not_feasible_is_refused():
    problem = routed_shop(Random(4), 3, 2)
    search = insertion_search(problem, 0)
    with pytest.raises(ValueError, match="no plan yet"):
        search.plan()
    search.run(10_000)
    plan = search.plan()
    for wrong, cause in [
        (plan._replace(choices=[1] * 6), "no choice 1"),
        (plan._replace(starts=[-1] * 6), "outside its window"),
        (plan._replace(starts=[0, 20] * 3, ends=[20, 40] * 3), "overloads a machine"),
    ]:
        with pytest.raises(ValueError, match=cause):
            search.adopt(wrong, 0)
    assert search.plan() == plan
    run_checked(problem, search, 2, 10_000)


def test_what_it_cannot_hold_is_refused():
    problem = routed_shop(Random(5), 3, 2)
    cost, tasks = problem.cost, problem.tasks
    clock = WorkingTime(10, [(8, 10)], [])
    assert insertion_search(problem, 0) is not None
    assert insertion_search(problem._replace(resources=[Resource([(0, 3)])] * 2), 0) is not None
    for change in [
        {"tasks": [], "links": []},
        {"resources": [Resource([(0, 2)])] * 2},
        {"resources": [Resource([(0, 1), (5, 0), (9, 1)])] * 2},
        {"links": [Link(0, 2, 1, clock)]},
        {"tasks": [Task([Mode(3, (), clock, 1, stretch=2)], 0, 99), *tasks[1:]]},
        {"tasks": [tasks[0]._replace(deadline=2**58), *tasks[1:]]},
        {"stocks": [Stock(0, [(1, [1]), (2, [-1])])]},
        {"budgets": [cost]},
        {"same_orders": [[[0, 1], [2, 3]]]},
        {"cost": cost._replace(gaps=[Gap(0, 3, SAME)])},
        {"cost": cost._replace(curves={1: ((0, 9, -1), (9, 0, 1))})},
        {"cost": cost._replace(curves={1: ((0, 9, 0), (9, 0, 1))})},
        {"cost": cost._replace(curves={1: ((0, 0, 2**55),)})},
    ]:
        assert insertion_search(problem._replace(**change), 0) is None
