"""States a schedule's order and costs as a timing problem, and holds each task to the result.

Each task stays within its run of working time, and where its cost is convex. The present times
are always a solution, and the schedule builder has the last word on the new ones.
"""

from cython import longlong as i64

from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.literals import INFINITY
from cadenza.search.local.annealing.timing import Timing
from cadenza.search.local.annealing.urgency import Urgency
from cadenza.search.local.schedule.constants import ABSENT, COST
from cadenza.search.local.schedule.schedule import Schedule

MOST_WORK = 8_000_000  # on one timing, since it cannot be interrupted


class Waiting:
    """The node of a task is its place in the list, and stands for its start."""

    def __init__(self, schedule: Schedule, urgency: Urgency) -> None:
        self.schedule, self.urgency, self.timing = schedule, urgency, Timing()
        self.builder, self.ledger = schedule.builder, schedule.ledger
        self.instance, self.sequence = schedule.instance, schedule.sequence

    def improve(self) -> None:
        """Put the best times on trial, and keep them unless they cost more."""
        schedule, timing, sequence = self.schedule, self.timing, self.sequence
        began = timing.work
        timing.clear()
        for place in range(self.instance.count):
            self.add_task(sequence.order.data[place])
        for place in range(self.instance.count):
            if self.builder.time.data[2 * sequence.order.data[place]] != ABSENT:
                self.add_arcs(sequence.order.data[place])
        for peak in range(self.ledger.members.count):
            self.add_peak(peak)
        if schedule.sweep.has_supplies:
            self.keep_apart()
        timing.solve(MOST_WORK)
        schedule.visits += timing.work - began + 4 * self.instance.count
        for place in range(self.instance.count):
            task = sequence.order.data[place]
            mode = sequence.mode.data[task]
            schedule.shift(task, place, mode)
            latest = self.urgency.latest_hold(task, mode)
            self.builder.hold_until(task, min(timing.time.data[place], latest))
        if schedule.evaluate(1e300) and self.ledger.change <= 0:
            schedule.accept()
        else:
            schedule.reject()

    def offset(self, point: i64) -> i64:
        return self.builder.time.data[point] - self.builder.time.data[point & ~1]

    def node(self, point: i64) -> i64:
        return self.sequence.position.data[point >> 1]

    def add_task(self, task: i64) -> None:
        instance, start = self.instance, self.builder.time.data[2 * task]
        if start == ABSENT:
            self.timing.add_node(0, 0)
            return
        length, mode = self.offset(2 * task + 1), self.sequence.mode.data[task]
        earliest = instance.release.data[task]
        latest = max(start, instance.deadline.data[task] - length)
        clock: WorkingTime | None = instance.clocks[mode]  # type: ignore[assignment]
        if clock is not None and (
            length != instance.duration.data[mode] or start > instance.horizon
        ):
            earliest = latest = start
        elif clock is not None:
            earliest = clock.run_start(start, earliest)
            latest = min(latest, clock.next_break(start) - length)
        self.add_slopes(self.timing.add_node(earliest, latest), task)

    def add_slopes(self, node: i64, task: i64) -> None:
        """Narrows the node to the convex stretch that holds the present start."""
        timing, start = self.timing, self.builder.time.data[2 * task]
        time, previous = timing.time.data[node], -INFINITY
        while time < timing.latest.data[node]:
            slope, until = self.own_cost(task, time + 1), self.next_bend(task, time)
            slope -= self.own_cost(task, time)
            if slope < previous and time > start:
                timing.latest.data[node] = time
                break
            if slope < previous:
                timing.time.data[node], timing.slopes.sizes[node] = time, 0
            timing.add_slope(node, until, slope)
            time, previous = until, slope

    def own_cost(self, task: i64, start: i64) -> i64:
        terms = self.ledger.terms.rows[task]
        total: i64 = 0
        for k in range(0, self.ledger.terms.sizes[task], 5):
            if terms[k + 4] == COST and terms[k + 2] >> 1 == self.instance.count:
                total += self.ledger.value(terms[k + 3], start + self.offset(terms[k + 1]))
        return total

    def next_bend(self, task: i64, start: i64) -> i64:
        """The next start at which the slope may differ."""
        terms, bend = self.ledger.terms.rows[task], INFINITY
        for k in range(0, self.ledger.terms.sizes[task], 5):
            if terms[k + 4] == COST and terms[k + 2] >> 1 == self.instance.count:
                offset = self.offset(terms[k + 1])
                last = self.ledger.piece_end(terms[k + 3], start + offset) - 1 - offset
                bend = min(bend, max(last, start + 1))
        return bend

    def add_arcs(self, task: i64) -> None:
        instance, links, time = self.instance, self.schedule.links, self.builder.time.data
        node, mode = self.node(2 * task), self.sequence.mode.data[task]
        for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
            before = self.sequence.previous.data[use]
            other, bound = instance.owner.data[before], self.builder.behind(before, use)
            if other == instance.count:
                self.timing.time.data[node] = max(self.timing.time.data[node], bound)
            elif use == instance.batch_use.data[mode] and time[2 * other] == time[2 * task]:
                self.timing.add_arc(self.node(2 * other), node, 0)
                self.timing.add_arc(node, self.node(2 * other), 0)
            else:
                self.timing.add_arc(
                    self.node(2 * other), node, min(bound, time[2 * task]) - time[2 * other]
                )
        for k in range(links.inward.sizes[task]):
            self.add_link(links.inward.rows[task][k])
        for k in range(links.loose.sizes[task]):
            if links.target.data[links.loose.rows[task][k]] >> 1 == task:
                self.add_link(links.loose.rows[task][k])
        terms = self.ledger.terms.rows[task]
        for k in range(0, self.ledger.terms.sizes[task], 5):
            is_gap = terms[k + 4] == COST and terms[k + 2] >> 1 != instance.count
            if is_gap and terms[k + 1] >> 1 == task and time[terms[k + 2]] != ABSENT:
                self.add_gap(terms[k + 2], terms[k + 1], terms[k + 3])

    def add_link(self, link: i64) -> None:
        links, time = self.schedule.links, self.builder.time.data
        source, target = links.source.data[link], links.target.data[link]
        if links.binds(link, self.sequence.mode):
            self.tie(
                source, target, min(links.bound(link, time[source]), time[target]) - time[source]
            )

    def tie(self, source: i64, target: i64, lag: i64) -> None:
        lag += self.offset(source) - self.offset(target)
        self.timing.add_arc(self.node(source), self.node(target), lag)

    def add_gap(self, first: i64, second: i64, curve: i64) -> None:
        """It stays on its present piece."""
        ledger, gap = self.ledger, self.builder.time.data[second] - self.builder.time.data[first]
        piece = ledger.piece(curve, gap)
        self.timing.tilt.data[self.node(second)] += ledger.slope(curve, gap)
        self.timing.tilt.data[self.node(first)] -= ledger.slope(curve, gap)
        if piece > curve + 1:
            self.tie(first, second, ledger.pieces.data[piece])
        if ledger.piece_end(curve, gap) < INFINITY:
            self.tie(second, first, 1 - ledger.piece_end(curve, gap))

    def add_peak(self, peak: i64) -> None:
        """One node for the latest of the members that rise, and one for the earliest that falls."""
        ledger, timing, time = self.ledger, self.timing, self.builder.time.data
        height, horizon = ledger.level(peak), 2 * self.instance.horizon
        slope = ledger.slope(ledger.peaks.data[5 * peak + 3], height)
        if ledger.peaks.data[5 * peak + 4] != COST:
            return
        last, first = timing.add_node(-horizon, horizon), timing.add_node(-horizon, horizon)
        for k in range(0, ledger.members.sizes[peak], 2):
            cell, task = ledger.members.rows[peak][k], ledger.members.rows[peak][k + 1]
            if time[2 * task] != ABSENT:
                rise = self.schedule.prices.member_slope(task, cell)
                spare = min(height - ledger.cells.data[cell], horizon) // max(1, rise, -rise)
                if rise >= 0:
                    timing.add_arc(self.node(2 * task), last, -time[2 * task] - spare)
                else:
                    timing.add_arc(first, self.node(2 * task), time[2 * task] - spare)
        # Each counts from its present value. One that costs nothing yet may go no further.
        timing.tilt.data[last], timing.tilt.data[first] = max(0, slope), -max(0, slope)
        if slope <= 0:
            timing.latest.data[last] = timing.time.data[first] = 0

    def keep_apart(self) -> None:
        """Users of supplies that are apart stay so: a chain of instants divides them."""
        supplies, sequence, timing = self.schedule.supplies, self.sequence, self.timing
        count, time = self.instance.count, self.builder.time.data
        first = timing.time.size
        for place in range(count):
            timing.add_node(0, 2 * INFINITY)
            if place:
                timing.add_arc(first + place - 1, first + place, 0)
        for place in range(count):
            task = sequence.order.data[place]
            mode = sequence.mode.data[task]
            if supplies.takes.data[mode]:
                timing.add_arc(first + place, place, 0)
                after = sequence.place_of(time[2 * task + 1])
                if place < after < count:
                    timing.add_arc(place, first + after, self.offset(2 * task + 1))
