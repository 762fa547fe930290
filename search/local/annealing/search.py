"""The local search as a whole: priority rules for a start, then ever longer rounds of annealing.

A round first finds the temperature at which a set share of the uphill moves is taken, which suits
any scale of cost. One with few moves for each task starts cool, or it would not recover. It is then
heated further in proportion to what it has gained at that temperature.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice

from cadenza.search.local.annealing.annealer import Annealer
from cadenza.search.local.annealing.budgets import Budgets
from cadenza.search.local.annealing.dispatch import Dispatcher
from cadenza.search.local.annealing.rules import Rule, classic_rules, varied
from cadenza.search.local.annealing.urgency import Urgency
from cadenza.search.local.annealing.waiting import Waiting
from cadenza.search.local.curves import steepest_rise
from cadenza.search.local.problem import Plan, Problem
from cadenza.search.local.schedule.schedule import Schedule
from cadenza.search.local.schedule.snapshot import Snapshot
from cadenza.search.randomness import Random

STEP = 100_000  # units of work between two looks at the temperature
FIRST_ROUND, GROWTH = 10_000, 3  # work for each task, and from one round to the next
LAST_ROUND, FINISH = 0.04, 0.98  # a round of this share of the time is stretched up to that share
RULES_SHARE, TIMING_SHARE = 0.05, 0.3  # of a round, for tuning the rule and for timing
FEW_MOVES = 10  # for each task, at which the rules get as much work as the annealing
# A round starts by taking this share of its uphill moves for each move that it has for a task.
HEAT_PER_MOVE, COOLEST, HOTTEST = 1e-5, 0.002, 0.15
STEERING, WARMING = 0.04, 0.12  # the shares of a round that find that temperature, and raise it
BOOST, OVERSHOOT = 300, 1.5  # how far it may then be raised, and by how much that goes too far
STAKE = 2.5  # times its gain so far, by which a round may fall behind its start while it heats up
RANGE, QUENCH = 10, 0.15  # the fall in temperature, and the last share, in which it goes to nothing
MENDING_HEAT = 0.5  # in the cost of a typical duration
SMOOTHING, FADING = 0.6, 0.4  # the share of a jump in the cost that is rounded off, and its fall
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
        self.top = 0.1 * urgency.unit * urgency.typical  # the temperature from which rounds cool
        self.wanted = self.taken = 0.0  # uphill moves, since the temperature was last set
        # The share of the time that had passed, and the work done: when first told, and last.
        self.first_pace = self.last_pace = 0.0, 0
        self.steps = self.rounds()

    @property
    def work(self) -> int:
        return self.schedule.work()

    @property
    def best(self) -> int:
        return self.annealer.best.cost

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
        self.last_pace = fraction, self.work
        if not self.first_pace[0]:
            self.first_pace = self.last_pace

    def run(self, work: int) -> None:
        limit = self.work + work
        while self.work < limit:
            next(self.steps)

    def rounds(self) -> Iterator[None]:
        rules = classic_rules()
        yield from self.try_rules(islice(rules, TRIAL_RULES))
        yield from self.try_rules(rules if self.rule_standing <= self.rival else ())
        length = FIRST_ROUND * self.count
        while True:
            yield from self.try_rules(self.variations(length))
            if not self.annealer.has_best():
                yield from self.mend(length)
            if self.annealer.has_best():
                self.annealer.penalties.reset(False, strict=True)
                self.resume(self.annealer.best)
                yield from self.anneal(length)
            length = FIRST_ROUND * self.count if self.last_pace[0] >= FINISH else GROWTH * length

    def time_left(self, length: int) -> float | None:
        """The work until the time limit, if a round of that length is to be the last."""
        (began, before), (now, work) = self.first_pace, self.last_pace
        if not began + 0.002 < now < FINISH or work == before:
            return None
        whole = (work - before) / (now - began)
        return whole * (FINISH - now) if length >= LAST_ROUND * whole else None

    # Priority rules.

    def moves_per_task(self, length: int) -> float:
        return (self.time_left(length) or length) / self.move_work / self.count

    def rules_share(self, length: int) -> float:
        """With few moves for each task, a better rule gains more than annealing can."""
        return max(RULES_SHARE, min(FEW_MOVES / (1e-9 + self.moves_per_task(length)), 2.0))

    def variations(self, length: int) -> Iterator[Rule]:
        """Of the best rule so far, for a share of the round."""
        began = self.work
        if self.rule_standing > self.rival:
            return
        while self.work - began < self.rules_share(length) * (self.time_left(length) or length):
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

    def mend(self, length: int) -> Iterator[None]:
        """Look for a first plan at any cost. The surcharges do most of the stirring."""
        annealer, began, pressure = self.annealer, self.work, self.schedule.sweep.pressure
        self.resume(self.spare)
        annealer.penalties.reset(True)
        self.schedule.sweep.pressure = 0.0
        while self.work < began + length and not annealer.has_best():
            warmth = MENDING_HEAT / RANGE ** ((self.work - began) / length)
            annealer.temperature = warmth * self.urgency.unit * self.urgency.typical
            annealer.run(STEP)
            yield
        self.schedule.sweep.pressure = pressure
        self.keep_if_least_bad()

    def anneal(self, length: int) -> Iterator[None]:
        annealer, progress, first_cost = self.annealer, 0.0, self.schedule.cost()
        annealer.temperature = self.top
        heat = HEAT_PER_MOVE * self.moves_per_task(length) * (1.6 if self.bold else 0.6)
        heat, self.bold = max(COOLEST, min(heat, HOTTEST)), not self.bold
        boost, warm_at = 1.0, WARMING
        while progress < 1:
            began, then = self.work, self.last_pace[0]
            annealer.penalties.smooth(SMOOTHING * (1 - FADING * progress))
            self.schedule.loads.soften(SOFTEST / SHARPENING**progress)
            annealer.run(STEP)
            self.move_work += 0.02 * ((self.work - began) / max(1, annealer.tried) - self.move_work)
            if progress < STEERING:
                self.steer(heat)
            elif progress < warm_at:  # a round that gains so easily was too cool
                boost = BOOST ** ((progress - STEERING) / (WARMING - STEERING))
                annealer.temperature = self.top * boost
                if annealer.standing() >= (
                    0.0,
                    first_cost + STAKE * max(0, first_cost - self.best),
                ):
                    boost, warm_at = max(1.0, boost / OVERSHOOT), progress
            else:
                cooled = (progress - warm_at) / (1 - warm_at)
                fall = (RANGE * boost**0.25) ** cooled / min(1.0, 0.02 + (1 - cooled) / QUENCH)
                annealer.temperature = self.top * boost / fall
            if self.work >= self.timing_due:
                self.retime()
            if self.adopted and progress > 0.85:
                self.resume(annealer.best)
            if self.last_pace[0] >= FINISH and length > FIRST_ROUND * self.count:
                break
            yield
            if self.time_left(length) is None:
                progress += (self.work - began) / length
            else:
                progress += (1 - progress) * (self.last_pace[0] - then) / (FINISH - then)

    def steer(self, uphill: float) -> None:
        """Towards the temperature at which that share of the uphill moves is taken."""
        annealer = self.annealer
        self.wanted += uphill * (annealer.climbs + annealer.refusals)
        self.taken += annealer.climbs
        if self.wanted + self.taken >= 6:
            factor = ((self.wanted + 1) / (self.taken + 1)) ** 0.3
            annealer.temperature = self.top = max(
                1e-9 if self.schedule.loads.count else 1e-3, min(self.top * factor, 1e18)
            )
            self.wanted = self.taken = 0

    def retime(self) -> None:
        if self.urgency.waits and not self.schedule.loads.count:
            began = self.work
            self.waiting.improve()
            self.annealer.note()
            self.annealer.save_best()
            self.timing_due = self.work + int((self.work - began) / TIMING_SHARE)
