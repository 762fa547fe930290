"""Branching by a priority rule: take the most urgent task and start it as early as possible.

With learning this is a serial schedule generation that repairs itself when maximum lags bite. Once
all tasks are placed it fixes the other variables, so it also completes any other brancher.
"""

from cython import longlong as i64

from cadenza.kernel.containers import Floats, Table, Vector
from cadenza.kernel.engine import Engine
from cadenza.search.problem import Problem
from cadenza.search.randomness import Random
from cadenza.search.tree.brancher import Brancher


class Dispatcher(Brancher):
    """The job with the least `early * est + late * lst + delay` goes first."""

    def __init__(self, problem: Problem, early: float, late: float, seed: i64) -> None:
        store = self.store = problem.engine.store
        self.early, self.late, self.random = early, late, Random(seed)
        self.careless = 0.0  # the chance of passing over the mode that is next in line
        self.start = Vector([job.start for job in problem.jobs])
        self.end = Vector([job.end for job in problem.jobs])
        self.presence = Vector([job.presence for job in problem.jobs])
        self.delay, self.modes = Floats(), Table()
        self.modes.add_rows(self.start.size)
        for index, job in enumerate(problem.jobs):
            self.delay.push(0.0)
            for flag in job.modes:
                self.modes.push(index, flag)
        # Once no job in focus is left, all the others are tried at their earliest in one leap.
        self.focus = Vector([0] * self.start.size)
        self.leapt_cell = store.new_cell(0)
        self.open = Vector(range(self.start.size))  # those not placed come first
        self.open_cell = store.new_cell(self.start.size)
        self.better_low, self.cursor_cell = Vector(problem.better_low), store.new_cell(0)
        self.guide, self.opener = Vector(), problem.opener
        self.tried = self.tried_at = self.misses = 0

    def focus_on_all(self) -> None:
        self.focus = Vector([1] * self.start.size)

    def shuffle(self, spread: float) -> None:
        for job in range(self.start.size):
            self.delay.data[job] = spread * self.random.uniform()

    def branch(self, engine: Engine) -> bool:
        store = self.store
        if self.opener is not None and self.opener.branch(engine):
            return True
        job = self.pick()
        if job == -2:
            store.set_cell(self.leapt_cell, 1)
            if self.leap(engine):
                return True
            job = self.pick()
        if job >= 0 and self.choose_mode(engine, job):
            return True
        var = self.start.data[job] if job >= 0 else self.next_unfixed()
        if job >= 0 and store.low.data[var] == -store.low.data[var ^ 1]:
            var = self.end.data[job]
        if var >= 0:
            engine.decide(var ^ 1, -store.low.data[var] - self.stride(var))
        return var >= 0

    def stride(self, var: i64) -> i64:
        """How far above its least value to cap a variable: 0, unless value after value fails."""
        low, high = self.store.low.data[var], -self.store.low.data[var ^ 1]
        self.misses = self.misses + 1 if var == self.tried and low > self.tried_at else 0
        self.tried, self.tried_at = var, low
        if self.misses < 16:
            return 0
        stride: i64 = 1
        return min(stride << min(self.misses - 16, 60), (high - low) >> 1)

    def is_placed(self, job: i64) -> bool:
        store, var = self.store, self.start.data[job]
        if self.presence.data[job] and not store.is_true(self.presence.data[job]):
            return store.is_false(self.presence.data[job])
        if store.low.data[var] != -store.low.data[var ^ 1]:
            return False
        var = self.end.data[job]
        if store.low.data[var] != -store.low.data[var ^ 1]:
            return False
        for k in range(self.modes.sizes[job]):
            if store.is_true(self.modes.rows[job][k]):
                return True
        return self.modes.sizes[job] == 0

    def pick(self) -> i64:
        """The most urgent job; -1 if all are placed, and -2 if it is time for the leap."""
        store, low, jobs = self.store, self.store.low.data, self.open.data
        count = store.cells.data[self.open_cell]
        store.work += count >> 1
        best: i64 = -1
        in_focus = store.cells.data[self.leapt_cell]
        least = 1e300
        for place in range(count - 1, -1, -1):
            job = jobs[place]
            if self.is_placed(job):
                count -= 1
                jobs[place], jobs[count] = jobs[count], job
                continue
            var = self.start.data[job]
            urgency = self.early * low[var] - self.late * low[var ^ 1] + self.delay.data[job]
            in_focus |= self.focus.data[job]
            if urgency < least or (urgency == least and job < best):
                best, least = job, urgency
        store.set_cell(self.open_cell, count)
        return best if in_focus or best < 0 else -2

    def choose_mode(self, engine: Engine, job: i64) -> bool:
        """Decide the job's presence or mode, if either is open."""
        store, flag = self.store, self.presence.data[job]
        if not store.is_true(flag):
            wanted = flag < self.guide.size and self.guide.data[flag] + (flag & 1) > 0
            if self.random.uniform() < (self.careless if wanted else 1 - self.careless):
                flag ^= 1
        else:
            flag = -1
            for k in range(self.modes.sizes[job]):
                mode = self.modes.rows[job][k]
                if store.is_true(mode):
                    return False
                if not store.is_false(mode) and (flag < 0 or self.random.uniform() < self.careless):
                    flag = mode
        if flag >= 0:
            engine.decide(flag, 1 - (flag & 1))
        return flag >= 0

    def next_unfixed(self) -> i64:
        """A signed variable to fix at its lower bound, or -1. The objective's terms come first."""
        store, terms = self.store, self.better_low.size
        cursor = store.cells.data[self.cursor_cell]
        var: i64 = -1
        while var < 0 and cursor < terms + (store.low.size >> 1):
            var = self.better_low.data[cursor] if cursor < terms else 2 * (cursor - terms)
            fixed = store.low.data[var] == -store.low.data[var ^ 1]
            if fixed or store.is_false(store.presence.data[var]):
                var, cursor = -1, cursor + 1
        store.set_cell(self.cursor_cell, cursor)
        return var

    def leap(self, engine: Engine) -> bool:
        """Try to finish on one level. Conflict analysis must not see it, so a failure is undone."""
        store, level = self.store, self.store.level
        store.open_level()
        for place in range(store.cells.data[self.open_cell]):
            var = self.start.data[self.open.data[place]]
            engine.assume(var ^ 1, -store.low.data[var])
        while engine.propagate():
            var = self.next_unfixed()
            if var < 0:
                return True
            engine.assume(var ^ 1, -store.low.data[var])
        engine.backtrack(level)
        return False
