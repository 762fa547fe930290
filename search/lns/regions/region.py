"""A stretch of the schedule in which many steps are taken, while the rest is set aside.

Opening a region costs the whole model once. The jobs before it are fixed. Those after it are fixed
too, or are hidden behind a `Frontier`. Each wide propagator gives way to a small one on what is
left, and edges that lead outside are not scanned, so a step costs no more than the region.
"""

from typing import Any

from cython import longlong as i64

from cadenza.constraints.relaxations.redundant import Redundant
from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import DECISION, INFINITY, TRUE
from cadenza.kernel.propagator import Propagator
from cadenza.kernel.sorting import Order
from cadenza.search.lns.jobs import Jobs
from cadenza.search.lns.loan import Loan
from cadenza.search.lns.regions.hidden_arcs import HiddenArcs
from cadenza.search.lns.regions.sides import HIDDEN, INSIDE, OUTSIDE, UNPLACED
from cadenza.search.lns.regions.ties import Ties
from cadenza.search.lns.regions.waves import Waves
from cadenza.search.problem import Problem


class Region:
    def __init__(self, problem: Problem, jobs: Jobs) -> None:
        self.engine, self.store = problem.engine, problem.engine.store
        self.network, self.objective = problem.network, problem.objective
        self.jobs, self.ties, self.loan = jobs, Ties(problem, jobs), Loan(problem)
        self.hidden_arcs = HiddenArcs(problem.network)
        self.waves = Waves(problem.engine, problem.network)
        self.better_low, self.all_weights = Vector(problem.better_low), Vector(problem.weights)
        # Steps order the tasks of a machine pair by pair, which makes its own rules redundant.
        self.redundant: list[Any] = [rule for usage in problem.usages for rule in usage.rules]
        redundant = {rule.index for rule in self.redundant}
        wide = [problem.engine.propagators[k] for k in self.ties.wide if k not in redundant]
        self.narrowable: list[Any] = [p for p in wide if type(p).narrow is not Propagator.narrow]
        self.rules_seen = 0
        self.side = Vector([0] * jobs.count)
        self.members = Order()  # the jobs inside, and the fixed ones that may be in their way
        self.inside = Vector()  # by time
        self.in_scope = Vector()  # by signed variable: whether steps may change it
        self.scope = Vector()  # those that are, unsigned
        self.terms, self.weights = Vector(), Vector()  # of the goal
        self.unfixed = Vector()  # what else a step must fix, besides the jobs
        self.nearest = Vector()  # by resource: a job
        self.later = OUTSIDE
        self.opens = self.closes = 0  # the range of the starts
        self.goal = self.value = 0  # the variable that steps minimise, and where it stands
        self.shift = self.shifted = 0  # the same for the shift of the hidden jobs

    def lay_out(self, first: i64, count: i64, later: i64) -> None:
        """Take `count` jobs from a place in the order of time. `later` is the side of the rest."""
        jobs, by_time = self.jobs, self.jobs.by_time.items.data
        self.members.items.size = 0
        for place in range(jobs.count):
            side = OUTSIDE if place < first else INSIDE if place < first + count else later
            self.side.data[by_time[place]] = side
            if side == INSIDE:
                self.members.items.push(by_time[place])
        before, after = first - (count >> 2) - 1, first + count + (count >> 2)
        self.opens, self.closes = -INFINITY, INFINITY
        if before > 0 and jobs.are_tasks:
            self.opens = jobs.time.data[by_time[before]]
        if after < jobs.count and later == OUTSIDE and jobs.are_tasks:
            self.closes = jobs.time.data[by_time[after]]
        self.shift = self.shifted = 0
        self.later = later
        self.ties.spread(self.side)
        self.goal, self.value = self.objective, jobs.values.data[self.objective]

    def lay_out_batch(self, batch: list[int], placed: i64, margin: i64) -> None:
        """Add jobs to a partial schedule, no earlier than the last `margin` that are placed."""
        jobs = self.jobs
        for job in self.members.items.to_list():  # of a batch that has failed
            jobs.time.data[job] += jobs.time.data[job] == INFINITY
        for job in batch:
            jobs.time.data[job] = jobs.values.data[jobs.start.data[job]] = INFINITY
        jobs.by_time.sort(jobs.time)
        self.lay_out(placed, len(batch), UNPLACED)
        first = jobs.by_time.items.data[max(0, placed - margin)]
        self.opens = jobs.time.data[first] if margin < placed else -INFINITY
        self.goal, self.value = TRUE, 1

    def enter(self) -> None:
        rules = self.engine.propagators  # a prover that shares the engine may have added some
        self.redundant += [rule for rule in rules[self.rules_seen :] if isinstance(rule, Redundant)]
        self.rules_seen = len(rules)
        self.loan.open()
        self.waves.begin()
        self.retire(self.redundant)

    def relax_resources(self) -> None:
        """From the root, open a level without the wide rules. `close` must follow."""
        self.enter()
        self.retire(self.narrowable)

    def propagate_edges(self) -> bool:
        return self.waves.propagate(self.store)

    def open(self) -> bool:
        """From the root, fix what is outside. Whatever comes of it, `close` must follow."""
        self.enter()
        whole = self.members.items.size == self.jobs.count
        if not whole:
            self.retire(self.narrowable)
        if not (self.fix_the_rest() and self.confine() and self.engine.propagate()):
            return False
        self.list_scope()
        if not whole:
            self.add_borders()
        self.sort()
        self.loan.begin_rules()
        return True

    def narrow(self) -> bool:
        """Make the engine's work independent of what is out of scope."""
        self.in_scope.resize(self.store.low.size, 1)
        if self.inside.size < self.jobs.count:
            self.hidden_arcs.hide(self.scope, self.in_scope)
            for propagator in self.narrowable:
                propagator.narrow(self.engine, self.in_scope)
        self.loan.end_rules()
        return self.network.catch_up(self.store) and self.engine.propagate()

    def close(self) -> None:
        self.hidden_arcs.restore()
        self.loan.repay()
        self.waves.end()

    def retire(self, propagators: list[Any]) -> None:
        for item in propagators:
            propagator: Propagator = item
            self.store.set_cell(propagator.retired, 1)

    def is_start(self, var: i64) -> bool:
        job = self.ties.owner.data[var >> 1] if var >> 1 < self.ties.count else -1
        return job >= 0 and self.jobs.start.data[job] == var & ~1

    def value_of(self, term: i64) -> i64:
        return self.shifted if term == self.shift else self.jobs.values.data[term]

    def keep(self, var: i64) -> bool:
        """Assume the value that a variable has in the solution."""
        store, values = self.store, self.jobs.values.data
        return store.raise_min(var, values[var], DECISION, 0) and store.raise_min(
            var ^ 1, values[var ^ 1], DECISION, 0
        )

    def keep_choices(self, job: i64) -> bool:
        for k in range(self.jobs.choices.sizes[job]):
            if not self.keep(self.jobs.choices.rows[job][k]):
                return False
        for k in range(self.jobs.amounts.sizes[job]):
            if not self.keep(self.jobs.amounts.rows[job][k]):
                return False
        return True

    def fix_the_rest(self) -> bool:
        for job in range(self.jobs.count):
            side = self.side.data[job]
            if side != INSIDE and side != UNPLACED and not self.keep_choices(job):
                return False
        ties = self.ties
        for index in range(ties.count):
            derived = ties.owner.data[index] < 0 and (self.later == UNPLACED or ties.is_hub(index))
            if ties.marks.data[index] == OUTSIDE and not derived and not self.keep(2 * index):
                return False
        return True

    def confine(self) -> bool:
        """Keep the jobs inside near the region, so that few fixed ones can be in their way."""
        jobs, store, engine = self.jobs, self.store, self.engine
        for place in range(self.members.items.size):
            job = self.members.items.data[place]
            start, end = jobs.start.data[job], jobs.end.data[job]
            if not (engine.assume(start, self.opens) and engine.assume(start ^ 1, -self.closes)):
                return False
            if end != TRUE and self.closes < INFINITY:
                limit = max(self.closes + jobs.usual_duration, jobs.values.data[end])
                if not engine.assume(end ^ 1, -limit):
                    return False
        for k in range(self.ties.limits.size if self.later == HIDDEN else 0):
            limit = self.ties.limits.data[k]  # it is not in the goal, so it must not rise
            if not engine.assume(limit ^ 1, jobs.values.data[limit ^ 1]):
                return False
        store.work += self.members.items.size
        return True

    def list_scope(self) -> None:
        store, ties, low = self.store, self.ties, self.store.low.data
        hides = self.later != OUTSIDE
        self.in_scope.size = self.scope.size = self.unfixed.size = 0
        self.terms.size = self.weights.size = 0
        for place in range(self.members.items.size):  # first, since durations may wait for them
            job = self.members.items.data[place]
            if self.jobs.end.data[job] != TRUE:
                self.unfixed.push(self.jobs.end.data[job])
            for k in range(self.jobs.amounts.sizes[job]):
                self.unfixed.push(self.jobs.amounts.rows[job][k])
        for var in range(0, store.low.size, 2):
            unfixed = low[var] < -low[var ^ 1]
            wanted = unfixed and not hides
            if var >> 1 < ties.count and ties.marks.data[var >> 1] & INSIDE:
                wanted = not (ties.marks.data[var >> 1] & HIDDEN and ties.is_hub(var >> 1))
                wanted = wanted and not (hides and ties.is_limit.data[var >> 1])
            elif var >> 1 < ties.count and not hides:
                wanted = ties.marks.data[var >> 1] == 0 or ties.is_hub(var >> 1)
            self.in_scope.push_pair(wanted, wanted)
            if wanted:
                self.scope.push(var)
                if unfixed and not hides:
                    self.unfixed.push(var)
        for k in range(self.better_low.size):
            var = self.better_low.data[k]
            if self.in_scope.data[var] and not ties.marks.data[var >> 1] & HIDDEN:
                self.terms.push(var)
                self.weights.push(self.all_weights.data[k])
        store.spend(store.low.size >> 1)

    def add_borders(self) -> None:
        """The fixed jobs that overlap the region, and the next ones on either side of a machine."""
        jobs, by_time, members = self.jobs, self.jobs.by_time.items.data, self.members.items
        ends = self.opens
        for place in range(members.size):
            for k in range(jobs.uses.sizes[members.data[place]]):
                use = jobs.uses.rows[members.data[place]][k]
                ends = max(ends, jobs.latest_end(use, self.store.low))
        for backward in range(2):
            self.nearest.size = 0
            self.nearest.resize(jobs.capacity.size, -1)
            reached = False
            for step in range(jobs.count):
                job = by_time[jobs.count - 1 - step if backward else step]
                reached = reached or self.side.data[job] == INSIDE
                if reached and self.side.data[job] == OUTSIDE and self.is_border(job, ends):
                    members.push(job)
        self.store.spend(2 * jobs.count)

    def is_border(self, job: i64, ends: i64) -> bool:
        """To be asked of the jobs in turn, away from the region."""
        jobs = self.jobs
        wanted = False
        for k in range(jobs.uses.sizes[job]):
            use = jobs.uses.rows[job][k]
            resource = jobs.resource.data[use]
            if not jobs.holds(jobs.flag.data[use]):
                continue
            if jobs.time.data[job] < ends and jobs.earliest_end(use, jobs.values) > self.opens:
                wanted = True
            elif self.nearest.data[resource] < 0 and (
                jobs.exclusive.data[resource] or jobs.grouping.data[resource]
            ):
                self.nearest.data[resource], wanted = job, True
        return wanted

    def sort(self) -> None:
        jobs, members = self.jobs, self.members
        for place in range(members.items.size):
            job = members.items.data[place]
            if jobs.holds(jobs.presence.data[job]):
                jobs.time.data[job] = jobs.values.data[jobs.start.data[job]]
            elif self.later == UNPLACED:
                jobs.time.data[job] = min(jobs.time.data[job], self.store.lb(jobs.start.data[job]))
        members.sort(jobs.time)
        self.inside.size = 0
        for place in range(members.items.size):
            if self.side.data[members.items.data[place]] == INSIDE:
                self.inside.push(members.items.data[place])
        self.store.work += 2 * members.items.size

    def accept(self) -> None:
        """Stand on the solution in the store from now on."""
        values, low = self.jobs.values, self.store.low.data
        for k in range(self.scope.size):
            var = self.scope.data[k]
            if var < values.size:
                values.data[var], values.data[var ^ 1] = low[var], -low[var]
        self.value, self.shifted = low[self.goal], low[self.shift]
        if self.later == OUTSIDE:
            values.data[self.goal], values.data[self.goal ^ 1] = self.value, -self.value
        self.sort()
