"""What a plug-in watches: when it is woken, and whether there is something to tell it."""

from typing import Any

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import INFINITY
from cadenza.plugins.access import Access
from cadenza.plugins.domain import Domain
from cadenza.plugins.interface import Event
from cadenza.plugins.states import AWAITED

MIN = int(Event.MIN)
MAX = int(Event.MAX)
FIXED = int(Event.FIXED)
ABSENT = 5 * INFINITY  # the progress of an absent task, which no sum of its bounds reaches


class Watch:
    def __init__(self, domain: Domain, item: Any, events: i64) -> None:
        self.domain, self.store, self.item, self.events = domain, domain.store, item, events
        self.told_cells = self.store.cells.size  # the first of those that hold what was last told

    def subscribe(self, access: Access, job: i64) -> None:
        raise NotImplementedError

    def has_news(self) -> bool:
        """Whether a watched change has happened since the plug-in was last told."""
        raise NotImplementedError

    def show(self, access: Access) -> None:
        """To be told of a change is to see it."""
        raise NotImplementedError

    def subscribe_to(self, access: Access, var: i64, events: i64, job: i64) -> None:
        """Presence raises a variable's min from 0, and absence lowers its max."""
        access.know(var)
        if events & FIXED:
            access.interest.data[var & ~1] = AWAITED
        triggers, presence = access.engine.triggers, self.store.presence.data[var]
        triggers.add_rows(self.store.low.size)
        for side in range(2):
            moves = events & (MAX if side else MIN)
            if moves or events & FIXED:
                triggers.push(var ^ side, 2 * job + (moves == 0))
                if presence:
                    triggers.push(presence ^ side, 2 * job)


class VariableWatch(Watch):
    def __init__(self, domain: Domain, item: Any, events: i64) -> None:
        domain.focus(item)
        Watch.__init__(self, domain, item, events)
        self.store.new_cell(domain.low())
        self.store.new_cell(domain.high())
        self.store.new_cell(domain.is_fixed(domain.var))

    def subscribe(self, access: Access, job: i64) -> None:
        self.domain.focus(self.item)
        self.subscribe_to(access, self.domain.var, self.events, job)

    def has_news(self) -> bool:
        domain, store, cell = self.domain, self.store, self.told_cells
        domain.focus(self.item)
        low, high, fixed = domain.low(), domain.high(), domain.is_fixed(domain.var)
        told = store.cells.data
        changes = MIN * (low != told[cell]) + MAX * (high != told[cell + 1])
        if not (changes + FIXED * (fixed != told[cell + 2])) & self.events:
            return False
        store.set_cell(cell, low)
        store.set_cell(cell + 1, high)
        store.set_cell(cell + 2, fixed)
        return True

    def show(self, access: Access) -> None:
        """The domain is still on the variable."""
        if self.events & (MIN | FIXED):
            access.see(self.domain.var)
        if self.events & (MAX | FIXED):
            access.see(self.domain.var ^ 1)


class TaskWatch(Watch):
    """Its own bounds. A change of its presence or modes counts as both MIN and MAX."""

    def __init__(self, domain: Domain, item: Any, events: i64) -> None:
        self.choices, self.moving = Vector(), Vector()  # flags; and the signed variables watched
        for literal in dict.fromkeys([item.present, *map(item.in_mode, range(len(item.modes)))]):
            domain.focus(literal)
            self.choices.push(domain.var)
            if events & (MIN | MAX):
                self.moving.push_pair(domain.var, domain.var ^ 1)
        domain.focus(item.start)
        self.start = domain.var
        domain.focus(item.end)
        self.end = domain.var
        for side in range(2):
            if events & (MAX if side else MIN):
                self.moving.push_pair(self.start ^ side, self.end ^ side)
        Watch.__init__(self, domain, item, events)
        self.store.new_cell(self.progress())
        self.store.new_cell(self.is_fixed())

    def subscribe(self, access: Access, job: i64) -> None:
        self.subscribe_to(access, self.start, self.events, job)
        if self.end != self.start:
            self.subscribe_to(access, self.end, self.events, job)
        for i in range(self.choices.size):
            self.subscribe_to(access, self.choices.data[i], MIN | MAX, job)

    def progress(self) -> i64:
        """Bounds only rise, so their sum changes whenever one of them does."""
        if self.store.is_false(self.choices.data[0]):
            return ABSENT
        total: i64 = 0
        for i in range(self.moving.size):
            total += self.store.lb(self.moving.data[i])
        return total

    def is_fixed(self) -> bool:
        for i in range(self.choices.size):
            if not self.domain.is_fixed(self.choices.data[i]):
                return False
        return self.domain.is_fixed(self.start) and self.domain.is_fixed(self.end)

    def has_news(self) -> bool:
        store, cell = self.store, self.told_cells
        progress, fixed = self.progress(), self.events & FIXED != 0 and self.is_fixed()
        if progress == store.cell(cell) and fixed <= store.cell(cell + 1):
            return False
        store.set_cell(cell, progress)
        store.set_cell(cell + 1, fixed)
        return True

    def show(self, access: Access) -> None:
        for side in range(2):
            for i in range(self.choices.size):
                access.see(self.choices.data[i] ^ side)
            if self.events & (FIXED | (MAX if side else MIN)):
                access.see_own(self.start ^ side)
                access.see_own(self.end ^ side)
