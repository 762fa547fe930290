"""What one plug-in reads and narrows, with the reason for each narrowing.

The default reason is every bound that the plug-in has seen on the current branch, in this call or
in one whose trailed cells survive. It would have acted alike in any state with those bounds. That
a variable is not fixed, or still has some value, is no such bound: it was true at the root too.
"""

from time import perf_counter
from typing import Any

from cython import longlong as i64

from cadenza.errors import ModelError, describe
from cadenza.handles.expressions import Comparison, Expression
from cadenza.handles.variables import Negation
from cadenza.kernel.containers import Vector
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store
from cadenza.plugins.domain import Domain, order_in
from cadenza.plugins.states import AWAITED, IDLE, KNOWN, PROPAGATING, UNKNOWN

CALL_WORK, STEP_WORK = 100, 10
SECONDS_BETWEEN_LOOKS = 0.005


class Unwind(BaseException):
    """Leaves the user's code. Its cause is on record already, so catching it changes nothing."""


class Access(Propagator):
    """An event's data is a note, or ~n for the first n bounds seen."""

    def __init__(self, domain: Domain, name: str) -> None:
        self.domain, self.engine, self.store, self.name = domain, domain.engine, domain.store, name
        self.known = Vector()  # the unsigned variables that it watches or has ever read
        self.interest = Vector()  # by unsigned variable
        self.closer: Propagator = self  # woken when a known variable is fixed
        # Sights, up to the count in the cell; and by sight, its latest place there. A sight is
        # twice a signed variable, plus 1 for the bound that holds if the variable is present.
        self.seen, self.seen_at, self.seen_cell = Vector(), Vector(), self.store.new_cell(0)
        self.watches: list[tuple[Any, int]] | None = None  # its watches; None for a brancher
        self.uses_tasks = False  # whether it has used a task's own bounds, or a graph
        self.relatives: list[set[int]] = []  # groups of variables that it lets move as one
        self.reason = Vector()
        self.spelt = False  # whether `reason` stands in place of the bounds seen
        self.phase, self.steps, self.next_look = IDLE, 0, 0.0
        self.failed = False
        self.interruption: BaseException | None = None

    def begin(self, phase: i64) -> None:
        self.phase, self.failed = phase, False
        self.store.work += CALL_WORK

    def end(self) -> bool:
        """After the user's code has run: False if it met a conflict."""
        if self.interruption is not None:
            raise self.interruption
        self.look_up()
        return not self.failed

    def look_up(self) -> None:
        """Python code takes any time at all, so the clock is asked and not the count of work."""
        now: float = perf_counter()
        if now >= self.next_look and self.store.on_pulse is not None:
            self.next_look = now + SECONDS_BETWEEN_LOOKS
            self.store.on_pulse()

    def step(self) -> None:
        """Count one use of the context, and break out of a loop that outlasts the solve."""
        self.store.work += STEP_WORK
        self.steps += 1
        if self.steps & 15 == 0 and self.interruption is None:
            try:
                self.look_up()
            except BaseException as error:
                self.interruption = error
        if self.interruption is not None:
            raise Unwind

    # Reading.

    def read(self, item: Any) -> i64:
        """Focus on a variable, and return the engine's."""
        self.domain.focus(item)
        if self.phase == PROPAGATING:
            self.know(self.domain.var)
        return self.domain.var

    def know(self, var: i64) -> None:
        var &= ~1
        if var >= self.interest.size:
            self.interest.resize(self.store.low.size, UNKNOWN)
        if self.interest.data[var] == UNKNOWN:
            self.interest.data[var] = KNOWN
            self.known.push(var)
            presence = self.store.presence.data[var]
            for side in range(2):
                self.engine.watch(self.closer, var ^ side, -1, True)
                if presence:
                    self.engine.watch(self.closer, presence ^ side, -1, True)

    def see(self, var: i64) -> None:
        """The plug-in has learnt the lower bound of a signed variable, which is 0 if absent."""
        self.note(2 * var)

    def see_own(self, var: i64) -> None:
        """It has learnt the lower bound that holds if the variable is present."""
        self.note(2 * var + (self.store.presence.data[var] != 0))

    def see_all(self, literals: Vector) -> None:
        for i in range(0, literals.size, 2):
            self.see_own(literals.data[i])

    def note(self, sight: i64) -> None:
        if self.phase != PROPAGATING:
            return
        if sight >= self.seen_at.size:
            self.seen_at.resize(2 * self.store.low.size, 0)
        count, place = self.store.cells.data[self.seen_cell], self.seen_at.data[sight]
        if place >= count or self.seen.data[place] != sight:
            self.seen.size, self.seen_at.data[sight] = count, count
            self.seen.push(sight)
            self.store.set_cell(self.seen_cell, count + 1)

    def see_bound(self, var: i64) -> None:
        """One that waits for a variable to be fixed may take either bound for its value."""
        self.see(var)
        awaited = self.phase == PROPAGATING and self.interest.data[var & ~1] == AWAITED
        if awaited and self.domain.is_fixed(var):
            self.see(var ^ 1)

    def contains(self, value: i64) -> bool:
        """Of the variable in focus. To see a hole is to see the bounds that caused it."""
        self.reason.size = 0
        if not self.domain.cite_gap(value, self.reason, False):
            return True
        self.see_all(self.reason)
        return False

    def own_bound(self, time: Any, upper: bool) -> i64:
        """Of a task's start or end, if the task is present."""
        store, var = self.store, self.read(time)
        self.uses_tasks = True
        self.see_own(var ^ upper)
        awaited = self.phase == PROPAGATING and self.interest.data[var & ~1] == AWAITED
        if awaited and store.lb(var) == store.ub(var):
            self.see_own(var ^ upper ^ 1)
        return self.domain.offset + (store.ub(var) if upper else store.lb(var))

    # Narrowing.

    def writable(self, what: str) -> None:
        if self.watches is None:
            raise RuntimeError(
                f"{self.name} is a brancher and cannot call ctx.{what}; return a decision instead"
            )
        if self.failed:
            raise Unwind

    def justify(self, because: Any) -> None:
        """Take the reason for the next narrowing. This moves the domain."""
        self.spelt = because is not None
        self.reason.size = 0
        if because is None:
            return
        if type(because) is not list:
            if isinstance(because, (Comparison, Expression)):
                because = [because]
            elif isinstance(because, str) or not hasattr(because, "__iter__"):
                raise TypeError(f"because must be a list of conditions, not {describe(because)}")
            because = list(because)  # a generator may use the context itself
            self.spelt, self.reason.size = True, 0
        for condition in because:
            self.cite_condition(condition)

    def cite_condition(self, condition: Any) -> None:
        domain = self.domain
        if domain.cite(condition, self.reason, False):
            return
        if not (self.uses_tasks and domain.cite(condition, self.reason, True)):
            state = ""
            if order := order_in(condition):
                advice = f"~{order.resource.name}.before({order.second.name}, {order.first.name})"
                if not isinstance(condition, Negation):
                    state = f"; an arc between tasks that may be absent is {advice}"
            elif hasattr(condition, "var"):
                state = f": {condition.var} "
                domain.focus(condition.var)
                low = domain.own_low() if self.uses_tasks else domain.low()
                state += f"lies in {low}..{domain.high()}"
                if not (domain.is_present() or self.uses_tasks):
                    state += ", since it counts as 0 if its task is absent"
            raise ModelError(
                f"{self.name} gave the reason {condition}, which is not true now{state}"
            )

    def set_bound(self, item: Any, value: i64, upper: bool) -> None:
        """Set a bound of the model's variable, for the reason taken."""
        domain = self.domain
        domain.focus(item)
        bound = domain.rounded(value, upper) - domain.offset
        self.push(domain.var ^ upper, -bound if upper else bound)

    def push(self, var: i64, value: i64) -> None:
        """`var >= value` if it is present, for the reason taken."""
        store = self.store
        if value <= store.low.data[var] or store.is_false(store.presence.data[var]):
            return
        data = (
            self.domain.holes.keep(store, self.reason)
            if self.spelt
            else ~store.cells.data[self.seen_cell]
        )
        if not store.raise_min(var, value, self.index, data) or not self.domain.holes.skip(var):
            self.failed = True
            raise Unwind

    def remove(self, var: i64, value: i64) -> None:
        """`var != value` if it is present, for the reason taken. The domain is on `var`."""
        store, domain = self.store, self.domain
        low, high = store.low.data[var], -store.low.data[var ^ 1]
        if not low <= value <= high or store.is_false(store.presence.data[var]):
            return
        if low < value < high and domain.holes.reason_at(var, value) is not None:
            return
        if not self.spelt:
            store.moment, self.spelt = store.size, True
            self.cite_seen(store.cells.data[self.seen_cell], self.reason)
        if value == low:
            self.reason.push_pair(var, value)
            self.push(var, domain.rounded(value + domain.offset + 1, False) - domain.offset)
        elif value == high:
            self.reason.push_pair(var ^ 1, -value)
            self.push(var ^ 1, domain.offset - domain.rounded(value + domain.offset - 1, True))
        else:
            domain.holes.punch(var, value, self.reason)
            self.prunings += 1

    # Explaining.

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        if data >= 0:
            self.domain.holes.recite(store, data)
        else:
            self.cite_seen(~data, store.reason)

    def cite_seen(self, count: i64, reason: Vector) -> None:
        """The first bounds seen, as the plug-in would have seen them at `store.moment`."""
        store = self.store
        store.work += count
        for i in range(count):
            var = self.seen.data[i] >> 1
            presence = store.presence.data[var]
            if self.seen.data[i] & 1:
                reason.push_pair(var, store.min_then(var))
            elif var & 1 and store.was_true(presence ^ 1):
                reason.push_pair(presence ^ 1, presence & 1)
            elif var & 1 or not presence:
                reason.push_pair(var, store.min_then(var))
            elif store.was_true(presence):
                reason.push_pair(presence, 1 - (presence & 1))
                reason.push_pair(var, store.min_then(var))
