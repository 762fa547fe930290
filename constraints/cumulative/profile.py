"""The load of the compulsory parts over time, kept up corner by corner."""

import cython
from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import INFINITY


class Profile:
    """Segment k is [time[k], time[k + 1]). The same activities cover the whole of it."""

    def __init__(self) -> None:
        self.time = Vector([-2 * INFINITY, 2 * INFINITY])
        self.step = Vector([0, 0])
        self.corners = Vector([1, 1])  # how many parts begin or end at this time
        self.height = Vector([0, 0])
        self.peak = 0

    if not cython.compiled:  # inline in the header

        def begin(self, segment: i64) -> i64:
            return self.time.data[segment]

        def end(self, segment: i64) -> i64:
            return self.time.data[segment + 1]

        def load(self, segment: i64) -> i64:
            return self.height.data[segment]

    def segment_at(self, time: i64) -> i64:
        times, count = self.time.data, self.time.size
        segment: i64 = 0
        while count > 1:
            half = count >> 1
            segment += half if times[segment + half] <= time else 0
            count -= half
        return segment

    def add_corner(self, time: i64, step: i64, count: i64) -> None:
        """With `count` 1 add a corner at which the load changes by `step`; with -1 take it away."""
        place = self.segment_at(time)
        if self.time.data[place] != time:
            place += 1
            self.insert(place, time)
        self.adjust(place, step, count)

    def move_corner(self, old: i64, new: i64, step: i64) -> None:
        """A corner that is alone, and passes no other, keeps its place."""
        if old != new:
            place, times = self.segment_at(old), self.time.data
            if self.corners.data[place] == 1 and times[place - 1] < new < times[place + 1]:
                times[place] = new
            else:
                self.adjust(place, step, -1)
                self.add_corner(new, step, 1)

    def insert(self, place: i64, time: i64) -> None:
        self.time.push(0)
        self.step.push(0)
        self.corners.push(0)
        times, steps, corners = self.time.data, self.step.data, self.corners.data
        for k in range(self.time.size - 1, place, -1):
            times[k], steps[k], corners[k] = times[k - 1], steps[k - 1], corners[k - 1]
        times[place], steps[place], corners[place] = time, 0, 0

    def adjust(self, place: i64, step: i64, count: i64) -> None:
        times, steps, corners = self.time.data, self.step.data, self.corners.data
        steps[place] += step * count
        corners[place] += count
        if corners[place] == 0:
            self.time.size = self.step.size = self.corners.size = self.time.size - 1
            for k in range(place, self.time.size):
                times[k], steps[k], corners[k] = times[k + 1], steps[k + 1], corners[k + 1]

    def sum_up(self) -> None:
        """Bring `height` and `peak` up to date."""
        self.height.resize(self.time.size, 0)
        steps, heights = self.step.data, self.height.data
        load: i64 = 0
        peak: i64 = 0
        for k in range(self.time.size):
            load += steps[k]
            heights[k] = load
            peak = max(peak, load)
        self.peak = peak
