"""The course of the temperature through one round of annealing.

It first seeks the temperature at which a set share of the uphill moves is taken, which suits any
scale of cost. That share is small in a round with few moves for each task, or it would not recover,
and rises only until the schedule has *melted*: its cost is well above what it began with. A round
that gains easily at that temperature was too cool, and is heated further. Then it cools.
"""

from __future__ import annotations

from math import exp, log

from cadenza.search.local.annealing.annealer import Annealer
from cadenza.search.local.curves import extent
from cadenza.search.local.problem import Problem

# Shares of the uphill moves: for each move that a round has for a task, and the limits of that.
HEAT_PER_MOVE, COOLEST, MILD, HOTTEST = 4e-5, 0.002, 0.012, 0.15
MANY_MOVES = 1000  # for each task; with fewer, the share falls with their square
STEERING, WARMING = 0.08, 0.14  # the shares of a round that find that temperature, and raise it
HASTE = 2000  # the factor by which the share could change while it steers
FALL = 3  # at most, from the last round's temperature: many tiny steps can mimic heat
BOOST, OVERSHOOT = 300, 1.5  # how far it may then be raised, and by how much that goes too far
STAKE = 2.5  # times its gain so far, by which a round may fall behind its start while it heats up
RANGE, QUENCH = 5, 0.15  # the fall in temperature, and the last share, in which it goes to nothing


class Temperatures:
    def __init__(self, annealer: Annealer, top: float, coldest: float) -> None:
        self.annealer, self.coldest = annealer, coldest
        self.top = top  # from which rounds cool, but for the boost
        self.wanted = self.taken = 0.0  # uphill moves, since the temperature was last set
        self.begin(0.0, 0.0)

    def begin(self, moves_per_task: float, melt: float) -> None:
        """The schedule has melted once its cost has risen by `melt`."""
        heat = HEAT_PER_MOVE * moves_per_task * min(1.0, moves_per_task / MANY_MOVES)
        self.most_heat = max(COOLEST, min(heat, HOTTEST))
        self.heat = self.least_heat = min(MILD, self.most_heat)
        self.first_cost = self.annealer.standing()[1]
        self.melted = self.annealer.guided_cost() + melt
        self.sampled: list[float] = []  # logarithms of the temperature, while it steers
        self.progress, self.boost, self.warm_at = 0.0, 1.0, WARMING
        self.annealer.temperature = self.top
        self.least = max(self.coldest, self.top / FALL if self.most_heat > MILD else 0.0)

    def follow(self, progress: float) -> None:
        """After each run of the annealer."""
        if progress < STEERING:
            change = HASTE ** ((progress - self.progress) / STEERING)
            is_melted = self.annealer.guided_cost() > self.melted
            heat = self.heat / change if is_melted else self.heat * change
            self.heat, self.progress = max(self.least_heat, min(heat, self.most_heat)), progress
            self.steer()
            self.sampled.append(log(self.top))
        elif self.sampled:  # the steering wavers
            later, self.sampled = self.sampled[len(self.sampled) // 2 :], []
            self.annealer.temperature = self.top = exp(sum(later) / len(later))
        elif progress < self.warm_at:
            self.warm(progress)
        else:
            cooled = (progress - self.warm_at) / (1 - self.warm_at)
            fall = (RANGE * self.boost**0.25) ** cooled / min(1.0, 0.02 + (1 - cooled) / QUENCH)
            self.annealer.temperature = self.top * self.boost / fall

    def steer(self) -> None:
        annealer = self.annealer
        self.wanted += self.heat * (annealer.climbs + annealer.refusals)
        self.taken += annealer.climbs
        if self.wanted + self.taken >= 6:
            factor = ((self.wanted + 1) / (self.taken + 1)) ** 0.3
            annealer.temperature = self.top = max(self.least, min(self.top * factor, 1e18))
            self.wanted = self.taken = 0

    def warm(self, progress: float) -> None:
        annealer = self.annealer
        self.boost = BOOST ** ((progress - STEERING) / (WARMING - STEERING))
        annealer.temperature = self.top * self.boost
        gain = max(0, self.first_cost - annealer.best.cost)
        is_behind = annealer.standing() >= (0.0, self.first_cost + STAKE * gain)
        if is_behind or annealer.guided_cost() > self.melted:
            self.boost, self.warm_at = max(1.0, self.boost / OVERSHOOT), progress


def floor_of(problem: Problem) -> int:
    """About the least that the cost could be, if each of its terms had its way."""
    cost, horizon = problem.cost, max(task.deadline for task in problem.tasks)
    curves = [*cost.curves.values(), *[gap.curve for gap in cost.gaps]]
    curves += [peak.curve for peak in cost.peaks]
    least = {curve: extent(curve, 0, horizon)[0] for curve in set(curves)}
    floors = [cost.constant, *map(min, cost.by_choice.values()), *[least[own] for own in curves]]
    floors += [extent(curve, 0, measure.most)[0] for measure, curve in cost.measures.items()]
    return sum(floors)
