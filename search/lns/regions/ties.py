"""Which jobs each variable of a model goes with, such as a tardiness with its task.

Variables that are not a job's own are grouped if a constraint on few variables joins them. A group
goes with the jobs that such constraints tie it to. A *hub*, such as the objective, the makespan or
a resource's peak, would join everything, and so is a group by itself.
"""

from cython import longlong as i64

from cadenza.constraints.temporal.network import TemporalNetwork
from cadenza.kernel.containers import Table, Vector
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import TRUE
from cadenza.search.lns.jobs import Jobs
from cadenza.search.problem import Problem

FEW = 32  # variables in a constraint, and four times as many constraints on a variable


class Ties:
    """Variables are known here by half their signed index."""

    def __init__(self, problem: Problem, jobs: Jobs) -> None:
        self.count, self.store = problem.primary >> 1, problem.engine.store
        self.objective, self.few = problem.objective >> 1, FEW
        self.latest_end = problem.latest_end >> 1
        self.owner = Vector([-1] * self.count)  # the job, for a job's own variables
        for job in range(jobs.count):
            self.owner.data[jobs.start.data[job] >> 1] = job
            self.owner.data[jobs.end.data[job] >> 1] = job
            for k in range(jobs.choices.sizes[job]):
                self.owner.data[jobs.choices.rows[job][k] >> 1] = job
            for k in range(jobs.amounts.sizes[job]):
                self.owner.data[jobs.amounts.rows[job][k] >> 1] = job
        self.owner.data[TRUE] = -1
        self.limits = Vector(sorted({var for usage in problem.usages for var in usage.limits}))
        self.is_limit = Vector([0] * self.count)
        for k in range(self.limits.size):
            self.is_limit.data[self.limits.data[k] >> 1] = 1
            self.owner.data[self.limits.data[k] >> 1] = -1
        self.scopes = Vector()  # of the small constraints: a count, and so many variables
        self.degree = Vector([0] * self.count)
        self.wide: list[int] = []  # the propagators on many variables
        self.read_edges_and_clauses(problem.engine, problem.network)
        self.read_propagators(problem.engine)
        for var, sized in jobs.sized_by.items():
            for job in sorted(sized):
                self.note(Vector([jobs.start.data[job], var]))
        self.group = Vector(range(self.count))
        self.groups = Table()  # by job
        self.groups.add_rows(jobs.count)
        self.some_job = Vector([-1] * self.count)  # by group
        self.join()
        self.attach()
        self.scopes = Vector()
        self.marks = Vector([0] * self.count)

    def read_edges_and_clauses(self, engine: Engine, network: TemporalNetwork) -> None:
        arcs, arena = network.arcs, engine.clauses.arena
        scope = Vector()
        for arc in range(0, arcs.source.size, 2):
            scope.size = 0
            scope.push_pair(arcs.source.data[arc], arcs.target.data[arc])
            scope.push(arcs.guard.data[arc])
            if arcs.guard.data[arc] >> 1 < self.count:
                self.note(scope)
        clause: i64 = 0
        while clause < arena.size:
            scope.size = 0
            for k in range(arena.data[clause]):
                scope.push(arena.data[clause + 3 + 2 * k])
            if arena.data[clause + 1] == 0 and scope.size <= self.few:
                self.note(scope)
            clause += 3 + 2 * arena.data[clause]

    def read_propagators(self, engine: Engine) -> None:
        watched = Table()
        watched.add_rows(len(engine.propagators))
        for var in range(engine.triggers.count):
            for k in range(engine.triggers.sizes[var]):
                watched.push(engine.job_owner.data[engine.triggers.rows[var][k] >> 1], var)
        scope = Vector()
        for index in range(watched.count):
            if watched.sizes[index] > self.few:
                self.wide.append(index)
                continue
            scope.size = 0
            sums_up = False
            for k in range(watched.sizes[index]):
                scope.push(watched.rows[index][k])
                sums_up = sums_up or 0 < watched.rows[index][k] >> 1 == self.objective
            if not sums_up:
                self.note(scope)

    def note(self, scope: Vector) -> None:
        first = self.scopes.size
        self.scopes.push(0)
        for k in range(scope.size):
            index = scope.data[k] >> 1
            if 0 < index < self.count:
                self.scopes.push(index)
                self.degree.data[index] += 1
        self.scopes.data[first] = self.scopes.size - first - 1
        self.store.spend(4)

    def is_hub(self, index: i64) -> bool:
        if self.owner.data[index] >= 0:
            return False
        if self.is_limit.data[index]:
            return True
        return self.degree.data[index] > 4 * self.few or index in (self.objective, self.latest_end)

    def find(self, index: i64) -> i64:
        group = self.group.data
        while group[index] != index:
            group[index] = group[group[index]]
            index = group[index]
        return index

    def join(self) -> None:
        scopes = self.scopes.data
        at: i64 = 0
        while at < self.scopes.size:
            first: i64 = -1
            for place in range(at + 1, at + 1 + scopes[at]):
                if self.owner.data[scopes[place]] < 0 and not self.is_hub(scopes[place]):
                    first = self.find(scopes[place]) if first < 0 else first
                    self.group.data[self.find(scopes[place])] = first
            at += 1 + scopes[at]
        for index in range(self.count):
            self.group.data[index] = self.find(index)

    def attach(self) -> None:
        scopes, owner = self.scopes.data, self.owner.data
        at: i64 = 0
        while at < self.scopes.size:
            end = at + 1 + scopes[at]
            for place in range(at + 1, end):
                for other in range(at + 1, end if owner[scopes[place]] >= 0 else 0):
                    if owner[scopes[other]] < 0:
                        self.tie(owner[scopes[place]], self.group.data[scopes[other]])
            at = end

    def tie(self, job: i64, group: i64) -> None:
        size = self.groups.sizes[job]
        for k in range(max(0, size - self.few), size):
            if self.groups.rows[job][k] == group:
                return
        self.groups.push(job, group)
        self.some_job.data[group] = job

    def job_of(self, var: i64) -> i64:
        """One of the jobs that a variable goes with, or -1."""
        job = self.owner.data[var >> 1]
        return job if job >= 0 else self.some_job.data[self.group.data[var >> 1]]

    def spread(self, by_job: Vector) -> None:
        """Set each variable's `marks` to the union of the bits of the jobs that it goes with."""
        marks = self.marks.data
        for index in range(self.count):
            marks[index] = 0
        for job in range(by_job.size):
            for k in range(self.groups.sizes[job]):
                marks[self.groups.rows[job][k]] |= by_job.data[job]
        for index in range(self.count):
            job = self.owner.data[index]
            marks[index] = by_job.data[job] if job >= 0 else marks[self.group.data[index]]
        self.store.spend(self.count)
