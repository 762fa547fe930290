"""Which jobs of a region a step sets free."""

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.search.lns.regions.region import Region
from cadenza.search.lns.regions.sides import INSIDE
from cadenza.search.randomness import Random

WINDOW, SCATTERED, RESOURCES, LINKED, PEAKS = 0, 1, 2, 3, 4


class Neighbourhoods:
    def __init__(self, region: Region, random: Random) -> None:
        self.region, self.jobs, self.random = region, region.jobs, random
        self.free, self.chosen = Vector([0] * self.jobs.count), Vector()
        self.levelled = Vector()  # the resources whose peak or capacity the objective wants low
        limits, wanted = self.jobs.limits, set(region.better_low.to_list())
        for resource in range(limits.count):
            for k in range(limits.sizes[resource]):
                if limits.rows[resource][k] in wanted:
                    self.levelled.push(resource)
        self.kinds = PEAKS + (self.levelled.size > 0)
        self.running = Vector()  # pairs of a job and its use

    def clear(self) -> None:
        while self.chosen.size:
            self.free.data[self.chosen.pop()] = 0

    def choose_all(self) -> None:
        self.clear()
        for place in range(self.region.inside.size):
            self.relax(self.region.inside.data[place])

    def choose(self, kind: i64, size: i64) -> None:
        """Fill `free` and `chosen` with `size` jobs, which the region must have; more for PEAKS."""
        self.clear()
        count = self.region.inside.size
        if kind == LINKED:
            self.linked(size)
            return
        if kind == PEAKS:
            self.peaks(self.levelled.data[self.random.below(self.levelled.size)], size)
            return
        length = size
        while kind != WINDOW and length < count and (length == size or self.random.below(3)):
            length *= 2
        length = min(length, count)
        first = self.random.below(count - length + 1 + (length >> 1)) - (length >> 2)
        first = max(0, min(first, count - length))
        if kind == RESOURCES:
            self.resources(size, first, length)
        for place in range(first, first + size if length == size else first):
            self.relax(self.region.inside.data[place])
        while self.chosen.size < size:
            self.relax(self.region.inside.data[first + self.random.below(length)])

    def relax(self, job: i64) -> None:
        if not self.free.data[job] and self.region.side.data[job] == INSIDE:
            self.free.data[job] = 1
            self.chosen.push(job)

    def resources(self, size: i64, first: i64, length: i64) -> None:
        """The jobs of a few resources, within a stretch of the region."""
        jobs, inside = self.jobs, self.region.inside.data
        for _ in range(size):
            job = inside[first + self.random.below(length)]
            if self.chosen.size == size or jobs.uses.sizes[job] == 0:
                continue
            resource = jobs.resource.data[
                jobs.uses.rows[job][self.random.below(jobs.uses.sizes[job])]
            ]
            offset = self.random.below(length)
            self.region.store.work += length
            for step in range(length):
                job = inside[first + (offset + step) % length]
                if self.chosen.size < size and self.runs_on(job, resource):
                    self.relax(job)

    def runs_on(self, job: i64, resource: i64) -> bool:
        """Whether it does so in the solution, or could if it is absent."""
        jobs = self.jobs
        for k in range(jobs.uses.sizes[job]):
            use = jobs.uses.rows[job][k]
            if jobs.resource.data[use] == resource and (
                jobs.holds(jobs.flag.data[use]) or not jobs.holds(jobs.presence.data[job])
            ):
                return True
        return False

    def peaks(self, resource: i64, size: i64) -> None:
        """A job at each time of a resource's highest load, which falls only if all of them do."""
        jobs, members, running = self.jobs, self.region.members.items, self.running
        peak = jobs.values.data[jobs.limits.rows[resource][0]]
        running.size = 0
        for place in range(members.size):
            job = members.data[place]
            for k in range(jobs.uses.sizes[job]):
                use = jobs.uses.rows[job][k]
                if jobs.resource.data[use] == resource and jobs.holds(jobs.flag.data[use]):
                    running.push_pair(job, use)
                    if self.load_at(jobs.time.data[job]) >= peak and running.size:
                        self.relax(running.data[2 * self.random.below(running.size >> 1)])
        inside, cut = self.region.inside, self.chosen.size
        for _ in range(size):  # their neighbours in time make way for them
            place = self.random.below(inside.size)
            if cut:
                place = self.place_of(self.chosen.data[self.random.below(cut)])
                place += self.random.below(2 * size + 1) - size
            self.relax(inside.data[max(0, min(place, inside.size - 1))])

    def load_at(self, time: i64) -> i64:
        """Of the frozen jobs that still run. The others are dropped from `running`."""
        jobs, running = self.jobs, self.running
        load: i64 = 0
        kept: i64 = 0
        for at in range(0, running.size, 2):
            job, use = running.data[at], running.data[at + 1]
            if not self.free.data[job] and jobs.earliest_end(use, jobs.values) > time:
                load += jobs.demand_of(use)
                running.data[kept], running.data[kept + 1], kept = job, use, kept + 2
        jobs.store.work += running.size
        running.size = kept
        return load

    def place_of(self, job: i64) -> i64:
        """Of the first job of the region that starts no earlier."""
        inside, time = self.region.inside, self.jobs.time.data
        low: i64 = 0
        high = inside.size
        while low < high:
            middle = (low + high) >> 1
            if time[inside.data[middle]] < time[job]:
                low = middle + 1
            else:
                high = middle
        return low

    def linked(self, size: i64) -> None:
        """Jobs that are tied together, so that they can move as one."""
        inside, links = self.region.inside, self.jobs.links
        centre, spread = self.random.below(inside.size), size
        visited: i64 = 0
        while self.chosen.size < size:
            if visited == self.chosen.size:
                first, end = max(0, centre - spread), min(inside.size, centre + spread + 1)
                self.relax(inside.data[first + self.random.below(end - first)])
                spread = min(inside.size, 2 * spread)
                continue
            job = self.chosen.data[visited]
            visited += 1
            for k in range(links.sizes[job]):
                if self.chosen.size < size:
                    self.relax(links.rows[job][k])
