"""Measures of who follows whom on a machine, kept up to date as its order changes."""

from __future__ import annotations

from cython import longlong as i64

from cadenza.constraints.sequence.changeovers import Changeovers
from cadenza.kernel.containers import Vector
from cadenza.search.local.problem import EDGE, Neighbours, Tour
from cadenza.search.local.schedule.arrays import filled, table
from cadenza.search.local.schedule.costs.ledger import Ledger
from cadenza.search.local.schedule.instance import Instance


class Tours:
    """Changes are collected until `enter` hands them to the ledger, or `forget` drops them."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.count = instance, 0
        self.changed = Vector()  # gauges, some more than once

    def follow(self, ledger: Ledger) -> None:
        instance, self.ledger = self.instance, ledger
        self.change = filled(len(ledger.gauges), 0)
        self.tables: list[object] = [None] * len(ledger.gauges)
        self.tours = table(len(instance.changeovers))  # by machine: gauges
        pairs = []
        for measure, gauge in ledger.gauges.items():
            if isinstance(measure, Tour):
                self.tours.push(instance.machine_of[measure.resource], gauge)
                self.tables[gauge] = measure.table
                self.count += 1
            elif isinstance(measure, Neighbours):
                first = instance.count if measure.first == EDGE else measure.first
                second = instance.count + 1 if measure.second == EDGE else measure.second
                pairs.append(
                    (second, self.key(instance.machine_of[measure.resource], first), gauge)
                )
        self.pairs = table(instance.count + 2 if pairs else 0)  # by later task: a key and a gauge
        for second, key, gauge in sorted(pairs):
            self.pairs.push(second, key)
            self.pairs.push(second, gauge)
            self.count += 1

    def key(self, machine: i64, task: i64) -> i64:
        return machine * (self.instance.count + 2) + task

    def note(self, before: i64, use: i64, after: i64, sign: i64) -> None:
        """A use has come between two others, or with sign -1 has left."""
        machine, kind = self.instance.machine.data[use], self.instance.kind.data
        for k in range(self.tours.sizes[machine]):
            gauge = self.tours.rows[machine][k]
            own: Changeovers = self.tables[gauge]  # type: ignore[assignment]
            detour = own.time(kind[before], kind[use]) + own.time(kind[use], kind[after])
            self.add(gauge, sign * (detour - own.time(kind[before], kind[after])))
        if self.pairs.count:
            self.note_pair(before, use, sign)
            self.note_pair(use, after, sign)
            self.note_pair(before, after, -sign)

    def detour_cost(self, before: i64, first: i64, last: i64, after: i64) -> float:
        """What it adds to the totals if a stretch of uses comes between two others."""
        machine, kind, cost = self.instance.machine.data[first], self.instance.kind.data, 0.0
        for k in range(self.tours.sizes[machine]):
            gauge = self.tours.rows[machine][k]
            own: Changeovers = self.tables[gauge]  # type: ignore[assignment]
            detour = own.time(kind[before], kind[first]) + own.time(kind[last], kind[after])
            cost += self.ledger.saving(gauge) * (detour - own.time(kind[before], kind[after]))
        if self.pairs.count:
            cost += self.pair_cost(before, first) + self.pair_cost(last, after)
            cost -= self.pair_cost(before, after)
        return cost

    def pair_cost(self, before: i64, after: i64) -> float:
        gauge = self.gauge_of(before, after)
        return self.ledger.saving(gauge) if gauge >= 0 else 0.0

    def note_pair(self, before: i64, after: i64, sign: i64) -> None:
        gauge = self.gauge_of(before, after)
        if gauge >= 0:
            self.add(gauge, sign)

    def gauge_of(self, before: i64, after: i64) -> i64:
        """That says whether two uses are neighbours, or -1."""
        owner = self.instance.owner.data
        row = self.pairs.rows[owner[after]]
        key = self.key(self.instance.machine.data[after], owner[before])
        low: i64 = 0
        high = self.pairs.sizes[owner[after]] >> 1
        while low < high:
            middle = (low + high) >> 1
            if row[2 * middle] == key:
                return row[2 * middle + 1]
            if row[2 * middle] < key:
                low = middle + 1
            else:
                high = middle
        return -1

    def add(self, gauge: i64, amount: i64) -> None:
        self.change.data[gauge] += amount
        self.changed.push(gauge)

    def enter(self) -> None:
        while self.changed.size:
            gauge = self.changed.pop()
            self.ledger.note_measure(gauge, self.ledger.reading(gauge) + self.change.data[gauge])
            self.change.data[gauge] = 0
            self.ledger.visits += 8

    def forget(self) -> None:
        while self.changed.size:
            self.change.data[self.changed.pop()] = 0
