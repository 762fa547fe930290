"""Times a list again after a move, as far as the move changes it.

A sweep starts at the first task that moved. It visits the *dirty* tasks, whose machine or link has
changed, and where there are supplies all their users until the change has died down.
"""

from __future__ import annotations

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import INFINITY
from cadenza.search.local.schedule.arrays import filled
from cadenza.search.local.schedule.builder import Builder
from cadenza.search.local.schedule.constants import ABSENT, FITTED, OVERLAPPING, OVERRUN, SHORTAGE
from cadenza.search.local.schedule.costs.ledger import Ledger
from cadenza.search.local.schedule.costs.near_misses import NearMisses
from cadenza.search.local.schedule.costs.prices import Prices
from cadenza.search.local.schedule.move import Move
from cadenza.search.local.schedule.overlaps import Overlaps

LAPS = 6  # sweeps of one trial, each of which heeds the loose links that the last one broke
NO_LIMIT = 1e300
ONE = 1


class Sweep:
    def __init__(self, builder: Builder, ledger: Ledger, prices: Prices, move: Move) -> None:
        self.builder, self.ledger, self.prices, self.move = builder, ledger, prices, move
        self.instance, self.links, self.sequence = builder.instance, builder.links, builder.sequence
        self.supplies, count = builder.supplies, builder.instance.count
        self.overlaps, self.near_misses = Overlaps(builder), NearMisses(builder.instance, ledger)
        self.has_supplies = self.supplies.profile.levels.count > 0
        self.has_stocks = self.supplies.profile.levels.count > self.supplies.guards.size
        self.supplied = 0  # the kept profile holds this many tasks of the list
        self.dirty = filled((count >> 5) + 2, 0)  # a bit for each place in the list, 32 to a word
        self.lowest_bit = filled(37, 0)  # powers of 2 differ modulo 37
        for bit in range(32):
            self.lowest_bit.data[pow(2, bit, 37)] = bit
        self.watched = Vector()  # by task: the ledger cares for ends beyond this
        for task in range(count):
            has_terms = self.ledger.terms.sizes[task] > 0
            self.watched.push(ABSENT if has_terms else self.instance.deadline.data[task])
        self.first_dirty, self.last_dirty = count, -1
        self.first_swept = self.swept = 0  # the stretch of the list that the trial has passed over
        self.touched = Vector()  # a task with its old start and end, for each change of times
        self.delay = filled(count + 1, 0)  # by task that did not move: how much later it now ends
        self.unrest = self.unrest_since = 0  # the times between which the supplies have changed
        self.reach = INFINITY  # visits after which a trial goes on only if it promises a gain
        self.pressure = 0.0  # a small price on every end, which gives a slope to flat costs
        self.steps = self.visits = 0

    def mode_before(self, task: i64) -> i64:
        """Before the present trial."""
        moved = self.move.target.data[task] >= 0
        return self.move.old_mode.data[task] if moved else self.sequence.mode.data[task]

    def keep(self) -> None:
        """Sort the list by the new times."""
        sequence, time, touched = self.sequence, self.builder.time.data, self.touched.data
        earliest = INFINITY
        for at in range(0, self.touched.size, 3):
            task = touched[at]
            self.delay.data[task] = 0
            if time[2 * task] != ABSENT:
                sequence.key.data[task] = time[2 * task]
        if self.has_supplies:
            self.supplies.profile.put_back()
            for place in range(self.first_swept, self.swept):
                earliest = min(earliest, sequence.key.data[sequence.order.data[place]])
            place = min(self.supplied, self.first_swept)
            while place and sequence.key.data[sequence.order.data[place - 1]] > earliest:
                place -= 1
            self.seek(place)
        self.steps += self.touched.size + 2 * sequence.sort(self.first_swept, self.swept)
        self.touched.size = 0

    def put_back(self) -> None:
        time, touched = self.builder.time.data, self.touched.data
        for at in range(self.touched.size - 3, -1, -3):
            task = touched[at]
            time[2 * task], time[2 * task + 1] = touched[at + 1], touched[at + 2]
            self.delay.data[task] = 0
        self.touched.size = 0
        if self.has_supplies:
            self.supplies.profile.put_back()

    # The supplies.

    def seek(self, place: i64) -> None:
        """Let the kept profile hold the tasks before that place."""
        if not self.has_supplies:
            return
        sequence, time = self.sequence, self.builder.time.data
        self.supplies.profile.put_back()
        while self.supplied != place:
            sign: i64 = 1 if self.supplied < place else -1
            task = sequence.order.data[min(self.supplied, self.supplied + sign)]
            self.supplied += sign
            mode = self.mode_before(task)
            self.supplies.take(mode, time[2 * task], time[2 * task + 1], sign)
        self.supplies.profile.keep()

    # Timing.

    def mark(self, task: i64) -> None:
        place = self.sequence.position.data[task]
        if place >= 0:
            self.dirty.data[place >> 5] |= ONE << (place & 31)
            self.first_dirty = min(self.first_dirty, place)
            self.last_dirty = max(self.last_dirty, place)

    def clean(self, first: i64, last: i64) -> None:
        for word in range(first >> 5, (last + 32) >> 5):
            self.dirty.data[word] = 0

    def mark_around(self, task: i64) -> None:
        """A task that moved, and those whose machine or link it has changed."""
        first_use, position = self.instance.first_use.data, self.sequence.position.data
        self.mark(task)
        old, new = self.move.old_mode.data[task], self.sequence.mode.data[task]
        for use in range(first_use[new], first_use[new + 1]):
            self.mark(self.sequence.next_task.data[use])
        for k in range(self.links.dependants.sizes[task]):
            later = self.links.dependants.rows[task][k]
            if (old != new or self.prices.cause.data[later] == task) and position[later] > position[
                task
            ]:
                self.mark(later)

    def mark_affected(self, place: i64) -> i64:
        """Those that `overlaps` has listed, if they lie beyond that place. Returns the last."""
        affected, last = self.overlaps.affected, place
        while affected.size:
            later = max(self.sequence.position.data[affected.pop()], place)
            self.dirty.data[later >> 5] |= ONE << (later & 31)
            last = max(last, later)
        return last

    def retime(self, limit: float) -> bool:
        ledger, builder = self.ledger, self.builder
        builder.heeds_later = False
        self.unrest, self.unrest_since = -1, INFINITY
        if self.has_stocks and ledger.cells.data[SHORTAGE]:
            self.unrest, self.unrest_since = 2 * INFINITY, 0
        if not self.lap(limit):
            return False
        builder.heeds_later = True
        for lap in range(LAPS if self.links.loose_count else 0):
            if not self.judge_loose_links(lap + 1 < LAPS):
                break
            self.seek(min(self.supplied, self.first_dirty))
            self.first_swept = min(self.first_swept, self.first_dirty)
            self.lap(NO_LIMIT)
        ledger.settle_peaks()
        if self.has_stocks and self.unrest >= 0:
            until = 2 * INFINITY
            if self.swept < self.instance.count:
                until = self.sequence.key.data[self.sequence.order.data[self.swept]]
            shortage = self.supplies.shortage(self.unrest_since, until)
            ledger.add(SHORTAGE, shortage - ledger.cells.data[SHORTAGE])
        return ledger.change <= limit

    def lap(self, limit: float) -> bool:
        """The innermost loop, which is why it spells out the plain part of `Builder.place`."""
        instance, sequence, prices = self.instance, self.sequence, self.prices
        order, position, modes = sequence.order.data, sequence.position.data, sequence.mode.data
        prior_end, setup, next_task = (
            sequence.prior_end.data,
            sequence.setup.data,
            sequence.next_task.data,
        )
        plain, plain_sizes = self.links.plain.rows, self.links.plain.sizes
        dependants, dependant_counts = self.links.dependants.rows, self.links.dependants.sizes
        first_use, duration, count = instance.first_use.data, instance.duration.data, instance.count
        time, hold, intricate = (
            self.builder.time.data,
            self.builder.hold.data,
            self.builder.intricate.data,
        )
        cause, passed, onward = prices.cause.data, prices.passed.data, prices.onward.data
        dirty, delay, target, watched = (
            self.dirty.data,
            self.delay.data,
            self.move.target.data,
            self.watched.data,
        )
        takes, supplied, pressure = self.supplies.takes.data, self.has_supplies, self.pressure
        overlapping = self.overlaps.exist
        self.overlaps.lap += 1
        self.touched.reserve(self.touched.size + 3 * count)
        touched, logged = self.touched.data, self.touched.size
        began = self.supplied if supplied else self.first_dirty
        place, last = began - 1, self.last_dirty
        settled = last  # until here, a gain may be yet to show
        ahead = 0.0  # what the delays so far are expected to cost further on
        visits: i64 = 0
        drift = 0.0
        reach = self.reach if limit < NO_LIMIT else INFINITY
        fits = True
        while fits:
            place += 1
            if supplied:
                if place >= count or (place > last and self.is_calm(place)):
                    break
                if not dirty[place >> 5] >> (place & 31) & 1 | takes[modes[order[place]]]:
                    continue
            else:
                word = dirty[place >> 5] >> (place & 31)
                while not word and place < last:
                    place = (place | 31) + 1
                    word = dirty[place >> 5]
                if not word:
                    break
                place += self.lowest_bit.data[(word & -word) % 37]
                if place >= count:
                    break
            task = order[place]
            mode, start = modes[task], hold[task]
            for k in range(0, plain_sizes[task], 2):
                start = max(start, time[plain[task][k]] + plain[task][k + 1])
            for use in range(first_use[mode], first_use[mode + 1]):
                start = max(start, time[prior_end[use]] + setup[use])
            end = start + duration[mode]
            if intricate[mode]:
                start = self.place_intricate(task, mode, start)
                end = self.builder.end
                visits += 1
            visits += 1
            ahead -= passed[task] * delay[cause[task]]
            old_start, old_end = time[2 * task], time[2 * task + 1]
            changed = start != old_start or end != old_end or target[task] >= 0
            if overlapping and (changed or intricate[mode] == OVERLAPPING):
                self.overlaps.list_affected(task, mode, start, changed)
                last = max(last, self.mark_affected(place))
            if changed:
                touched[logged], touched[logged + 1], touched[logged + 2] = task, old_start, old_end
                logged += 3
                time[2 * task], time[2 * task + 1] = start, end
                if target[task] < 0:
                    delay[task] = end - old_end
                    ahead += onward[task] * (end - old_end)
                    drift += end - old_end
                else:
                    ahead += prices.in_peaks.data[task] * (end - old_end)
                    drift += end - old_end if min(end, old_end) != ABSENT else 0
                if max(end, old_end) > watched[task]:
                    self.note_end(task, end, old_end)
                if supplied:
                    self.disturb_supplies(task, mode, old_start, old_end)
                if start != old_start or end != old_end:
                    for use in range(first_use[mode], first_use[mode + 1]):
                        later = max(position[next_task[use]], place)
                        dirty[later >> 5] |= ONE << (later & 31)
                        last = max(last, later)
                    for k in range(dependant_counts[task]):
                        later = max(position[dependants[task][k]], place)
                        dirty[later >> 5] |= ONE << (later & 31)
                        last = max(last, later)
            if place >= settled:
                expected = self.ledger.change + ahead + pressure * drift
                fits = expected <= limit and (visits < reach or expected < 0)
        self.touched.size, self.swept = logged, max(self.swept, min(place, count))
        self.visits += visits
        self.ledger.change += pressure * drift
        self.steps += (place - began) >> (0 if supplied else 4)
        self.clean(self.first_dirty, last)
        self.first_dirty, self.last_dirty = count, -1
        return fits

    def place_intricate(self, task: i64, mode: i64, ready: i64) -> i64:
        """Its start, given what its plain links and machines allow. Sets the builder's `end`."""
        builder = self.builder
        if builder.intricate.data[mode] == FITTED:
            start = builder.fit(mode, ready)
        elif builder.intricate.data[mode] == OVERLAPPING:
            start = self.overlaps.place(task, mode)
        else:
            start = builder.place(task, mode)
        if self.supplies.takes.data[mode]:
            self.supplies.take(mode, start, builder.end, 1)
        if self.near_misses.cell.data[task]:
            self.near_misses.note(task, mode, ready, builder.end)
        return start

    def is_calm(self, place: i64) -> bool:
        """Whether the supplies are as they were, from the start of that task on."""
        return (
            place >= self.swept
            and self.sequence.key.data[self.sequence.order.data[place]] > self.unrest
        )

    def note_end(self, task: i64, end: i64, old_end: i64) -> None:
        deadline = self.instance.deadline.data[task]
        if max(end, old_end) > deadline:
            self.ledger.note_lateness(task, max(0, end - deadline) - max(0, old_end - deadline))
        self.ledger.note_times(task, self.builder.time)
        self.visits += 1

    def disturb_supplies(self, task: i64, mode: i64, old_start: i64, old_end: i64) -> None:
        takes, stock_counts = self.supplies.takes.data, self.supplies.changes.sizes
        time = self.builder.time.data
        old = self.mode_before(task)
        stocked = stock_counts[mode] | stock_counts[old]
        if takes[mode] | takes[old]:
            self.unrest = max(self.unrest, old_end, time[2 * task + 1])
            if stocked and (
                ABSENT in (old_end, time[2 * task + 1]) or self.supplies.net_differs(old, mode)
            ):
                self.unrest = 2 * INFINITY
            if old_start != ABSENT:
                self.unrest_since = min(self.unrest_since, old_start)
            if time[2 * task] != ABSENT:
                self.unrest_since = min(self.unrest_since, time[2 * task])

    def judge_loose_links(self, mend: bool) -> bool:
        """Charge for those of the changed tasks that are broken. Whether any is to be mended."""
        links, ledger, time = self.links, self.ledger, self.builder.time.data
        for at in range(0, self.touched.size, 3):
            task = self.touched.data[at]
            for k in range(links.loose.sizes[task]):
                link, cell = links.loose.rows[task][k], ledger.accounts + links.loose.rows[task][k]
                source, target = links.source.data[link], links.target.data[link]
                short: i64 = 0
                if links.binds(link, self.sequence.mode):
                    short = max(0, links.bound(link, time[source]) - time[target])
                if short != ledger.cells.data[cell]:
                    ledger.add(OVERRUN, short - ledger.cells.data[cell])
                    ledger.set(cell, short)
                if short and mend and source >> 1 != target >> 1:
                    self.mark(target >> 1)
            self.visits += 1 + links.loose.sizes[task]
        return self.last_dirty >= 0
