"""Positive cycles that run through several propagators, such as a lag and a sum.

Take the latest stretch of the trail. Suppose that it raises some variables each by a shift, and
that starting higher by those shifts, it would end higher by them. Then it can be repeated, and
the variables may jump to where that ends: mostly nowhere, so that they cannot be present.
"""

from __future__ import annotations

from collections.abc import Container
from itertools import pairwise
from math import lcm
from typing import TYPE_CHECKING, NamedTuple

from cadenza.kernel.literals import INFINITY, Literal
from cadenza.kernel.propagator import Propagator

if TYPE_CHECKING:
    from cadenza.kernel.engine import Engine

PATIENCE = 256  # propagator calls in one fixpoint before it is suspected
# Rises of one variable in the stretch. Most periods that rounding makes divide the first, and the
# second covers a week in minutes.
LAPS, MOST_LAPS = 12, 12 * 840
# A stretch with more events a lap is mostly a resource at work. It is followed only once the
# fixpoint has cost as much as that will.
WIDE = 50
COST = 500  # units of work to follow one event
FEW_PERIODS = 50
RERUNS = 16  # each drops the variables that did not keep up
FEW_LAPS = 3  # enough where nothing is rounded
FAR = 1000  # repeats that are worth skipping


class Creeping(Exception):
    """Leaves a fixpoint that is not worth reaching. Backtrack before using the engine again."""


class Step(NamedTuple):
    var: int
    bound: int
    owner: Propagator
    data: int
    reason: list[Literal]
    period: int
    room: int
    leeway: int


def laps_to_follow(rises: list[int], end: int, work: int) -> int:
    """Of one variable's events, latest first, on a trail up to `end`. 0 if it is too soon."""
    many = LAPS * max(1, len(rises) // (4 * LAPS))
    if many < len(rises) and end - rises[many] <= WIDE * many:
        return many
    for laps in LAPS, FEW_LAPS:
        events = end - rises[laps] if laps < len(rises) else 0
        if events > WIDE * laps and COST * events <= work:
            return laps
    return LAPS if many > LAPS and end - rises[LAPS] <= WIDE * LAPS else 0


def climbers(engine: Engine, rises: list[int]) -> set[int]:
    """The unsigned variables of the latest laps, if the same ones keep rising at a steady rate."""
    bounds = [engine.event(event)[2] for event in rises[: 3 * LAPS + 1 : LAPS]]
    if len(bounds) < 4 or len({later - earlier for later, earlier in pairwise(bounds)}) > 1:
        return set()
    events = range(rises[LAPS], engine.store.size)
    variables = {engine.event(event)[0] & ~1 for event in events}
    return variables if len(variables) * LAPS <= 2 * len(events) else set()


def shift_of_times(var: int, shifts: dict[int, int], times: Container[int]) -> int:
    """What a rule carries if it depends on unsigned `times` only through their differences.

    As they all move on, the bounds on their other side only get weaker.
    """
    behind = [by for cited, by in shifts.items() if cited & ~1 in times and (cited ^ var) & 1 == 0]
    return min(behind, default=0) if var & ~1 in times else 0


def summits(engine: Engine, first: int) -> tuple[list[Literal], list[Literal]]:
    """The bounds that repeating the events from `first` on would lead to, and why."""
    starts: dict[int, int] = {}
    again = set()  # a variable that rises once, such as a flag, does not climb
    steps = []
    for event in range(first, engine.store.size):
        engine.store.spend(COST)
        var, old, new, cause = engine.event(event)
        if var in starts:
            again.add(var)
        starts.setdefault(var, old)
        if cause >= 0 and engine.propagators[cause].may_carry():
            owner, data = engine.propagators[cause], engine.data_of(event)
            reason = engine.reason(event, new)
            period, room = owner.rhythm(data, reason, new)
            # Skips within a period hide its pattern, so they are kept for where few are left.
            is_near = (engine.store.max(var) - new) // period < FEW_PERIODS
            leeway = owner.leeway(data, reason) if is_near else 0
            steps.append(Step(var, new, owner, data, reason, period, room, leeway))
    gains = {var: engine.store.min(var) - starts[var] for var in sorted(again)}
    if not (gains and steps):
        return [], []
    # Equal shifts suit sums of times; other coefficients need shifts in proportion.
    period = lcm(*{step.period for step in steps})
    for shifts in (*(dict.fromkeys(gains, by) for by in sorted({1, period})), gains):
        for _ in range(RERUNS):
            rerun = Rerun(engine, starts, shifts)
            for step in steps:
                engine.store.spend(100)
                rerun.take(step)
            kept = {var: by for var, by in shifts.items() if rerun.reached[var] >= starts[var] + by}
            if len(kept) == len(shifts):
                tops = [(var, starts[var] + rerun.times * by) for var, by in shifts.items()]
                return [(var, min(top, INFINITY + 1)) for var, top in tops], [*rerun.needed.items()]
            if not (shifts := kept):
                break
    return [], []


class Rerun:
    """Follows the steps that move with the shifts: how far they reach, and what they rest on."""

    def __init__(self, engine: Engine, starts: dict[int, int], shifts: dict[int, int]) -> None:
        self.store, self.starts, self.shifts = engine.store, starts, shifts
        self.reached = {var: starts[var] for var in shifts}
        self.needed = dict(self.reached)
        self.times = 4 * INFINITY  # that the stretch can be repeated

    def take(self, step: Step) -> None:
        shift = self.shifts.get(step.var)
        if shift is None:
            return
        reach = max(step.leeway, 0 if shift % step.period else step.room)
        if reach < 2 * shift:
            return
        standing = [
            (v, value) for v, value in step.reason if value > self.reached.get(v, value - 1)
        ]
        moving = {v: self.shifts.get(v, 0) for v, _ in step.reason} | {v: 0 for v, _ in standing}
        if step.owner.carried(step.var, step.data, moving) < shift:
            # A resting bound that is far stronger than cited keeps up for a time, as in a maximum.
            strongest = dict(sorted(standing))
            room = {v: (self.store.min(v) - value) // shift for v, value in strongest.items()}
            roomy = {v: shift for v in room if room[v] > FAR and v not in self.starts}
            if not roomy or step.owner.carried(step.var, step.data, moving | roomy) < shift:
                return
            self.times = min(self.times, *(room[v] for v in roomy))
            standing += [(v, self.store.min(v)) for v in roomy]
        self.times = min(self.times, reach // shift)
        self.reached[step.var] = step.bound
        for var, value in standing:
            self.needed[var] = max(value, self.needed.get(var, value))
