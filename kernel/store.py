"""The bounds of all variables, and the trail that records and undoes their changes.

The bounds of an optional variable hold if it is present: each of its literals reads "absent, or
`var >= value`". They never cross; the variable turns absent instead.
"""

from collections.abc import Callable

import cython
from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import EMPTIED, FALSE, INFINITY, TRUE

if not cython.compiled:
    from cadenza.kernel.literals import negated

PULSE = 1 << 16  # units of work between two calls of `on_pulse`: about a millisecond


class Store:
    def __init__(self) -> None:
        # By signed variable.
        self.low = Vector()
        self.last = Vector()  # its latest event, or -1
        self.presence = Vector()
        # By event: `var` rose from `old` to `new`, and `cause` can tell why from `data`.
        self.event_var = Vector()
        self.event_old = Vector()
        self.event_new = Vector()
        self.event_previous = Vector()
        self.event_cause = Vector()
        self.event_data = Vector()
        self.event_level = Vector()
        self.size = self.capacity = self.level = 0
        self.marks = Vector()  # by level: the sizes of the trail, `undo` and `notes` before it
        self.cells = Vector()  # trailed integers
        self.undo = Vector()
        self.notes = Vector()  # a trailed stack, for reasons that need more than one number
        self.reason = Vector()  # the literals of the explanation being written
        self.moment = 0  # the event being explained
        self.failed_var = self.failed_cause = self.failed_data = 0
        self.work = self.next_pulse = 0
        self.on_pulse: Callable[[], None] | None = None
        self.thorough = False  # while set, no propagator may skip a turn to save time
        self.new_var(1, 1)  # the flag TRUE

    def new_var(self, low: i64, high: i64, presence: i64 = 0) -> i64:
        if not -INFINITY <= low <= high <= INFINITY:
            raise ValueError(f"a variable cannot range from {low} to {high}")
        if presence != TRUE:
            self.checked(presence)
        self.low.push_pair(low, -high)
        self.last.push_pair(-1, -1)
        self.presence.push_pair(presence, presence)
        return self.low.size - 2

    def checked(self, var: i64) -> i64:
        if not 0 <= var < self.low.size:
            raise IndexError(f"there is no variable {var}")
        return var

    def min(self, var: i64) -> i64:
        return self.lb(self.checked(var))

    def max(self, var: i64) -> i64:
        return self.ub(self.checked(var))

    def presence_of(self, var: i64) -> i64:
        return self.presence.data[self.checked(var)]

    def lows(self) -> list[int]:
        """The lower bound of every signed variable."""
        return self.low.to_list()

    if not cython.compiled:  # inline in the header

        def lb(self, var: i64) -> i64:
            """`min` for inner loops: `var` is not checked."""
            return self.low.data[var]

        def ub(self, var: i64) -> i64:
            return -self.low.data[negated(var)]

        def is_true(self, flag: i64) -> bool:
            return self.lb(flag) + (flag & 1) > 0

        def is_false(self, flag: i64) -> bool:
            return self.lb(negated(flag)) >= flag & 1

        def cell(self, cell: i64) -> i64:
            return self.cells.data[cell]

        def lower_max(self, var: i64, value: i64, cause: i64, data: i64) -> bool:
            return self.raise_min(negated(var), -value, cause, data)

        def lower_if(self, flag: i64, var: i64, value: i64, cause: i64, data: i64) -> bool:
            return self.raise_if(flag, negated(var), -value, cause, data)

        def set_false(self, flag: i64, cause: i64, data: i64) -> bool:
            return self.set_true(negated(flag), cause, data)

        def event_of(self, var: i64, value: i64) -> i64:
            """The event that made a true literal true, or -1 if it always was."""
            event = self.last.data[var]
            while event >= 0 and self.event_old.data[event] >= value:
                event = self.event_previous.data[event]
            return event

        def min_then(self, var: i64) -> i64:
            """The lower bound just before the event being explained."""
            value, event = self.lb(var), self.last.data[var]
            while event >= self.moment:
                value = self.event_old.data[event]
                event = self.event_previous.data[event]
            return value

        def cite(self, var: i64, value: i64) -> None:
            self.reason.push_pair(var, value)

        def max_then(self, var: i64) -> i64:
            return -self.min_then(negated(var))

        def was_true(self, flag: i64) -> bool:
            return self.is_true(flag) and self.last.data[flag] < self.moment

        def cite_max(self, var: i64, value: i64) -> None:
            """Cite `var <= value`."""
            self.cite(negated(var), -value)

    # Changing bounds. Each method returns False on a conflict.

    def raise_min(self, var: i64, value: i64, cause: i64, data: i64) -> bool:
        old = self.lb(var)
        if value <= old:
            return True
        if value > self.ub(var):
            return self.refute(self.presence.data[var], var, value, cause, data)
        event = self.size
        if event == self.capacity:
            self.grow_trail()
        self.event_var.data[event] = var
        self.event_old.data[event] = old
        self.event_new.data[event] = value
        self.event_previous.data[event] = self.last.data[var]
        self.event_cause.data[event] = cause
        self.event_data.data[event] = data
        self.event_level.data[event] = self.level
        self.low.data[var] = value
        self.last.data[var] = event
        self.size = event + 1
        return True

    def raise_if(self, flag: i64, var: i64, value: i64, cause: i64, data: i64) -> bool:
        """Enforce `flag -> var >= value`, where `flag` implies that `var` is present.

        The cause explains the bound, and cites `flag` too if it was true by then.
        """
        if flag == self.presence.data[var] or self.is_true(flag):
            return self.raise_min(var, value, cause, data)
        if value > self.ub(var):
            return self.refute(flag, var, value, cause, data)
        return True

    def set_true(self, flag: i64, cause: i64, data: i64) -> bool:
        return self.raise_min(flag, 1 - (flag & 1), cause, data)

    def fail(self, cause: i64, data: i64) -> bool:
        """Report a conflict, which `cause` explains as the literal FALSE."""
        return self.set_true(FALSE, cause, data)

    def refute(self, flag: i64, var: i64, value: i64, cause: i64, data: i64) -> bool:
        """`var >= value` must hold if `flag` does, and cannot."""
        if self.is_true(flag):
            self.failed_var, self.failed_cause, self.failed_data = var, cause, data
            return False
        if self.is_false(flag):
            return True
        note = self.notes.size
        self.notes.push_pair(var, value)
        self.notes.push_pair(cause, data)
        return self.set_false(flag, EMPTIED, note)

    def grow_trail(self) -> None:
        capacity = 2 * self.capacity + 64
        self.event_var.reserve(capacity)
        self.event_old.reserve(capacity)
        self.event_new.reserve(capacity)
        self.event_previous.reserve(capacity)
        self.event_cause.reserve(capacity)
        self.event_data.reserve(capacity)
        self.event_level.reserve(capacity)
        self.capacity = capacity

    # Trailed integers.

    def new_cell(self, value: i64) -> i64:
        self.cells.push(value)
        return self.cells.size - 1

    def set_cell(self, cell: i64, value: i64) -> None:
        if self.level > 0:
            self.undo.push_pair(cell, self.cell(cell))
        self.cells.data[cell] = value

    # Levels.

    def open_level(self) -> None:
        self.marks.push(self.size)
        self.marks.push_pair(self.undo.size, self.notes.size)
        self.level += 1

    def level_start(self, level: i64) -> i64:
        """The first event of a level above 0, or the end of the trail if there is no such level."""
        return self.marks.data[3 * level - 3] if level <= self.level else self.size

    def backtrack(self, level: i64) -> None:
        if level >= self.level:
            return
        size = self.marks.data[3 * level]
        low, last = self.low.data, self.last.data
        for event in range(self.size - 1, size - 1, -1):
            var = self.event_var.data[event]
            low[var] = self.event_old.data[event]
            last[var] = self.event_previous.data[event]
        undo = self.undo.data
        for place in range(self.undo.size - 2, self.marks.data[3 * level + 1] - 1, -2):
            self.cells.data[undo[place]] = undo[place + 1]
        self.size, self.level = size, level
        self.undo.size = self.marks.data[3 * level + 1]
        self.notes.size = self.marks.data[3 * level + 2]
        self.marks.size = 3 * level

    def forget_root_events(self) -> None:
        """Facts need no reason, and a long fixpoint at the root must not fill the memory."""
        for event in range(self.size):
            self.last.data[self.event_var.data[event]] = -1
        self.size = self.notes.size = 0

    # Explaining.

    def cite_flag(self, flag: i64) -> None:
        if flag != TRUE:
            self.reason.push_pair(flag, 1 - (flag & 1))

    def note_reason(self) -> i64:
        """Keep the literals cited since `reason` was emptied, as data for the cause NOTED."""
        note = self.notes.size
        self.notes.push(self.reason.size)
        for i in range(self.reason.size):
            self.notes.push(self.reason.data[i])
        return note

    def spend(self, work: i64) -> None:
        """Count work done, and now and then let Python see the clock and Ctrl-C.

        `on_pulse` stops a search by raising, so call this only where it is safe to leave.
        """
        self.work += work
        if self.work >= self.next_pulse:
            self.next_pulse = self.work + PULSE
            if self.on_pulse is not None:
                self.on_pulse()
