"""The cost of a schedule and what it breaks, kept up to date as times and modes change.

Each *account* is a sum. The first three are costs. Any other must be at most 0, and an excess is
charged at the account's weight, so that a search can pass through schedules that break rules.
"""

from cython import longlong as i64

from cadenza.kernel.containers import Table, Vector
from cadenza.kernel.literals import INFINITY
from cadenza.search.local.problem import Curve, Measure, Nested, Problem, Total
from cadenza.search.local.schedule.arrays import filled, table, zeros
from cadenza.search.local.schedule.constants import ABSENT, COST, FIRST_BUDGET, GUIDE, OVERRUN
from cadenza.search.local.schedule.instance import Instance

NOTHING = ((0, 0, 0),)


class Ledger:
    """A *term* is `curve(time[point] - time[origin])`. It adds to an account or is in a peak.

    A *gauge* holds a measure. Others keep those of resources up to date. A nested one has an
    *inner* account for each part: a cell beyond the accounts, followed by one that holds the gauge.
    """

    def __init__(self, problem: Problem, instance: Instance, guide: Total, spare: i64) -> None:
        self.instance, self.visits = instance, 0
        self.accounts = FIRST_BUDGET + len(problem.budgets)
        self.weight = zeros(self.accounts)
        self.thrift = zeros(self.accounts)  # the share of its weight that counts below the limit
        self.surcharge = zeros(instance.count)  # by task: on top of the weight, past its deadline
        # All that a trial changes: the accounts, `spare` cells for others, the terms and peaks.
        self.cells, self.trail = filled(self.accounts + spare, 0), Vector()
        self.pieces = Vector()  # by curve: its number of pieces, then since, value and slope
        self.known: dict[Curve, int] = {}
        self.amounts = table(instance.duration.size)  # by mode: an account and an amount
        self.payers = table(self.accounts)  # by account: the tasks whose mode matters to it
        self.terms = table(instance.count)  # by task: cell, point, origin, curve, account or ~peak
        self.members = Table()  # by peak: the cell and the task of each of its terms
        self.peaks = Vector()  # by peak: the cell of its height, floor, empty, curve, account
        self.unsettled = Vector()  # the peaks whose terms have changed
        self.switches = table(instance.duration.size)  # by mode: a task, a term and its curve
        self.gauges: dict[Measure, int] = {}
        self.readers = Table()  # by gauge: its cell, then an account and a curve for each term
        self.parts = Table()  # by gauge: whether it is a product, then its inner accounts
        self.inner_amounts = table(instance.duration.size)
        self.read(COST, problem.cost)
        self.read(GUIDE, guide)
        for account, total in enumerate(problem.budgets, FIRST_BUDGET):
            self.read(account, total)
        self.blank = Vector(self.cells.to_list())
        self.clear()

    def read(self, account: i64, total: Total) -> None:
        self.cells.data[account] = total.constant
        for task, amounts in total.by_choice.items():
            first, stop = (
                self.instance.first_mode.data[task],
                self.instance.first_mode.data[task + 1],
            )
            rows: Table = self.amounts if account < self.accounts else self.inner_amounts
            if stop - first > 1 and account < self.accounts:
                self.payers.push(account, task)
            for mode in range(first, stop):
                if amounts[mode - first]:
                    rows.push(mode, account)
                    rows.push(mode, amounts[mode - first])
        zero = 2 * self.instance.count
        for point, curve in total.curves.items():
            self.add_term(point, zero, curve, account)
        for origin, point, curve in total.gaps:
            self.add_term(point, origin, curve, account)
        for members, floor, empty, curve in total.peaks:
            peak = self.members.count
            self.members.add_rows(peak + 1)
            for number in (self.cells.size, floor, empty, self.curve(curve), account):
                self.peaks.push(number)
            self.cells.push_pair(ABSENT, 0)  # its height, and what it adds to its account
            for point, own in members:
                self.members.push(peak, self.cells.size)
                self.members.push(peak, point >> 1)
                self.add_term(point, zero, own, ~peak)
        self.read_by_mode(account, total)
        for measure, curve in total.measures.items():
            gauge = self.gauge_for(measure)
            self.readers.push(gauge, account)
            self.readers.push(gauge, self.curve(curve))
            self.cells.data[account] += self.value(self.curve(curve), self.reading(gauge))

    def gauge_for(self, measure: Measure) -> i64:
        gauge: i64 = self.gauges.setdefault(measure, self.readers.count)
        if gauge == self.readers.count:
            self.readers.add_rows(gauge + 1)
            self.parts.add_rows(gauge + 1)
            self.readers.push(gauge, self.cells.size)
            self.cells.push(0)
            if isinstance(measure, Nested):
                self.parts.push(gauge, measure.is_product)
                for part in measure.parts:
                    self.parts.push(gauge, self.cells.size)
                    self.cells.push_pair(0, gauge)
                    self.read(self.cells.size - 2, part)
                self.cells.data[self.readers.rows[gauge][0]] = self.combined(gauge)
        return gauge

    def combined(self, gauge: i64) -> i64:
        parts, cells = self.parts.rows[gauge], self.cells.data
        if parts[0]:
            return cells[parts[1]] * cells[parts[2]]
        largest = cells[parts[1]]
        for k in range(2, self.parts.sizes[gauge]):
            largest = max(largest, cells[parts[k]])
        self.visits += 4 + self.parts.sizes[gauge]
        return largest

    def read_by_mode(self, account: i64, total: Total) -> None:
        """A point has one term, whose curve is switched with the mode."""
        first_mode = self.instance.first_mode.data
        for point in {point: None for point, _ in total.by_mode}:
            task: i64 = point >> 1
            for mode in range(first_mode[task], first_mode[task + 1]):
                curve = total.by_mode.get((point, mode - first_mode[task]), NOTHING)
                for number in (task, self.terms.sizes[task], self.curve(curve)):
                    self.switches.push(mode, number)
            self.add_term(point, 2 * self.instance.count, NOTHING, account)

    def add_term(self, point: i64, origin: i64, curve: Curve, account: i64) -> None:
        for task in {point >> 1, origin >> 1} - {self.instance.count}:
            for number in (self.cells.size, point, origin, self.curve(curve), account):
                self.terms.push(task, number)
        self.cells.push(0 if account >= 0 else ABSENT)

    def new_cell(self) -> i64:
        self.cells.push(0)
        self.blank.push(0)
        return self.cells.size - 1

    def curve(self, curve: Curve) -> i64:
        if curve not in self.known:
            self.known[curve] = self.pieces.size
            self.pieces.push(len(curve))
            for since, value, slope in curve:
                self.pieces.push_pair(since, value)
                self.pieces.push(slope)
        return self.known[curve]

    def piece(self, curve: i64, x: i64) -> i64:
        """The place in `pieces` of the one that holds at x."""
        pieces = self.pieces.data
        at, count = curve + 1, pieces[curve]
        while count > 1:
            half = count >> 1
            at = at + 3 * half if pieces[at + 3 * half] <= x else at
            count -= half
        return at

    def piece_end(self, curve: i64, x: i64) -> i64:
        """Where the piece after the one at x begins."""
        following = self.piece(curve, x) + 3
        return (
            self.pieces.data[following]
            if following < curve + 3 * self.pieces.data[curve]
            else INFINITY
        )

    def value(self, curve: i64, x: i64) -> i64:
        pieces, at = self.pieces.data, self.piece(curve, x)
        return pieces[at + 1] + pieces[at + 2] * (x - pieces[at])

    def slope(self, curve: i64, x: i64) -> i64:
        """From x to x + 1, a jump apart."""
        return self.pieces.data[self.piece(curve, x) + 2]

    # Trials.

    def clear(self) -> None:
        """As if no task had a mode or a time yet."""
        self.cells.copy_from(self.blank)
        self.broken = self.unsettled.size = 0
        for account in range(FIRST_BUDGET, self.accounts):
            self.broken += self.cells.data[account] > 0
        for peak in range(self.members.count):
            self.unsettled.push(peak)
        self.keep()

    def keep(self) -> None:
        self.trail.size, self.change, self.kept_broken = 0, 0.0, self.broken

    def put_back(self) -> None:
        cells, trail = self.cells.data, self.trail.data
        for at in range(self.trail.size - 2, -1, -2):
            cells[trail[at]] = trail[at + 1]
        self.broken, self.unsettled.size = self.kept_broken, 0
        self.keep()

    def set(self, cell: i64, value: i64) -> None:
        self.trail.push_pair(cell, self.cells.data[cell])
        self.cells.data[cell] = value

    def add(self, account: i64, amount: i64) -> None:
        before = self.cells.data[account]
        self.set(account, before + amount)
        if account < OVERRUN:
            self.change += self.weight.data[account] * amount
        elif account >= self.accounts:
            gauge = self.cells.data[account + 1]
            if self.parts.rows[gauge][0] or max(before, before + amount) >= self.reading(gauge):
                self.note_measure(gauge, self.combined(gauge))
        else:
            excess = max(0, before + amount) - max(0, before)
            self.change += self.weight.data[account] * (excess + self.thrift.data[account] * amount)
            self.broken += (before + amount > 0) - (before > 0)

    def charge(self, mode: i64, sign: i64) -> None:
        """Enter what a mode costs and spends, or with sign -1 take it out."""
        amounts = self.amounts.rows[mode]
        for k in range(0, self.amounts.sizes[mode], 2):
            self.add(amounts[k], sign * amounts[k + 1])
        amounts = self.inner_amounts.rows[mode]
        for k in range(0, self.inner_amounts.sizes[mode], 2):
            self.add(amounts[k], sign * amounts[k + 1])
        if sign > 0:
            self.switch_curves(mode)

    def switch_curves(self, mode: i64) -> None:
        switches = self.switches.rows[mode]
        for k in range(0, self.switches.sizes[mode], 3):
            self.terms.rows[switches[k]][switches[k + 1] + 3] = switches[k + 2]

    def reading(self, gauge: i64) -> i64:
        return self.cells.data[self.readers.rows[gauge][0]]

    def note_measure(self, gauge: i64, value: i64) -> None:
        readers, before = self.readers.rows[gauge], self.reading(gauge)
        if value != before:
            self.set(readers[0], value)
            for k in range(1, self.readers.sizes[gauge], 2):
                curve = readers[k + 1]
                self.add(readers[k], self.value(curve, value) - self.value(curve, before))

    def saving(self, gauge: i64) -> float:
        """What it would save if the measure were one less."""
        readers, value, total = self.readers.rows[gauge], self.reading(gauge), 0.0
        for k in range(1, self.readers.sizes[gauge], 2):
            total += self.rate(readers[k]) * self.slope(readers[k + 1], value - 1)
        return total

    def note_lateness(self, task: i64, more: i64) -> None:
        self.add(OVERRUN, more)
        self.change += self.surcharge.data[task] * more

    def note_times(self, task: i64, times: Vector) -> None:
        terms, time = self.terms.rows[task], times.data
        for k in range(0, self.terms.sizes[task], 5):
            cell, point, origin, account = terms[k], terms[k + 1], terms[k + 2], terms[k + 4]
            value = 0 if account >= 0 else ABSENT
            if time[point] != ABSENT and time[origin] != ABSENT:
                value = self.value(terms[k + 3], time[point] - time[origin])
            before = self.cells.data[cell]
            if value != before:
                self.set(cell, value)
                if account >= 0:
                    self.add(account, value - before)
                elif max(before, value) >= self.cells.data[self.peaks.data[5 * ~account]]:
                    self.unsettle(~account)

    def unsettle(self, peak: i64) -> None:
        """Until it is settled, its height is beyond what any term reaches."""
        self.set(self.peaks.data[5 * peak], -ABSENT)
        self.unsettled.push(peak)

    def settle_peaks(self) -> None:
        while self.unsettled.size:
            peak = self.unsettled.pop()
            members, height = self.members.rows[peak], ABSENT
            for k in range(0, self.members.sizes[peak], 2):
                height = max(height, self.cells.data[members[k]])
            self.visits += self.members.sizes[peak] >> 1
            cell = self.peaks.data[5 * peak]
            self.set(cell, height)
            value = self.value(self.peaks.data[5 * peak + 3], self.level(peak))
            self.add(self.peaks.data[5 * peak + 4], value - self.cells.data[cell + 1])
            self.set(cell + 1, value)

    def level(self, peak: i64) -> i64:
        """What the peak's curve is applied to."""
        height = self.cells.data[self.peaks.data[5 * peak]]
        if height == ABSENT:
            return self.peaks.data[5 * peak + 2]
        return max(height, self.peaks.data[5 * peak + 1])

    def rate(self, account: i64) -> float:
        """What one more unit on the account costs."""
        if account >= self.accounts:
            gauge, value = self.cells.data[account + 1], self.cells.data[account]
            parts = self.parts.rows[gauge]
            if parts[0]:
                return self.saving(gauge) * self.cells.data[parts[1] + parts[2] - account]
            return self.saving(gauge) if value == self.reading(gauge) else 0.0
        counts = account < OVERRUN or self.cells.data[account] > 0
        return self.weight.data[account] if counts else 0.0

    def penalty(self) -> float:
        total = 0.0
        for account in range(OVERRUN, self.accounts if self.broken else 0):
            total += self.rate(account) * self.cells.data[account]
        return total
