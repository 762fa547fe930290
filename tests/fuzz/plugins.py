"""The plug-ins and the brancher that cases use."""

from cadenza import Brancher, Event, Propagator


class Pair(Propagator):
    event = Event.BOUNDS

    def __init__(self, x, y, reasons=False):
        self.x, self.y, self.reasons = x, y, reasons

    def attach(self, ctx):
        ctx.watch(self.x, self.event)
        ctx.watch(self.y, self.event)

    def because(self, *literals):
        return list(literals) if self.reasons else None


class Twice(Pair):
    """y >= 2x"""

    def propagate(self, ctx):
        low = ctx.min(self.x)
        ctx.set_min(self.y, 2 * low, self.because(self.x >= low))
        high = ctx.max(self.y)
        ctx.set_max(self.x, high // 2, self.because(self.y <= high))


class Follows(Pair):
    """x + gap <= y"""

    def __init__(self, x, gap, y, reasons=False):
        super().__init__(x, y, reasons)
        self.gap = gap

    def attach(self, ctx):
        super().attach(ctx)
        ctx.relative([self.x, self.y])

    def propagate(self, ctx):
        low = ctx.min(self.x)
        ctx.set_min(self.y, low + self.gap, self.because(self.x >= low))
        high = ctx.max(self.y)
        ctx.set_max(self.x, high - self.gap, self.because(self.y <= high))


class Differ(Pair):
    """x != y"""

    event = Event.FIXED

    def propagate(self, ctx):
        for one, other in (self.x, self.y), (self.y, self.x):
            if ctx.is_fixed(one):
                ctx.remove(other, ctx.min(one), self.because(one == ctx.min(one)))
                ctx.entailed()
                return


class SumIsNot(Pair):
    """A bare checker."""

    def __init__(self, x, y, total):
        super().__init__(x, y)
        self.total = total

    def propagate(self, ctx):
        fixed = ctx.is_fixed(self.x) and ctx.is_fixed(self.y)
        if fixed and ctx.min(self.x) + ctx.min(self.y) == self.total:
            ctx.fail()


class Waits(Pair):
    """x.end + gap <= y.start, for two tasks that may be absent."""

    def __init__(self, x, gap, y, reasons=False):
        super().__init__(x, y, reasons)
        self.gap = gap

    def attach(self, ctx):
        ctx.watch(self.x, Event.MIN)
        ctx.watch(self.y, Event.MAX)
        ctx.relative([self.x, self.y])

    def on_change(self, ctx, task):
        x, y = self.x, self.y
        if task is x and ctx.min(x.present):
            end = ctx.earliest_end(x)
            ctx.set_earliest_start(y, end + self.gap, self.because(x.end >= end, x.present))
        if task is y and ctx.min(y.present):
            start = ctx.latest_start(y)
            ctx.set_latest_end(x, start - self.gap, self.because(y.start <= start, y.present))

    def propagate(self, ctx):
        self.on_change(ctx, self.x)
        self.on_change(ctx, self.y)


class NotBefore(Propagator):
    """machine.before(a, b) <= 0"""

    def __init__(self, machine, a, b):
        self.machine, self.a, self.b = machine, a, b

    def attach(self, ctx):
        ctx.watch_order(self.machine)

    def propagate(self, ctx):
        ctx.set_before(self.machine, self.b, self.a, because=[])
        ctx.entailed()


class OnlyIfBefore(Propagator):
    """machine.before(a, b) <= machine.before(c, d). It acts on arcs, and checks on the sets."""

    def __init__(self, machine, a, b, c, d, reasons=False):
        self.machine, self.tasks, self.reasons = machine, (a, b, c, d), reasons

    def attach(self, ctx):
        ctx.watch_order(self.machine)

    def forbid(self, ctx):
        a, b, c, d = self.tasks
        because = [~self.machine.before(c, d)] if self.reasons else None
        ctx.set_before(self.machine, b, a, because)

    def on_order(self, ctx, machine, first, second):
        if (second, first) == self.tasks[2:]:
            self.forbid(ctx)

    def propagate(self, ctx):
        c, d = self.tasks[2:]
        if d not in ctx.can_be_after(self.machine, c):
            self.forbid(ctx)


class Halves(Brancher):
    """Tries the lower half of each mandatory task's window first."""

    def __init__(self, tasks):
        self.starts = [task.start for task in tasks if not task.optional]

    def choose(self, ctx):
        for start in self.starts:
            if not ctx.is_fixed(start):
                return start <= (ctx.min(start) + ctx.max(start)) // 2
        return None
