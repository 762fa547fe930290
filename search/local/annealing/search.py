"""The local search as a whole: priority rules for a start, then ever longer rounds of annealing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice

from cadenza.search.local.annealing.annealer import Annealer
from cadenza.search.local.annealing.budgets import Budgets
from cadenza.search.local.annealing.dispatch import Dispatcher
from cadenza.search.local.annealing.rules import Rule, classic_rules, varied
from cadenza.search.local.annealing.shedding import without_broken_jobs
from cadenza.search.local.annealing.temperatures import Temperatures, floor_of
from cadenza.search.local.annealing.urgency import Urgency
from cadenza.search.local.annealing.waiting import Waiting
from cadenza.search.local.curves import steepest_rise
from cadenza.search.local.pacing import Pacing
from cadenza.search.local.problem import Plan, Problem
from cadenza.search.local.schedule.schedule import Schedule
from cadenza.search.local.schedule.snapshot import Snapshot
from cadenza.search.randomness import Random

STEP = 100_000  # units of work between two looks at the temperature
FIRST_ROUND = 10_000  # work for each task
RULES_SHARE, TIMING_SHARE = 0.05, 0.1  # of a round, for rules while there is no plan, and timing
FEW_MOVES = 10  # for each task, at which the rules get as much work as the annealing
# A round has melted its schedule once the cost has risen by this share of what is above its floor,
# in a cool and in a bold round; but no sooner than by the cost of so many typical durations.
MELT, LEAST_MELT = (0.25, 0.45), (10, 40)
FIRST_HEAT, MENDING_HEAT, MENDING_RANGE = 0.1, 0.5, 10  # in the cost of a typical duration
SMOOTHING, FADING = 0.6, 0.4  # the share of a jump in the cost that is rounded off, and its fall
NEAR_MISSES_END = 0.9  # the share of a round by which their credit has faded
SOFTEST, SHARPENING = 1.0, 8  # the softness of a height, in usual demands, and its fall in a round
REACH = 600  # tasks that a move may disturb before it has to promise a gain
PRESSURE = 1.0  # the price of the mean end where the cost is a maximum, in units of cost
TRIAL_RULES, RIVAL_MARGIN = 2, 0.05  # the others are tried if one comes that near a suggested plan
WORST = float("inf"), 0


class AnnealingSearch:
    def __init__(self, problem: Problem, seed: int, bold: bool = False) -> None:
        """Rounds are by turns hotter and cooler than usual. A `bold` search starts hotter."""
        self.bold = bold
        random = self.random = Random(seed)
        schedule = self.schedule = Schedule(problem, random)
        urgency = self.urgency = Urgency(problem, schedule.builder)
        budgets = Budgets(schedule, random)
        self.dispatcher = Dispatcher(schedule, urgency, budgets)
        self.annealer = Annealer(schedule, urgency, budgets, random)
        self.waiting = Waiting(schedule, urgency)
        self.count, schedule.sweep.reach = len(problem.tasks), REACH
        rise = float(max([steepest_rise(peak.curve) for peak in problem.cost.peaks], default=0))
        rise = rise if problem.cost.curves else urgency.unit * bool(problem.cost.peaks)
        schedule.sweep.pressure = 0 if urgency.waits else PRESSURE * rise / self.count
        self.rule, self.rule_standing = Rule(), WORST
        self.spare = Snapshot(schedule.builder.instance)  # the least bad, while none is feasible
        self.spare_standing = WORST
        self.adopted = False  # whether the best is from elsewhere, and has not been tried yet
        self.rival = WORST  # rules that do worse than this are not worth tuning
        self.move_work = 100.0 + self.count  # lately, on average
        self.timing_due = 0
        self.typical_cost = urgency.unit * urgency.typical
        coldest = 1e-9 if schedule.loads.count else 1e-3
        self.temperatures = Temperatures(self.annealer, FIRST_HEAT * self.typical_cost, coldest)
        self.pacing = Pacing(schedule.work, FIRST_ROUND * self.count)
        self.problem = problem
        self.steps = self.rounds()

    @property
    def work(self) -> int:
        return self.schedule.work()

    @property
    def best(self) -> int:
        return self.annealer.best.cost

    @cached_property
    def floor(self) -> int:
        return floor_of(self.problem)

    def plan(self) -> Plan:
        return self.annealer.best.plan()

    def adopt(self, plan: Plan, cost: int) -> None:
        if cost < self.best:
            self.annealer.best.read(plan, cost)
            self.adopted = True

    def suggest(self, plan: Plan) -> None:
        """Before the first run: start from its order and modes, even if it breaks rules."""
        self.spare.read(plan, self.spare.cost)
        self.resume(self.spare)
        self.keep_if_least_bad()
        if self.annealer.has_best():
            self.rival = 0.0, self.best + int(RIVAL_MARGIN * abs(self.best))

    def pace(self, fraction: float) -> None:
        self.pacing.note(fraction)

    def run(self, work: int) -> None:
        limit = self.work + work
        while self.work < limit:
            next(self.steps)

    def rounds(self) -> Iterator[None]:
        rules = classic_rules()
        yield from self.try_rules(islice(rules, TRIAL_RULES))
        yield from self.try_rules(rules if self.rule_standing <= self.rival else ())
        while True:
            yield from self.try_rules(self.variations())
            if not self.annealer.has_best():
                self.shed()
            if not self.annealer.has_best():
                yield from self.mend(self.pacing.length)
            if self.annealer.has_best():
                self.annealer.penalties.reset(False, strict=True)
                self.resume(self.annealer.best)
                yield from self.anneal()
            self.pacing.next_round()

    # Priority rules.

    def moves_per_task(self) -> float:
        return self.pacing.round_work() / self.move_work / self.count

    def rules_share(self) -> float:
        """With few moves for each task, a better rule gains more than annealing can."""
        least = 0.0 if self.annealer.has_best() else RULES_SHARE
        return max(least, min(FEW_MOVES / (1e-9 + self.moves_per_task()), 2.0))

    def variations(self) -> Iterator[Rule]:
        """Of the best rule so far, for a share of the round."""
        began = self.work
        if self.rule_standing > self.rival:
            return
        while self.work - began < self.rules_share() * self.pacing.round_work():
            yield varied(self.rule, self.random)

    def try_rules(self, rules: Iterable[Rule]) -> Iterator[None]:
        for rule in rules:
            self.annealer.penalties.reset(False)
            self.dispatcher.begin(rule)
            while not self.dispatcher.advance(STEP):
                yield
            yield
            self.resume(self.dispatcher.result)
            if self.annealer.standing() <= self.rule_standing:
                self.rule, self.rule_standing = rule, self.annealer.standing()
            self.keep_if_least_bad()
            yield

    def resume(self, snapshot: Snapshot) -> None:
        self.annealer.start_from(snapshot)
        self.adopted &= snapshot is not self.annealer.best
        self.retime()

    def keep_if_least_bad(self) -> None:
        if not self.annealer.has_best():
            self.annealer.penalties.reset(False)
            if self.annealer.standing() <= self.spare_standing:
                self.schedule.save(self.spare)
                self.spare_standing = self.annealer.standing()

    # Annealing.

    def shed(self) -> None:
        builder = self.schedule.builder
        plan = without_broken_jobs(self.problem, builder.links.job.to_list(), self.spare.plan())
        if plan is not None:
            lighter = Snapshot(builder.instance)
            lighter.read(plan, lighter.cost)
            self.resume(lighter)
            self.keep_if_least_bad()

    def mend(self, length: int) -> Iterator[None]:
        """Look for a first plan at any cost. The surcharges do most of the stirring."""
        annealer, began, pressure = self.annealer, self.work, self.schedule.sweep.pressure
        self.resume(self.spare)
        annealer.penalties.reset(True)
        self.schedule.sweep.pressure = 0.0
        while self.work < began + length and not annealer.has_best():
            warmth = MENDING_HEAT / MENDING_RANGE ** ((self.work - began) / length)
            annealer.temperature = warmth * self.typical_cost
            annealer.run(STEP)
            yield
        self.schedule.sweep.pressure = pressure
        self.keep_if_least_bad()

    def anneal(self) -> Iterator[None]:
        annealer, bold, self.bold = self.annealer, self.bold, not self.bold
        melt = max(
            MELT[bold] * (self.schedule.cost() - self.floor), LEAST_MELT[bold] * self.typical_cost
        )
        self.soften(0.0)
        self.temperatures.begin(self.moves_per_task() * (1.6 if bold else 0.6), melt)
        for progress in self.pacing.progress():
            began = self.work
            self.soften(progress)
            annealer.run(STEP)
            self.move_work += 0.02 * ((self.work - began) / max(1, annealer.tried) - self.move_work)
            self.temperatures.follow(progress)
            if self.work >= self.timing_due:
                self.retime()
            if self.adopted and progress > 0.85:
                self.resume(annealer.best)
            yield

    def soften(self, progress: float) -> None:
        at_breaks = max(0.0, 1 - progress / NEAR_MISSES_END)
        self.annealer.penalties.smooth(SMOOTHING * (1 - FADING * progress), at_breaks)
        self.schedule.loads.soften(SOFTEST / SHARPENING**progress)

    def retime(self) -> None:
        if self.urgency.waits and not self.schedule.loads.count:
            began = self.work
            self.waiting.improve()
            self.annealer.note()
            self.annealer.save_best()
            self.timing_due = self.work + int((self.work - began) / TIMING_SHARE)
