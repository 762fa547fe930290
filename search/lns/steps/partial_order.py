"""Keeps the order of a solution and frees its times: a partial-order schedule.

A resource is split into chains of activities (Policella, Smith, Cesta and Oddi). Any times that
respect the chains respect the capacity. A batch stays together, and the tasks that share a value of
a state stay between those of the values before and after.
"""

from typing import Any

from cython import longlong as i64

from cadenza.constraints.sequence.changeovers import Changeovers
from cadenza.kernel.containers import Table, Vector
from cadenza.kernel.literals import DECISION, INFINITY, TRUE
from cadenza.search.lns.jobs import Jobs
from cadenza.search.lns.regions.waves import Waves
from cadenza.search.lns.steps.pegging import Pegging
from cadenza.search.problem import BATCHES, Problem


class PartialOrder:
    def __init__(self, problem: Problem, jobs: Jobs, waves: Waves) -> None:
        self.engine, self.store, self.jobs = problem.engine, problem.engine.store, jobs
        self.waves, self.known = waves, problem.orders.known
        # By resource. For a machine, its uses in order; else pairs of the last use of a chain, or
        # -1, and the chain's width. For batches and states, see `join_batch` and `join_stretch`.
        self.chains = Table()
        self.chains.add_rows(jobs.capacity.size)
        self.touched = Vector()  # the resources whose rows are filled
        self.ended = Vector([0] * jobs.resource.size)  # by use, in the solution
        # By activity: equals `links` if it is known to precede the job being added.
        self.linked_to = Vector([0] * len(problem.owners))
        self.links = 0
        self.shares = False  # whether any job met a resource that is not a machine
        self.stocks: list[Any] = [Pegging(jobs, stock) for stock in problem.stocks]
        self.is_member = Vector()

    def focus(self, members: Vector) -> None:
        """Before `impose` is given any other jobs than it was last, in order of time."""
        self.is_member.size = 0
        self.is_member.resize(self.jobs.count if self.stocks else 0, 0)
        for place in range(members.size if self.stocks else 0):
            self.is_member.data[members.data[place]] = 1
        for item in self.stocks:
            stock: Pegging = item
            stock.focus(self.is_member, self.jobs.time.data[members.data[0]])

    def impose(self, members: Vector, free: Vector) -> bool:
        """Order the jobs that are not `free`, and propagate. Their modes must be fixed."""
        jobs = self.jobs
        while self.touched.size:
            self.chains.sizes[self.touched.pop()] = 0
        self.shares = bool(self.stocks)
        if jobs.clocks and not self.engine.propagate():  # the jobs' choices may fix their durations
            return False
        for item in self.stocks:
            stock: Pegging = item
            stock.impose(free)
        for place in range(members.size):
            job = members.data[place]
            self.links += 1
            if jobs.durations.sizes[job] and not free.data[job]:
                jobs.lend_duration(job)
            self.store.spend(4 + 4 * jobs.uses.sizes[job])
            for k in range(jobs.uses.sizes[job]):
                use = jobs.uses.rows[job][k]
                exclusive = jobs.exclusive.data[jobs.resource.data[use]]
                self.shares = self.shares or not exclusive
                if free.data[job] or not jobs.holds(jobs.flag.data[use]):
                    continue
                grouping = jobs.grouping.data[jobs.resource.data[use]]
                if grouping == BATCHES:
                    self.join_batch(use)
                elif grouping:
                    self.join_stretch(use)
                elif not exclusive:
                    self.chain(use)
                elif not self.line_up(use):
                    return False
        return self.waves.after_lending(jobs.values) and self.engine.propagate()

    def line_up(self, use: i64) -> bool:
        jobs, resource = self.jobs, self.jobs.resource.data[use]
        size = self.chains.sizes[resource]
        self.chains.push(resource, use)
        if size == 0:
            self.touched.push(resource)
            jobs.lend_first(use, TRUE)
            return True
        last = self.chains.rows[resource][size - 1]
        jobs.lend_order(last, use, TRUE)
        self.linked_to.data[jobs.activity.data[last]] = self.links
        flag = self.flag(last, use)
        return flag < 0 or self.store.set_true(flag, DECISION, 0)

    def join_batch(self, use: i64) -> None:
        """The resource's row holds its latest use."""
        jobs, resource, values = self.jobs, self.jobs.resource.data[use], self.jobs.values.data
        if self.chains.sizes[resource] == 0:
            self.touched.push(resource)
            self.chains.push(resource, use)
            jobs.lend_first(use, TRUE)
            return
        last = self.chains.rows[resource][0]
        self.chains.rows[resource][0] = use
        together = values[jobs.use_start.data[last]] == values[jobs.use_start.data[use]]
        if together and jobs.kind.data[last] == jobs.kind.data[use]:
            jobs.lend_no_later(last, use)
            jobs.lend_no_later(use, last)
        else:
            jobs.lend_order(last, use, TRUE)

    def join_stretch(self, use: i64) -> None:
        """The state's row holds when it takes its latest value, and the uses with that value.

        That time is a lent variable, which saves an edge for each pair of uses.
        """
        jobs, state, chains = self.jobs, self.jobs.resource.data[use], self.chains
        if chains.sizes[state] == 0:
            self.touched.push(state)
            chains.push(state, -1)
        elif jobs.kind.data[chains.rows[state][1]] != jobs.kind.data[use]:
            table: Changeovers = jobs.changeovers[state]
            time = table.time(jobs.kind.data[chains.rows[state][1]], jobs.kind.data[use])
            switch = self.store.new_var(0, INFINITY, TRUE)
            for place in range(1, chains.sizes[state]):
                last = chains.rows[state][place]
                weight = jobs.end_offset(last) + time
                jobs.network.lend(jobs.end_var(last), switch, weight, TRUE, None, 0)
            chains.rows[state][0], chains.sizes[state] = switch, 1
        chains.push(state, use)
        if chains.rows[state][0] >= 0:
            jobs.network.lend(chains.rows[state][0], jobs.use_start.data[use], 0, TRUE, None, 0)
        self.store.work += 12

    def flag(self, first: i64, second: i64) -> i64:
        """The model's own literal for this order of two uses, or -1."""
        if not self.known:
            return -1
        return self.known.get(
            self.jobs.activity.data[first] << 32 | self.jobs.activity.data[second], -1
        )

    def chain(self, use: i64) -> None:
        """Put a use at the end of chains that are as wide as its demand in all.

        Where it works in another's break there may be too few; the propagators still hold then.
        """
        jobs, resource, demand = self.jobs, self.jobs.resource.data[use], self.jobs.demand_of(use)
        if self.chains.sizes[resource] == 0:
            self.touched.push(resource)
            self.chains.push(resource, -1)
            self.chains.push(resource, jobs.capacity.data[resource])
        self.ended.data[use] = jobs.earliest_end(use, jobs.values)
        taken: i64 = 0
        while taken < demand:
            at = self.best_chain(use, resource)
            if at < 0:
                break
            chains = self.chains.rows[resource]
            last, width = chains[at], min(chains[at + 1], demand - taken)
            taken += width
            chains[at + 1] -= width
            if chains[at + 1] == 0:
                end = self.chains.sizes[resource] = self.chains.sizes[resource] - 2
                chains[at], chains[at + 1] = chains[end], chains[end + 1]
            if last >= 0 and self.linked_to.data[jobs.activity.data[last]] != self.links:
                self.linked_to.data[jobs.activity.data[last]] = self.links
                jobs.lend_order(last, use, TRUE)
        if taken:
            self.chains.push(resource, use)
            self.chains.push(resource, taken)

    def best_chain(self, use: i64, resource: i64) -> i64:
        """Among those that are free by then: one that needs no new edge, else the last freed."""
        jobs, chains = self.jobs, self.chains.rows[resource]
        began = jobs.values.data[jobs.use_start.data[use]]
        best: i64 = -1
        latest = -INFINITY - 1
        self.store.work += self.chains.sizes[resource] >> 2
        for at in range(0, self.chains.sizes[resource], 2):
            last = chains[at]
            if last >= 0 and self.linked_to.data[jobs.activity.data[last]] == self.links:
                return at
            freed = self.ended.data[last] if last >= 0 else -INFINITY
            if latest < freed <= began:
                best, latest = at, freed
        return best
