"""A sum of differences of times is bounded by the lags between them, whatever their windows.

Adding each arc, times its flow, to the inequality cancels the times at its two ends. What is left
is propagated like any linear sum, and the guards of the arcs join its reasons. A term that is a
function of a time, such as a tariff, counts as a multiple of that time while it is on one line.
"""

from collections.abc import Sequence

from cython import longlong as i64

from cadenza.constraints.arithmetic.functions.bound import FunctionBound
from cadenza.constraints.temporal.network import TemporalNetwork
from cadenza.constraints.temporal.sums.combination import Combination
from cadenza.constraints.temporal.sums.flow import Flow
from cadenza.constraints.temporal.sums.inequalities import Inequalities
from cadenza.kernel.containers import Table, Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import TRUE
from cadenza.kernel.priorities import ARITHMETIC, LAST
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store

# The rule is redundant, so it may rest. A sum rests for a multiple of its own work once it has
# pruned nothing PATIENCE times in a row, and in any case if its work passes CHEAP.
PATIENCE, LONGEST_REST, CHEAP = 16, 16, 50_000
WORK_PER_VARIABLE = 200  # the most in one call
SUMS_PER_CALL = 256  # below the root
MOST_SKIPS = 64  # calls that all sums but the objective sit out, while none of them prunes
MOST_NOTES = 1 << 23
LARGEST_LINE = 1 << 52  # so that the weights in a flow, and their products with times, fit
LAPS = 8  # of the linear rules, after which this one does not wait for the others


