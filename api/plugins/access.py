"""What one plug-in reads and narrows, with the reason for each narrowing."""

from time import perf_counter
from typing import Any

from cython import longlong as i64

from cadenza.errors import ModelError, describe
from cadenza.expressions import Comparison, Expression
from cadenza.kernel.containers import Vector
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.store import Store
from cadenza.plugins.lens import Lens
from cadenza.plugins.phases import IDLE, PROPAGATING

CALL_WORK, STEP_WORK = 100, 10
SECONDS_BETWEEN_LOOKS = 0.005


class Unwind(BaseException):
    """Leaves the user's code. Its cause is on record already, so catching it changes nothing."""


class Access(Propagator):
    """An event's data is a note, or ~n for the bounds of the first n known variables."""

    def __init__(self, lens: Lens, name: str) -> None:
        self.lens, self.engine, self.store, self.name = lens, lens.engine, lens.store, name
        # The unsigned variables that it watches or has ever read. What it stores may depend on any.
        self.known = Vector()
        self.known_set: set[int] = set()
        self.closer: Propagator | None = None  # woken when one of them is fixed
        self.wishes: list[tuple[Any, int]] | None = None  # the watches asked for in `attach`
        self.reason = Vector()
        self.spelt = False  # whether `reason` stands in place of the known variables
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

    def read(self, item: Any) -> None:
        self.lens.focus(item)
        if self.phase == PROPAGATING:
            self.depend_on(self.lens.var)

    def depend_on(self, var: i64) -> None:
        var &= ~1
        if var in self.known_set or self.closer is None:
            return
        self.known_set.add(var)
        self.known.push(var)
        presence = self.store.presence.data[var]
        for side in range(2):
            self.engine.watch(self.closer, var ^ side, -1, True)
            if presence:
                self.engine.watch(self.closer, presence ^ side, -1, True)

    def contains(self, value: i64) -> bool:
        """Of the variable in focus. To see a hole is to read the variables that caused it."""
        lens = self.lens
        if not lens.low() <= value <= lens.high():
            return False
        self.reason.size = 0
        if not lens.cite_gap(value, self.reason):
            return True
        for i in range(0, self.reason.size, 2):
            self.depend_on(self.reason.data[i])
        return False

    # Narrowing.

    def writable(self, what: str) -> None:
        if self.closer is None:
            raise RuntimeError(
                f"{self.name} is a brancher and cannot call ctx.{what}; return a decision instead"
            )
        if self.failed:
            raise Unwind

    def justify(self, because: Any) -> None:
        """Take the reason for the next narrowing. This moves the lens."""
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
        lens = self.lens
        if not lens.cite(condition, self.reason):
            state = ""
            if hasattr(condition, "var"):
                state = f": {condition.var} "
                lens.focus(condition.var)
                state += f"lies in {lens.low()}..{lens.high()}"
                if not lens.is_present():
                    state += ", since it counts as 0 if its task is absent"
            raise ModelError(
                f"{self.name} gave the reason {condition}, which is not true now{state}"
            )

    def push(self, var: i64, value: i64) -> None:
        """`var >= value` if it is present, for the reason taken."""
        store = self.store
        if value <= store.low.data[var] or store.is_false(store.presence.data[var]):
            return
        data = self.lens.holes.keep(store, self.reason) if self.spelt else ~self.known.size
        if not store.raise_min(var, value, self.index, data) or not self.lens.holes.skip(var):
            self.failed = True
            raise Unwind

    def remove(self, var: i64, value: i64) -> None:
        """`var != value` if it is present, for the reason taken. The lens is on `var`."""
        store, lens = self.store, self.lens
        low, high = store.low.data[var], -store.low.data[var ^ 1]
        if not low <= value <= high or store.is_false(store.presence.data[var]):
            return
        if low < value < high and lens.holes.reason_at(var, value) is not None:
            return
        if not self.spelt:
            store.moment, self.spelt = store.size, True
            self.cite_known(self.known.size, self.reason)
        if value == low:
            self.reason.push_pair(var, value)
            self.push(var, lens.rounded(value + lens.offset + 1, False) - lens.offset)
        elif value == high:
            self.reason.push_pair(var ^ 1, -value)
            self.push(var ^ 1, lens.offset - lens.rounded(value + lens.offset - 1, True))
        else:
            lens.holes.punch(var, value, self.reason)

    # Explaining.

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        if data >= 0:
            self.lens.holes.recite(store, data)
        else:
            self.cite_known(~data, store.reason)

    def cite_known(self, count: i64, reason: Vector) -> None:
        """All that the plug-in could see of these variables at `store.moment`."""
        store = self.store
        store.work += count
        for i in range(count):
            var = self.known.data[i]
            presence = store.presence.data[var]
            if store.was_true(presence ^ 1):
                reason.push_pair(presence ^ 1, presence & 1)
                continue
            reason.push_pair(var ^ 1, store.min_then(var ^ 1))
            if store.was_true(presence):
                reason.push_pair(var, store.min_then(var))
                if presence:
                    reason.push_pair(presence, 1 - (presence & 1))
