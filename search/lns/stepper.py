"""Takes steps in regions of one sort, and learns which settings pay there."""

from math import log, sqrt

from cadenza.kernel.literals import INFINITY
from cadenza.search.lns.regions.region import Region
from cadenza.search.lns.roulette import Roulette
from cadenza.search.lns.steps.step import Step
from cadenza.search.lns.steps.styles import FOLLOWING, STYLES
from cadenza.search.randomness import Random
from cadenza.search.tree.outcomes import PAUSED

# Which frozen jobs keep their times: all, those away from the free ones, those before, or none.
ALL, DISTANT, EARLIER, NONE = HOLDS = range(4)
# The efforts of a step: its conflicts, and the share of such steps that may run out of them.
CONFLICTS, UNFINISHED = (8, 30, 120), (0.1, 0.3, 0.5)
PACE = 0.06  # at which the sizes adapt
REACHES = (2, 6, 20)
DRIFT = 10  # usual durations by which a frozen job may be delayed, unless none is held
MEMORY, LEAST_SHARE = 100, 0.15  # of the roulettes
LEAST_SHARE_OF_EFFORT = 0.5
STEP = 1e4  # a first guess at its work
OVERHEAD = 1000  # units of work for a step outside the engine


class Setting:
    """One choice that a step makes. Each option scales the number of jobs that are freed."""

    def __init__(self, costs: list[float], least_share: float, random: Random) -> None:
        self.roulette = Roulette(costs, MEMORY, least_share, random)
        self.factors = [1.0] * len(costs)


class Stepper:
    """The factors adapt so that most steps search their neighbourhood to the end."""

    def __init__(self, step: Step, region: Region, random: Random) -> None:
        self.step, self.region, self.random = step, region, random
        self.store, self.usual_duration = region.store, region.jobs.usual_duration
        self.settings = [
            Setting([STEP] * step.neighbourhoods.kinds * STYLES, LEAST_SHARE, random),
            Setting([STEP] * len(HOLDS), LEAST_SHARE, random),
            Setting(
                [STEP * each / CONFLICTS[0] for each in CONFLICTS], LEAST_SHARE_OF_EFFORT, random
            ),
            Setting([STEP] * len(REACHES), LEAST_SHARE, random),
        ]

    def take_step(self, temperature: float) -> int:
        """Returns the gain. A loss is allowed as in simulated annealing."""
        step, region, began = self.step, self.region, self.store.work
        way, hold, effort, reach = options = [own.roulette.draw() for own in self.settings]
        kind, style = divmod(way, STYLES)
        size = 8.0
        for setting, option in zip(self.settings, options, strict=True):
            size *= setting.factors[option]
        step.neighbourhoods.choose(kind, int(min(max(size, 2), region.inside.size)))
        self.hold(hold)
        step.reach, before = REACHES[reach], region.value
        step.dispatching.shuffle(0.0 if style == FOLLOWING else 0.5 * self.random.uniform())
        loss = -1 if style == FOLLOWING else int(-temperature * log(1 - self.random.uniform()))
        too_large = step.take(style, min(before + loss, INFINITY), CONFLICTS[effort]) == PAUSED
        self.store.spend(OVERHEAD)
        gain, work = max(0, before - region.value), self.store.work - began
        factor = 1 + PACE * (UNFINISHED[effort] - too_large)
        if not (size > 2 if too_large else size < region.inside.size):
            factor = 1.0
        for setting, option in zip(self.settings, options, strict=True):
            setting.factors[option] *= factor
            setting.roulette.reward(sqrt(gain), work)
        return gain

    def hold(self, hold: int) -> None:
        step = self.step
        step.surround(self.usual_duration)
        step.drift = min(DRIFT * self.usual_duration, INFINITY)
        if hold == ALL:
            step.opens = INFINITY
        elif hold == EARLIER:
            step.closes = INFINITY
        elif hold == NONE:
            step.opens, step.closes, step.drift = -INFINITY, INFINITY, INFINITY
