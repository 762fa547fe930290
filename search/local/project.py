"""Projects: a genetic algorithm on task lists, with peak crossover and justification.

A child keeps a stretch of its father's list in which the resources are well used, and orders the
tasks on either side as its mother does (Valls, Ballestín and Quintanilla, 2008; Debels and
Vanhoucke, 2007). It is scheduled in a random direction, justified, and replaces its father if it
is no worse. A population that stops improving makes way for a larger one, so the method suits
both short and long runs.
"""

from cython import longlong as i64

from cadenza.kernel.containers import Floats, Vector
from cadenza.search.local.heuristic import Heuristic, Schedule
from cadenza.search.local.instance import Instance, filled
from cadenza.search.local.serial import Serial


class Member(Schedule):
    """With a task list for each direction."""

    def __init__(self, count: i64) -> None:
        super().__init__(count)
        self.forwards, self.backwards = Vector(), Vector()
        self.fingerprint = 0


class ProjectHeuristic(Heuristic):
    def __init__(self, instance: Instance, seed: int) -> None:
        super().__init__(instance, seed)
        self.serial = Serial(instance)
        self.population: list[Member] = []
        self.size = 16
        self.child = Member(instance.count)
        self.father = 0
        self.passes = 0  # made for the present child
        self.failures = 0  # children in a row that were no better than their fathers
        self.keys = filled(instance.count + 1, 0)
        self.energy = Floats()  # by mode: duration times the shares of the resources it takes
        for mode in range(instance.duration.size):
            share = 0.0
            for use in range(instance.first_use.data[mode], instance.first_use.data[mode + 1]):
                capacity = instance.capacities.data[instance.resource.data[use]]
                share += float(instance.demand.data[use]) / float(capacity)
            self.energy.push(share * instance.duration.data[mode])
        self.sample(0.0, False)

    def step(self) -> None:
        serial, child = self.serial, self.child
        if serial.advance():
            self.passes += 1
            if serial.makespan < self.incumbent.makespan:
                serial.save(child)
                self.record(child)
            serial.turn()
            turned = child.forwards if serial.backwards else child.backwards
            turned.copy_from(serial.order.items)
            if self.passes < 2 or (self.passes < 3 and self.is_promising()):
                serial.begin(not serial.backwards)
            else:
                serial.save(child)
                self.admit_child()
                self.passes = 0
                if len(self.population) < self.size:
                    self.sample(1.0, self.dice.below(2) == 0)
                else:
                    self.breed(self.dice.below(2) == 0)
        self.work += serial.work
        serial.work = 0

    def is_promising(self) -> bool:
        if len(self.population) < self.size:
            return True
        father: Member = self.population[self.father]
        return self.serial.makespan <= father.makespan

    def resume_from(self, found: Schedule) -> None:
        self.serial.order.items.copy_from(self.sorted_tasks(found.starts))
        self.serial.modes.copy_from(found.modes)
        self.serial.begin(False)
        self.passes = 0

    def sample(self, noise: float, backwards: bool) -> None:
        """Longest remaining path first, with each duration stretched at random by `noise`."""
        instance, serial, keys = self.instance, self.serial, self.keys
        count = instance.count
        out = instance.predecessors if backwards else instance.successors
        for i in range(count):
            task = instance.order.data[i if backwards else count - 1 - i]
            stretch = 1.0 + noise * (2.0 * self.dice.uniform() - 1.0)
            length: i64 = int(instance.shortest.data[task] * stretch)
            keys.data[task] = out.longest(task, keys) + length
            serial.order.items.data[count - 1 - i] = task
            serial.modes.data[task] = -1
        for task in range(count):
            keys.data[task] = -keys.data[task]
        serial.order.merge_sort(keys)
        self.work += 8 * count
        serial.begin(backwards)

    def breed(self, backwards: bool) -> None:
        self.father = (self.father + 1) % self.size
        father: Member = self.population[self.father]
        mother: Member = self.population[self.dice.below(self.size)]
        for _ in range(1):
            rival: Member = self.population[self.dice.below(self.size)]
            if rival.makespan < mother.makespan:
                mother = rival
        self.cross(father, mother, backwards)
        for _ in range(2):
            self.mutate(backwards)
        self.work += 20 + 2 * self.instance.count
        self.serial.begin(backwards)

    def cross(self, father: Member, mother: Member, backwards: bool) -> None:
        count = self.instance.count
        his = father.backwards.data if backwards else father.forwards.data
        hers = mother.backwards.data if backwards else mother.forwards.data
        length = count // 4 + self.dice.below(count // 2 + 1)
        low = self.find_peak(father, length)
        if backwards:
            low = count - length - low
        items, modes, rank = self.serial.order.items.data, self.serial.modes.data, self.keys.data
        for i in range(count):
            rank[his[i]] = i
        for i in range(low, low + length):
            items[i] = his[i]
            modes[his[i]] = father.modes.data[his[i]]
        front: i64 = 0
        back = low + length
        for i in range(count):
            task = hers[i]
            if rank[task] < low:
                items[front], modes[task] = task, mother.modes.data[task]
                front += 1
            elif rank[task] >= low + length:
                items[back], modes[task] = task, mother.modes.data[task]
                back += 1

    def find_peak(self, member: Member, length: i64) -> i64:
        """Where the busiest of a few random stretches of the forward list begins."""
        tasks, starts = member.forwards.data, member.starts.data
        peak: i64 = 0
        highest = -1.0
        for _ in range(3):
            low = self.dice.below(self.instance.count - length + 1)
            energy = 0.0
            for i in range(low, low + length):
                energy += self.energy.data[member.modes.data[tasks[i]]]
            time = abs(starts[tasks[low + length - 1]] - starts[tasks[low]]) if length else 0
            if energy / (time + 1) > highest:
                peak, highest = low, energy / (time + 1)
        return peak

    def mutate(self, backwards: bool) -> None:
        """Move a random task to a random place that the precedences allow, in a random mode."""
        instance, items = self.instance, self.serial.order.items.data
        place = self.dice.below(instance.count)
        task = items[place]
        earlier: bool = self.dice.below(2) == 0
        arcs = instance.predecessors if earlier != backwards else instance.successors
        step: i64 = -1 if earlier else 1
        related = self.keys.data
        for arc in range(arcs.first.data[task], arcs.first.data[task + 1]):
            related[arcs.other.data[arc]] = -1 - task
        limit = place
        while 0 <= limit + step < instance.count and related[items[limit + step]] != -1 - task:
            limit += step
        for arc in range(arcs.first.data[task], arcs.first.data[task + 1]):
            related[arcs.other.data[arc]] = 0
        for _ in range(self.dice.below(abs(limit - place) + 1)):
            items[place] = items[place + step]
            place += step
        items[place] = task
        first, stop = instance.first_mode.data[task], instance.first_mode.data[task + 1]
        if stop - first > 1:
            mode = first + self.dice.below(stop - first + 1)
            self.serial.modes.data[task] = mode if mode < stop else -1

    def admit_child(self) -> None:
        child, count = self.child, self.instance.count
        if len(self.population) < self.size:
            self.population.append(child)
            self.child = Member(count)
        else:
            father: Member = self.population[self.father]
            self.failures = 0 if child.makespan < father.makespan else self.failures + 1
            if child.makespan <= father.makespan:
                self.population[self.father], self.child = child, father
            if self.failures > 20 * self.size:
                self.population, self.failures = [], 0
                self.size = min(2 * self.size, 1024)
                self.father = 0
