"""Places a region's jobs in order of time, each as early as it can start.

The free jobs compete by their earliest starts plus a delay. The frozen ones keep their turns.
"""

from cython import longlong as i64

from cadenza.kernel.containers import Floats, Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import INFINITY
from cadenza.search.lns.regions.region import Region
from cadenza.search.lns.steps.neighbourhoods import Neighbourhoods
from cadenza.search.randomness import Random


class Dispatching:
    def __init__(self, region: Region, neighbourhoods: Neighbourhoods, random: Random) -> None:
        self.region, self.jobs, self.store = region, region.jobs, region.store
        self.free, self.chosen, self.random = neighbourhoods.free, neighbourhoods.chosen, random
        self.careless = 0.0  # the chance that a job does not keep its mode or its presence
        self.delay = Floats()  # by job
        for _ in range(self.jobs.count):
            self.delay.push(0.0)
        self.frozen = Vector()  # by time
        self.frozen_cell = self.store.new_cell(0)  # those before this place are placed
        self.busy = Vector([0] * self.jobs.capacity.size)  # by machine: until when, at a guess

    def begin(self) -> None:
        self.frozen.size = 0
        for place in range(self.region.inside.size):
            if not self.free.data[self.region.inside.data[place]]:
                self.frozen.push(self.region.inside.data[place])

    def shuffle(self, careless: float) -> None:
        random, self.careless = self.random, careless
        spread = 4.0 * self.jobs.usual_duration * random.uniform() * random.uniform()
        for place in range(self.chosen.size):
            self.delay.data[self.chosen.data[place]] = spread * (random.uniform() - 0.7)

    def set_delay(self, job: i64, delay: float) -> None:
        self.delay.data[job] = delay

    def is_placed(self, job: i64) -> bool:
        jobs, store = self.jobs, self.store
        start, presence = jobs.start.data[job], jobs.presence.data[job]
        if not store.is_true(presence):
            return store.is_false(presence)
        if store.lb(start) < store.ub(start) or self.open_amount(job) >= 0:
            return False
        for k in range(jobs.modes.sizes[job]):
            if store.is_true(jobs.modes.rows[job][k]):
                return True
        return jobs.modes.sizes[job] == 0

    def most_urgent(self) -> i64:
        """A free job, or a frozen one that starts before it. -1 once the free ones are placed."""
        store, starts = self.store, self.jobs.start.data
        store.work += self.chosen.size >> 1
        best: i64 = -1
        least = 1e300
        for place in range(self.chosen.size):
            job = self.chosen.data[place]
            urgency = store.lb(starts[job]) + 1e-3 * store.ub(starts[job]) + self.delay.data[job]
            if urgency < least and not self.is_placed(job):
                best, least = job, urgency
        job = self.next_frozen() if best >= 0 else -1
        if job >= 0 and store.lb(starts[job]) < store.lb(starts[best]) + self.delay.data[best]:
            return job
        return best

    def next_frozen(self) -> i64:
        frozen, place = self.frozen, self.store.cell(self.frozen_cell)
        while place < frozen.size and self.is_placed(frozen.data[place]):
            place += 1
        self.store.set_cell(self.frozen_cell, place)
        return frozen.data[place] if place < frozen.size else -1

    def place(self, engine: Engine, job: i64) -> None:
        """Decide the job's presence, or else its mode or an amount, or else to start it at once."""
        jobs, store, flag = self.jobs, self.store, self.jobs.presence.data[job]
        if store.is_true(flag):
            flag = self.open_mode(job)
        elif self.random.uniform() < self.careless * (1.0 if jobs.holds(flag) else 0.2):
            flag ^= 1
        if flag >= 0:
            engine.decide(flag, 1 - (flag & 1))
            return
        if self.open_amount(job) >= 0:
            self.size(engine, self.open_amount(job))
            return
        for k in range(jobs.uses.sizes[job]):
            use = jobs.uses.rows[job][k]
            if store.is_true(jobs.flag.data[use]) and jobs.exclusive.data[jobs.resource.data[use]]:
                self.busy.data[jobs.resource.data[use]] = jobs.earliest_end(use, store.low)
        engine.decide(jobs.start.data[job] ^ 1, -store.lb(jobs.start.data[job]))

    def open_amount(self, job: i64) -> i64:
        """One of its own variable amounts that is not fixed, or -1."""
        amounts = self.jobs.amounts
        for k in range(amounts.sizes[job]):
            if self.store.lb(amounts.rows[job][k]) < self.store.ub(amounts.rows[job][k]):
                return amounts.rows[job][k]
        return -1

    def size(self, engine: Engine, amount: i64) -> None:
        """Towards the value that it had, or any other."""
        low, high = self.store.lb(amount), self.store.ub(amount)
        value = max(low, min(self.jobs.values.data[amount], high))
        if self.random.uniform() < self.careless:
            value = low + self.random.below(high - low + 1)
        if value > low:
            engine.decide(amount, value)
        else:
            engine.decide(amount ^ 1, -value)

    def open_mode(self, job: i64) -> i64:
        """The mode that it had or a short one; if it had none, the one that ends first. Or -1."""
        jobs, keeps = self.jobs, self.random.uniform() >= self.careless
        choice: i64 = -1
        soonest = 2 * INFINITY
        for k in range(jobs.modes.sizes[job]):
            mode = jobs.modes.rows[job][k]
            if self.store.is_true(mode):
                return -1
            if self.store.is_false(mode):
                continue
            if keeps and jobs.holds(mode):
                return mode
            if self.careless == 0.0:
                end = self.end_in(job, mode)
                if end < soonest or choice < 0:
                    choice, soonest = mode, end
            elif choice < 0 or self.random.below(k + 2) == 0:
                choice = mode
        return choice

    def end_in(self, job: i64, mode: i64) -> i64:
        jobs, start = self.jobs, self.store.lb(self.jobs.start.data[job])
        end = start
        for k in range(jobs.uses.sizes[job]):
            use = jobs.uses.rows[job][k]
            if jobs.flag.data[use] == mode:
                ready = max(start, self.busy.data[jobs.resource.data[use]])
                end = max(end, jobs.end_from(use, ready))
        return end
