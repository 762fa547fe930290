"""Ruin and recreate: take a few jobs out, and insert them again one by one.

After the iterated greedy method of Pranzo and Pacciarelli (2016), with whole jobs in place of arcs.
"""

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import INFINITY
from cadenza.search.local.insertion.inserter import Inserter
from cadenza.search.local.insertion.schedule.sequences import Sequences
from cadenza.search.local.schedule.arrays import filled
from cadenza.search.randomness import Random


class Moves:
    def __init__(self, sequences: Sequences, random: Random) -> None:
        self.instance, self.sequences, self.random = sequences.instance, sequences, random
        self.graph, self.inserter = sequences.graph, Inserter(sequences, random)
        self.job_of = self.instance.job_of  # or `part_of`, for the present move
        self.free = Vector(range(self.instance.count))  # tasks whose parts lie in the window
        self.chosen = Vector()  # jobs, which leave in this order and return in the reverse
        self.waiting, self.left = Vector(), Vector()  # jobs that have found no place
        # For each task that left: what its seats preceded, its mode, itself.
        self.journal = Vector()
        self.heads = filled(self.instance.node_count, 0)
        # The chance of one more job in a move. The more rigid jobs are, the less one alone can do.
        rigidity = 1.0 - 1.0 * self.instance.node_count / self.instance.count
        self.boldness = 0.35 + 0.35 * max(0.0, rigidity)

    def list_free_tasks(self) -> None:
        self.free.size = 0
        instance = self.instance
        for task in range(instance.count):
            part = instance.part_of.data[task]
            if instance.jobs.rows[part][0] == task and self.is_free(part):
                for k in range(instance.jobs.sizes[part]):
                    self.free.push(instance.jobs.rows[part][k])

    def is_free(self, job: i64) -> bool:
        for k in range(self.instance.jobs.sizes[job]):
            task = self.instance.jobs.rows[job][k]
            if self.sequences.mode.data[task] < 0 or not self.sequences.is_free(task):
                return False
        return True

    def choose(self, task: i64) -> None:
        job = self.job_of.data[task]
        for k in range(self.chosen.size):
            if self.chosen.data[k] == job:
                break
        else:
            if self.is_free(job):
                self.chosen.push(job)

    def neighbour(self, job: i64) -> i64:
        """A task that stands close to the job on some machine, or else one of the job's own."""
        instance, sequences, random = self.instance, self.sequences, self.random
        task = instance.jobs.rows[job][random.below(instance.jobs.sizes[job])]
        mode, seats = sequences.mode.data[task], instance.first_seat.data
        if seats[mode] == seats[mode + 1]:
            return task
        seat = seats[mode] + random.below(seats[mode + 1] - seats[mode])
        step = sequences.after.data if random.below(2) else sequences.before.data
        while step[seat] < instance.seat_count:
            seat = step[seat]
            if random.below(2):
                break
        return instance.task_of.data[seat]

    def choose_jobs(self, count: i64, nearness: float) -> None:
        """Choose up to this many, with the chance `nearness` that one is beside another."""
        random = self.random
        for _ in range(4 * count):
            if self.chosen.size >= count:
                break
            if self.chosen.size and random.uniform() < nearness:
                self.choose(self.neighbour(self.chosen.data[random.below(self.chosen.size)]))
            else:
                self.choose(self.free.data[random.below(self.free.size)])
        for k in range(1, self.chosen.size):
            other = random.below(k + 1)
            self.chosen.data[k], self.chosen.data[other] = (
                self.chosen.data[other],
                self.chosen.data[k],
            )

    def remove_chosen(self) -> int:
        """False if the others cannot close up, for a changeover that grows as a task leaves."""
        instance, sequences, graph = self.instance, self.sequences, self.graph
        seats = instance.first_seat.data
        for k in range(graph.nodes.size):
            self.heads.data[k] = graph.head.data[graph.nodes.data[k]]
        self.journal.size = 0
        for k in range(self.chosen.size):
            job = self.chosen.data[k]
            for place in range(instance.jobs.sizes[job]):
                task = instance.jobs.rows[job][place]
                mode = self.inserter.last_mode.data[task] = sequences.mode.data[task]
                sequences.take_out(task)
                for seat in range(seats[mode], seats[mode + 1]):
                    self.journal.push(sequences.after.data[seat])
                self.journal.push_pair(mode, task)
        if instance.has_changeovers:
            at = self.journal.size
            while at:
                mode = self.journal.data[at - 2]
                at -= 2 + seats[mode + 1] - seats[mode]
                for seat in range(seats[mode], seats[mode + 1]):
                    node = sequences.end_node.data[sequences.before.data[seat]]
                    if graph.live.data[node]:
                        graph.open(node)
            graph.cut = -INFINITY
            closed_up = graph.push(True)
            graph.close(True)
            if not closed_up:
                return False
        graph.find_heads()
        return True

    def undo(self) -> None:
        instance, sequences, graph, journal = (
            self.instance,
            self.sequences,
            self.graph,
            self.journal,
        )
        seats = instance.first_seat.data
        for k in range(self.chosen.size):
            job = self.chosen.data[k]
            for place in range(instance.jobs.sizes[job]):
                sequences.take_out(instance.jobs.rows[job][place])
        while journal.size:
            task = journal.pop()
            mode = journal.pop()
            sequences.set_mode(task, mode)
            for k in range(seats[mode + 1] - seats[mode]):
                sequences.link(seats[mode + 1] - 1 - k, journal.pop())
        for k in range(graph.nodes.size):
            graph.head.data[graph.nodes.data[k]] = self.heads.data[k]
        graph.costs.recount(graph.head, graph.live)
        graph.work += graph.nodes.size >> 2

    def least_cost(self, job: i64) -> i64:
        total: i64 = 0
        for k in range(self.instance.jobs.sizes[job]):
            total += self.instance.cheapest.data[self.instance.jobs.rows[job][k]]
        return total

    def reinsert(self, budget: i64) -> int:
        """Make one move, and keep it if the cost is then within the budget."""
        instance, sequences, random = self.instance, self.sequences, self.random
        self.job_of = instance.job_of if random.below(2) else instance.part_of
        count: i64 = 1
        while count < (2 if self.inserter.is_tired else 6) and random.uniform() < self.boldness:
            count += 1
        self.chosen.size = 0
        self.choose_jobs(count, 0.7)
        if self.chosen.size == 0:
            return False
        reserved: i64 = 0
        for k in range(self.chosen.size):
            reserved += self.least_cost(self.chosen.data[k])
        saved = sequences.cost() - reserved
        kept = self.remove_chosen()
        # Each job that is still out is expected to need most of its share of what was saved.
        share = max(0, saved - sequences.cost()) // self.chosen.size
        share -= share >> 3
        if kept and random.below(5) < 3:
            self.bar_old_place(self.chosen.data[self.chosen.size - 1])
        left = self.chosen.size
        while kept and left:
            left -= 1
            job = self.chosen.data[left]
            reserved -= self.least_cost(job)
            kept = self.inserter.insert(job, budget - reserved - left * share, self.pick_since())
            self.inserter.sweep.barred_seat = -1
        if kept and sequences.cost() <= budget:
            return True
        self.undo()
        return False

    def bar_old_place(self, job: i64) -> None:
        """Keep the next insertion from putting one of the job's seats back where it was."""
        instance, sweep = self.instance, self.inserter.sweep
        task = instance.jobs.rows[job][self.random.below(instance.jobs.sizes[job])]
        mode = self.inserter.last_mode.data[task]
        if instance.first_seat.data[mode] < instance.first_seat.data[mode + 1]:
            sweep.barred_seat = instance.first_seat.data[mode]
            sweep.barred_ahead = self.sequences.after.data[sweep.barred_seat]

    def pick_since(self) -> i64:
        """Where a sweep starts. A late start finds what an early fit, or lack of effort, hides."""
        if self.random.below(16) >= (12 if self.inserter.is_tired else 1):
            return 0
        node = self.sequences.node.data[2 * self.free.data[self.random.below(self.free.size)]]
        return max(0, self.graph.head.data[node])

    def choose_obstacle(self, job: i64) -> None:
        """Choose a job that has one of this waiting job's machines within its window."""
        instance, sequences, random = self.instance, self.sequences, self.random
        task = instance.jobs.rows[job][random.below(instance.jobs.sizes[job])]
        first = instance.first_seat.data[instance.first_mode.data[task]]
        last = instance.first_seat.data[instance.first_mode.data[task + 1]]
        if first < last:
            machine = instance.machine.data[first + random.below(last - first)]
            release = instance.release.data[task]
            time = release + random.below(instance.deadline.data[task] - release + 1)
            seat = sequences.after.data[sequences.floor.data[machine]]
            while seat < instance.seat_count:
                end = self.graph.head.data[sequences.end_node.data[seat]]
                following = sequences.after.data[seat]
                if end + sequences.end_offset.data[seat] > time or following >= instance.seat_count:
                    self.choose(instance.task_of.data[seat])
                    break
                seat = following

    def repair(self) -> int:
        """Make room for a waiting job. The move stands unless it leaves more jobs waiting."""
        instance, random, waiting = self.instance, self.random, self.waiting
        place = random.below(waiting.size)
        job = waiting.data[place]
        self.job_of, self.chosen.size, self.left.size = instance.job_of, 0, 0
        count = random.below(5)
        if count:
            self.choose_obstacle(job)
            self.choose_jobs(count, 1.0)
        if not (self.remove_chosen() and self.inserter.insert(job, INFINITY, self.pick_since())):
            self.undo()
            return False
        for k in range(self.chosen.size):
            if self.left.size < 2 and not self.inserter.insert(self.chosen.data[k], INFINITY, 0):
                self.left.push(self.chosen.data[k])
        if self.left.size == 0:
            waiting.data[place] = waiting.data[waiting.size - 1]
            waiting.size -= 1
        elif self.left.size == 1:
            waiting.data[place] = self.left.data[0]
        else:
            self.chosen.push(job)
            self.undo()
        return self.left.size < 2