class LaggedSums(Propagator):
    """One propagator for all sums. The objective, if it is among them, must be added first."""

    def __init__(self, engine: Engine, network: TemporalNetwork, rows: Inequalities) -> None:
        self.engine, self.network, self.rows = engine, network, rows
        self.flow, self.combination = Flow(network, rows), Combination(engine.store)
        # By sum.
        self.row, self.due, self.misses = Vector(), Vector(), Vector()
        self.weights = Table()  # node, weight
        self.priced = Table()  # row, variable, price
        self.curved = Table()  # weight, variable, place in `curves`, steepest safe slope
        self.curves: list[FunctionBound] = []
        self.lines = Vector()  # places in a row of `curved`: the terms that the flow has seen
        self.objectives = self.cursor = self.watched_arcs = self.idle = self.skips = 0
        engine.add(self, "lagged_sums", LAST)
        self.laps, alarm = 0, Alarm(self)
        for row in range(rows.limit.size):
            engine.watch(self, rows.guard.data[row])
            for at in range(1, rows.terms.sizes[row], 2):
                engine.watch(self, rows.terms.rows[row][at])
                engine.watch(alarm, rows.terms.rows[row][at])
        self.watch_new_guards()

    def add(
        self,
        row: i64,
        weights: Sequence[tuple[int, int]],
        priced: Sequence[tuple[int, int, int]],
        is_objective: bool = False,
    ) -> None:
        """`weights` has the row's terms that arcs may reach, as (node, weight of either sign).
        For `priced`, see `Flow.add_priced_arc`."""
        place = self.row.size
        self.row.push(row)
        self.due.push(0)
        self.misses.push(0)
        self.objectives += is_objective
        self.weights.add_rows(place + 1)
        self.priced.add_rows(place + 1)
        self.curved.add_rows(place + 1)
        for pair in weights:
            for number in pair:
                self.weights.push(place, number)
        for triple in priced:
            for number in triple:
                self.priced.push(place, number)

    def add_curve(self, weight: i64, var: i64, rule: FunctionBound) -> None:
        """To the latest sum: a term that is at least the rule's result, if that is present."""
        store, x = self.engine.store, rule.argument
        span = max(store.ub(x), -store.lb(x), 1)
        for number in weight, var, len(self.curves), LARGEST_LINE // span // weight:
            self.curved.push(self.row.size - 1, number)
        self.curves.append(rule)
        self.engine.watch(self, x)
        self.engine.watch(self, x ^ 1)

    def watch_new_guards(self) -> None:
        guards = self.network.arcs.guard
        for arc in range(self.watched_arcs, guards.size):
            guard = guards.data[arc]
            if guard != TRUE and (arc & 1 == 0 or guard != guards.data[arc - 1]):
                self.engine.watch(self, guard)
        self.watched_arcs = guards.size

    def propagate(self, store: Store) -> bool:
        others, self.laps = self.row.size - self.objectives, 0
        if store.level and store.notes.size > MOST_NOTES:
            return True
        for place in range(self.objectives):
            eager = store.level == 0 or store.thorough
            if (eager or store.work >= self.due.data[place]) and not self.take_turn(place, 1):
                return False
        if store.level and self.skips:
            self.skips -= 1
            return True
        before, stop = store.size, store.work + self.most_work()
        idle, self.idle = self.idle, 0
        for _ in range(min(others, SUMS_PER_CALL) if store.level else others):
            place = self.objectives + self.cursor
            if store.work > stop:
                break
            self.cursor = self.cursor + 1 if self.cursor + 1 < others else 0
            if store.work >= self.due.data[place] and not self.take_turn(place, others):
                return False
        if store.size == before:
            self.idle, self.skips = idle + 1, min(idle // PATIENCE, MOST_SKIPS)
        return True

    def most_work(self) -> i64:
        return 20 * CHEAP + WORK_PER_VARIABLE * (self.flow.store.low.size >> 1)

    def take_turn(self, place: i64, sharers: i64) -> bool:
        store = self.flow.store
        if store.is_false(self.rows.guard.data[self.row.data[place]]):
            return True
        began, before = store.work, store.size
        self.find_flow(place)
        consistent = self.flow.head.size == 0 or self.enforce(place)
        misses = self.misses.data[place] + 1 if consistent and store.size == before else 0
        self.misses.data[place] = misses
        work = store.work - began
        if misses:
            work *= sharers
        rest = max(min(misses // PATIENCE, LONGEST_REST) * work, LONGEST_REST * (work - CHEAP))
        self.due.data[place] = store.work + rest
        return consistent

    def find_flow(self, place: i64) -> None:
        flow, weights, priced = self.flow, self.weights.rows[place], self.priced.rows[place]
        flow.store.spend(4 + self.weights.sizes[place] + self.priced.sizes[place])
        flow.begin(self.row.data[place])
        for at in range(0, self.weights.sizes[place], 2):
            flow.add_weight(weights[at], weights[at + 1])
        for at in range(0, self.priced.sizes[place], 3):
            flow.add_priced_arc(priced[at], priced[at + 1], priced[at + 2])
        self.find_lines(place)
        flow.solve(self.most_work())

    def find_lines(self, place: i64) -> None:
        store, curved = self.flow.store, self.curved.rows[place]
        store.work += self.curved.sizes[place]
        self.lines.size = 0
        for at in range(0, self.curved.sizes[place], 4):
            rule: FunctionBound = self.curves[curved[at + 2]]
            if not store.is_true(rule.present):
                continue
            rule.read_box(store)
            if rule.find_line(store) and abs(rule.slope) <= curved[at + 3]:
                x = rule.argument
                self.flow.add_weight(x & ~1, curved[at] * rule.slope * (1 - 2 * (x & 1)))
                self.lines.push(at)

    def enforce(self, place: i64) -> bool:
        flow, rows, total, row = self.flow, self.rows, self.combination, self.row.data[place]
        total.begin()
        total.add_row(1, rows, row)
        curved = self.curved.rows[place]
        for k in range(self.lines.size):
            at = self.lines.data[k]
            total.add_line(curved[at], curved[at + 1], self.curves[curved[at + 2]])
        for link in range(0, flow.head.size, 2):
            amount, code = flow.room.data[link + 1], flow.code.data[link]
            if amount and code < 0:
                total.add_row(amount, rows, ~code)
                total.add_flag(rows.guard.data[~code])
            elif amount:
                source, target = flow.head.data[link + 1], flow.head.data[link]
                total.add_arc(amount, source, target, flow.length.data[link])
                total.add_flag(self.network.arcs.guard.data[code])
        return total.enforce(rows.guard.data[row], self.index)

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        self.combination.explain(var, value, data)

    def carried(self, var: i64, data: i64, shifts: dict[int, int]) -> int:
        return self.combination.carried(var, data, shifts) if data >= 0 else 0


class Alarm(Propagator):
    """Runs the rule early, since a cycle through a sum keeps the linear rules busy for ever."""

    def __init__(self, rule: LaggedSums) -> None:
        self.rule = rule
        rule.engine.add(self, rule.name, ARITHMETIC)

    def propagate(self, store: Store) -> bool:
        self.rule.laps += 1
        return self.rule.laps < LAPS or self.rule.propagate(store)
