"""Large neighbourhood search, region by region.

Regions of several sizes sweep through the schedule, and get work by their recent gain for it. A
small one makes steps cheap; a large one lets them trade the early part against the late.
"""

from collections.abc import Callable

from cadenza.search.lns.annealing import Annealing
from cadenza.search.lns.frontier import Frontier
from cadenza.search.lns.jobs import Jobs
from cadenza.search.lns.regions.region import Region
from cadenza.search.lns.regions.sides import HIDDEN, OUTSIDE
from cadenza.search.lns.roulette import Roulette
from cadenza.search.lns.stepper import Stepper
from cadenza.search.lns.steps.step import Step
from cadenza.search.problem import Problem, Solution
from cadenza.search.randomness import Random
from cadenza.search.tree.tree import Tree

SMALLEST_REGION, LARGEST_REGION = 60, 3000  # in jobs
MEMORY, LEAST_SHARE = 10, 0.3  # of the roulette
WORK_PER_CHECK = 2000  # for each job of the model, between two checks by the whole engine
WORK_PER_JOB = 3000  # in one visit to a region
WORK_PER_OVERHEAD = 4  # and at least so many times what it takes to enter and leave it
SLOWDOWN = 0.25  # a unit of work takes time as this power of a region's size, for want of cache


class Sweep:
    """Regions of one size. `later` is the side of the jobs after them."""

    def __init__(self, size: int, later: int, first: int, stepper: Stepper) -> None:
        self.size, self.later, self.stepper = size, later, stepper
        self.first, self.overhead, self.largest = first, 0, 5 * size // 2


class LargeNeighbourhoodSearch:
    """The engine must be at a root fixpoint whenever the search is called."""

    def __init__(
        self, problem: Problem, seed: int, on_solution: Callable[[Solution, int], None]
    ) -> None:
        self.problem, self.store, self.on_solution = problem, problem.engine.store, on_solution
        self.random, self.tree = Random(seed), Tree(problem, seed)
        jobs = self.jobs = Jobs(problem)
        self.region = Region(problem, jobs)
        self.step = Step(problem, self.region, self.random)
        self.frontier = Frontier(problem, self.region, self.step)
        self.annealing = Annealing(jobs.count, self.random)
        self.sweeps = [
            Sweep(
                size,
                later,
                self.random.below(jobs.count),
                Stepper(self.step, self.region, self.random),
            )
            for size, later in sorts_of_region(problem, jobs.count)
        ]
        costs = [WORK_PER_JOB * sweep.size ** (1 + SLOWDOWN) for sweep in self.sweeps]
        self.roulette = Roulette(costs, MEMORY, LEAST_SHARE, self.random)
        self.turn = WORK_PER_CHECK * jobs.count  # the least work that is worth a call of `run`
        self.steps = self.refusals = 0
        # The best solution met, and the best that the whole engine has passed.
        self.best = self.checked = jobs.snapshot()
        self.lowest = 0

    @property
    def objective(self) -> int:
        return self.jobs.value(self.problem.objective)

    def adopt(self, solution: Solution) -> None:
        self.jobs.adopt(solution)
        self.note_best()
        self.checked = self.best
        self.annealing.start_cold(self.store.work)

    def note_best(self) -> None:
        self.best, self.lowest = self.jobs.snapshot(), self.objective

    def run(self, work: int, floor: int) -> None:
        """Search for that much work, or until the objective is down to `floor`."""
        store, limit = self.store, self.store.work + work
        if self.objective > store.max(self.problem.objective):
            self.jobs.restore(self.best)
        while store.work < limit and self.lowest > floor:
            began, before, sweep = store.work, self.objective, self.sweeps[self.roulette.draw()]
            stepping = self.visit(sweep, floor)
            sweep.overhead = store.work - began - stepping
            if not stepping:  # as when jobs that are tied together reach right across it
                sweep.size = min(sweep.size + sweep.size // 3, sweep.largest, self.jobs.count)
            cost = (store.work - began) * sweep.size**SLOWDOWN
            self.roulette.reward(max(0, before - self.objective), cost)
            if self.objective < self.lowest:
                self.note_best()
        if self.best is not self.checked:
            self.publish()

    def visit(self, sweep: Sweep, floor: int) -> int:
        """Take steps in a sweep's next region. Returns the work of the steps alone."""
        jobs, region, frontier = self.jobs, self.region, self.frontier
        first = min(sweep.first, jobs.count - sweep.size)
        last = first + sweep.size == jobs.count
        sweep.first = (
            0 if last else first + 1 + sweep.size // 4 + self.random.below(sweep.size) // 2
        )
        hides = sweep.later == HIDDEN and not last
        jobs.sort(self.random)
        region.lay_out(first, sweep.size, HIDDEN if hides else OUTSIDE)
        if hides and not frontier.survey():
            return 0
        before, snapshot, solutions = self.objective, jobs.snapshot(), self.step.solutions
        temperature, work = self.annealing.temperature(self.store.work), 0
        if region.open() and (not hides or frontier.post()) and region.narrow():
            work = self.take_steps(sweep, temperature, floor)
        region.close()
        if hides and self.step.solutions > solutions:
            frontier.merge()
            if not self.step.retime(region.opens, before + int(2 * temperature)):
                jobs.restore(snapshot)
        return work

    def take_steps(self, sweep: Sweep, temperature: float, floor: int) -> int:
        store, region, began = self.store, self.region, self.store.work
        limit = began + max(WORK_PER_JOB * sweep.size, WORK_PER_OVERHEAD * sweep.overhead)
        exact = region.goal == self.problem.objective
        worth = self.frontier.rate if region.goal == region.shift else 1  # of one unit of the goal
        floor = max(floor, store.min(region.goal)) if exact else store.min(region.goal)
        self.step.focus()
        while store.work < limit and region.value > floor:
            gain = sweep.stepper.take_step(temperature / worth)
            self.annealing.note_gain(gain * worth, store.work)
            self.steps += 1
            if temperature and exact and region.value < self.lowest:
                self.note_best()
        return store.work - began

    def publish(self) -> None:
        """Steps do without some rules, so the whole engine has the last word."""
        values = list(enumerate(self.best.to_list()))[::2]
        self.store.spend(30 * len(values))
        if self.tree.complete(values, 100):
            solution, self.checked = self.tree.solution(), self.best
            self.problem.engine.backtrack(0)
            self.on_solution(solution, self.lowest)
        else:
            self.refusals += 1
            self.jobs.restore(self.checked)
            self.best, self.lowest = self.checked, self.objective


def sorts_of_region(problem: Problem, jobs: int) -> list[tuple[int, int]]:
    """Each has a size, and a side for the jobs after it. Fixed ones would fix a makespan too."""
    sides = [OUTSIDE, HIDDEN] if problem.jobs else [OUTSIDE]
    if problem.jobs and problem.better_low == [problem.latest_end]:
        sides = [HIDDEN]
    limits = {var for usage in problem.usages for var in usage.limits}
    if limits and limits.issuperset(problem.better_low):  # a peak falls everywhere or not at all
        return [(jobs, OUTSIDE)]
    if problem.opener is not None:  # a shift would break a least load
        sides = [OUTSIDE]
    sorts = [(jobs, OUTSIDE)] if jobs <= LARGEST_REGION else []
    size = SMALLEST_REGION
    while 2 * size <= jobs and size <= LARGEST_REGION:
        sorts += [(size, side) for side in sides]
        size *= 4
    return sorts
