"""Measures of the load on a resource over time: its height, and how far it falls short.

A height changes in rare whole steps, which gives a search no slope. So a trial is judged by the
*soft* height s·log ∫ exp(load / s) dt, which tends to the height as the softness s falls.
"""

from __future__ import annotations

import cython
from cython import longlong as i64

from cadenza.kernel.containers import Floats, Vector
from cadenza.search.local.problem import Height, Problem, Shortfall
from cadenza.search.local.schedule.arrays import filled, table, zeros
from cadenza.search.local.schedule.constants import ABSENT
from cadenza.search.local.schedule.costs.ledger import Ledger
from cadenza.search.local.schedule.instance import Instance
from cadenza.search.local.schedule.profile import Profile

if not cython.compiled:
    from math import exp, log

GRADES, REACH = 16, 40  # exp is listed in so many steps to the unit, and so far either way
SHARPEST = 0.35  # softness, in units of load


class Loads:
    """Each measure has a row of the profile. A shortfall's is the load less what is wanted."""

    def __init__(self, problem: Problem, instance: Instance, ledger: Ledger) -> None:
        self.instance, self.ledger, self.profile = instance, ledger, Profile()
        self.gauge, self.is_height = Vector(), Vector()  # by row
        rows: dict[int, list[int]] = {}
        for measure, gauge in ledger.gauges.items():
            if isinstance(measure, Height | Shortfall):
                wanted = measure.wanted if isinstance(measure, Shortfall) else ((0, 0),)
                row = self.profile.add_row([(time, -load) for time, load in wanted])
                rows.setdefault(measure.resource, []).append(row)
                self.gauge.push(gauge)
                self.is_height.push(isinstance(measure, Height))
        self.count = self.gauge.size
        self.demands = table(instance.duration.size if self.count else 0)  # by mode: row, demand
        self.usual = zeros(self.count)  # by row: the mean demand
        if self.count:
            self.read_demands(problem, rows)
        self.placed = filled(3 * instance.count if self.count else 0, ABSENT)  # mode, start, end
        self.trail = Vector()  # a task, and how it was placed before
        # By row: its measure, for how long it is at its height, and the integral of exp.
        self.value, self.width = filled(self.count, 0), filled(self.count, 0)
        self.mass, self.kept_mass = zeros(self.count), zeros(self.count)
        self.kept_value, self.kept_width = filled(self.count, 0), filled(self.count, 0)
        self.base, self.scale = filled(self.count, 0), zeros(self.count)  # exp((load - base) / s)
        self.powers = Floats()
        for grade in range(2 * GRADES * REACH + 1):
            self.powers.push(exp(grade / (1.0 * GRADES) - REACH))
        self.hope = 0.0  # about the most that one move can gain by the loads
        self.soften(1.0)

    def read_demands(self, problem: Problem, rows: dict[int, list[int]]) -> None:
        counts: Vector = filled(self.count, 0)
        for index, task in enumerate(problem.tasks):
            for mode, own in enumerate(task.modes, self.instance.first_mode.data[index]):
                for resource, demand, _ in own.uses:
                    for row in rows.get(resource, ()):
                        self.demands.push(mode, row)
                        self.demands.push(mode, demand)
                        counts.data[row] += 1
                        self.usual.data[row] += (demand - self.usual.data[row]) / counts.data[row]

    def soften(self, softness: float) -> None:
        """To that share of a usual demand. There must be no trial."""
        self.softness, self.hope = softness, 0.0
        for row in range(self.count):
            own = max(SHARPEST, softness * self.usual.data[row])
            self.scale.data[row] = GRADES / own
            self.survey(row)
            self.base.data[row] = self.value.data[row]
            self.survey(row)
            price = max(0.0, self.ledger.saving(self.gauge.data[row]))
            self.hope += (
                price
                * self.usual.data[row]
                * (1 if self.is_height.data[row] else self.instance.typical)
            )
        self.keep()

    def power(self, row: i64, level: i64) -> float:
        grade = (level - self.base.data[row]) * self.scale.data[row] + GRADES * REACH
        grade = max(0.0, min(grade, 2.0 * GRADES * REACH))
        return self.powers.data[cython.cast(cython.longlong, grade)]

    def survey(self, row: i64) -> None:
        """Work out a row's measure anew."""
        levels, size = self.profile.levels.rows[row], self.profile.levels.sizes[row]
        self.value.data[row] = self.width.data[row] = 0
        self.mass.data[row] = self.power(row, 0)
        for at in range(0, size - 4, 2):
            self.count_in(row, levels[at + 1], levels[at + 2] - levels[at])
        self.profile.visits += size

    def count_in(self, row: i64, level: i64, length: i64) -> None:
        """That level holds for so much longer, or if that is negative, shorter."""
        if not self.is_height.data[row]:
            self.value.data[row] += length * max(0, -level)
        elif level > 0:
            self.mass.data[row] += length * self.power(row, level)
            if level == self.value.data[row]:
                self.width.data[row] += length
            elif level > self.value.data[row]:
                self.value.data[row], self.width.data[row] = level, length

    def raise_by(self, row: i64, start: i64, end: i64, amount: i64) -> None:
        at = first = self.profile.find(row, start)
        levels = self.profile.levels.rows[row]
        while levels[at] < end:
            length = min(end, levels[at + 2]) - max(start, levels[at])
            self.count_in(row, levels[at + 1], -length)
            self.count_in(row, levels[at + 1] + amount, length)
            at += 2
        self.profile.visits += 2 * (at - first)
        self.profile.add(row, start, end, amount)

    def take(self, task: i64, sign: i64) -> None:
        placed = self.placed.data
        mode, start, end = placed[3 * task], placed[3 * task + 1], placed[3 * task + 2]
        if start < end:
            demands = self.demands.rows[mode]
            for k in range(0, self.demands.sizes[mode], 2):
                self.raise_by(demands[k], start, end, sign * demands[k + 1])

    def put(self, task: i64, mode: i64, start: i64, end: i64) -> None:
        placed = self.placed.data
        if placed[3 * task] != mode or placed[3 * task + 1] != start or placed[3 * task + 2] != end:
            self.trail.push_pair(task, placed[3 * task])
            self.trail.push_pair(placed[3 * task + 1], placed[3 * task + 2])
            self.take(task, -1)
            placed[3 * task], placed[3 * task + 1], placed[3 * task + 2] = mode, start, end

    def enter(self) -> None:
        """Tell the ledger where `put` has put the tasks. All have left before any arrives."""
        for at in range(0, self.trail.size, 4):
            self.take(self.trail.data[at], 1)
        for row in range(self.count):
            gauge, guide = self.gauge.data[row], 0.0
            if self.is_height.data[row]:
                # A sum that has lost most of its size has lost its digits too.
                if (
                    not self.width.data[row]
                    or self.mass.data[row] < 1e-4 * self.kept_mass.data[row]
                ):
                    self.survey(row)
                guide = (
                    GRADES
                    * log(self.mass.data[row] / self.kept_mass.data[row])
                    / self.scale.data[row]
                )
                guide -= self.value.data[row] - self.kept_value.data[row]
                guide *= max(0.0, self.ledger.saving(gauge))
            self.ledger.note_measure(gauge, self.value.data[row])
            self.ledger.change += guide

    def keep(self) -> None:
        self.profile.keep()
        self.trail.size = 0
        for row in range(self.count):
            self.kept_value.data[row], self.kept_width.data[row] = (
                self.value.data[row],
                self.width.data[row],
            )
            self.kept_mass.data[row] = self.mass.data[row]

    def put_back(self) -> None:
        self.profile.put_back()
        placed, trail = self.placed.data, self.trail.data
        for at in range(0, self.trail.size, 4):
            for k in range(3):
                placed[3 * trail[at] + k] = trail[at + 1 + k]
        self.trail.size = 0
        for row in range(self.count):
            self.value.data[row], self.width.data[row] = (
                self.kept_value.data[row],
                self.kept_width.data[row],
            )
            self.mass.data[row] = self.kept_mass.data[row]

    def clear(self) -> None:
        for task in range(self.instance.count if self.count else 0):
            self.put(task, ABSENT, ABSENT, ABSENT)
        self.soften(self.softness)

    def edge_before(self, mode: i64, time: i64) -> i64:
        """The time at which a load that the mode adds to last changed, by then."""
        row = self.demands.rows[mode][0]
        return self.profile.levels.rows[row][self.profile.find(row, time)]
