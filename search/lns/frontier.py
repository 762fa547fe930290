"""What stands for the jobs after a region: one variable, by how much they all shift.

In their present order, those jobs have latest times at which none of their costs rises. The region
must be done by those times plus the shift. So a gain inside it reaches the rest of the schedule,
and a step sees that without touching the rest. The goal is the region's own cost, plus the shift at
the rate of the later costs. That is exact for the makespan of a shop, and otherwise an estimate.
"""

from cython import longlong as i64

from cadenza.constraints.arithmetic.linear import Linear
from cadenza.constraints.sequence.changeovers import Changeovers
from cadenza.constraints.temporal.working_time import WorkingTime
from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import INFINITY, TRUE
from cadenza.search.lns.regions.region import Region
from cadenza.search.lns.regions.sides import HIDDEN, OUTSIDE
from cadenza.search.lns.steps.step import Step
from cadenza.search.problem import Problem


class Frontier:
    def __init__(self, problem: Problem, region: Region, step: Step) -> None:
        self.engine, self.store = problem.engine, problem.engine.store
        self.network, self.region, self.jobs, self.step = problem.network, region, region.jobs, step
        self.latest = Vector()  # by signed variable: its lower bound with the later costs held
        self.later = Vector()
        self.first_use = Vector()  # by resource: the hidden use that must start first, or -1
        self.rate = self.shift = 0
        self.is_time = Vector([0] * (problem.primary >> 1))  # by half of a variable
        changes = [change.var for stock in problem.stocks for change in stock.changes]
        for var in self.jobs.start.to_list() + self.jobs.use_end.to_list() + changes:
            if var > TRUE:
                self.is_time.data[var >> 1] = 1

    def survey(self) -> bool:
        """At the root, with the region laid out: find the latest times and the rate."""
        region, jobs, store = self.region, self.jobs, self.store
        region.relax_resources()
        self.rate = self.later.size = 0
        consistent = True
        for k in range(region.better_low.size):
            var, value = region.better_low.data[k], jobs.values.data[region.better_low.data[k]]
            marks = region.ties.marks.data[var >> 1]
            if marks & HIDDEN or marks == 0:
                if (
                    value > store.low.data[var]
                    and not region.ties.is_limit.data[var >> 1]
                    and store.low.data[var] + 1 < -store.low.data[var ^ 1]
                ):
                    self.rate = min(self.rate + region.all_weights.data[k], INFINITY)
                consistent = consistent and self.engine.assume(var ^ 1, -value)
        for place in range(jobs.count):
            job = jobs.by_time.items.data[place]
            consistent = consistent and region.keep_choices(job)
            if region.side.data[job] != OUTSIDE:
                self.later.push(job)
        self.step.neighbourhoods.clear()
        self.step.order.focus(self.later)
        consistent = (
            consistent
            and self.rate > 0
            and self.step.order.impose(self.later, self.step.neighbourhoods.free)
        )
        self.latest.copy_from(store.low)
        region.close()
        return consistent

    def post(self) -> bool:
        """In the open region, before it is narrowed."""
        region, jobs, store = self.region, self.jobs, self.store
        last = jobs.time.data[region.inside.data[region.inside.size - 1]]
        span = last - max(0, region.opens) + jobs.usual_duration
        self.shift = region.shift = store.new_var(-max(0, span), 0, TRUE)
        self.find_first_uses()
        for place in range(region.inside.size):
            job = region.inside.data[place]
            for k in range(jobs.uses.sizes[job]):
                self.make_room(jobs.uses.rows[job][k])
        for k in range(region.scope.size):
            self.redirect(region.scope.data[k])
            self.redirect(region.scope.data[k] ^ 1)
        return self.set_goal()

    def find_first_uses(self) -> None:
        jobs, latest = self.jobs, self.latest.data
        self.first_use.size = 0
        self.first_use.resize(jobs.capacity.size, -1)
        for place in range(self.later.size):
            job = self.later.data[place]
            for k in range(jobs.uses.sizes[job] if self.region.side.data[job] == HIDDEN else 0):
                use = jobs.uses.rows[job][k]
                first = self.first_use.data[jobs.resource.data[use]]
                if jobs.holds(jobs.flag.data[use]) and (
                    first < 0
                    or latest[jobs.use_start.data[use] ^ 1] > latest[jobs.use_start.data[first] ^ 1]
                ):
                    self.first_use.data[jobs.resource.data[use]] = use
        self.store.spend(self.later.size)

    def make_room(self, use: i64) -> None:
        """A use ends before the hidden ones need its resource, unless it may overlap them now."""
        jobs, resource = self.jobs, self.jobs.resource.data[use]
        first = self.first_use.data[resource]
        if first < 0:
            return
        limit = -self.latest.data[jobs.use_start.data[first] ^ 1]
        changeovers: Changeovers = jobs.changeovers[resource]
        if changeovers is not None:
            limit = changeovers.latest_end(jobs.kind.data[use], limit, jobs.kind.data[first])
        if jobs.holds(jobs.flag.data[use]):
            limit = max(limit, jobs.latest_end(use, self.latest))
        var = jobs.use_end.data[use]
        if var < 0:
            calendar: WorkingTime = jobs.calendars[use]
            var, duration = jobs.use_start.data[use], jobs.duration.data[use]
            if calendar is None:
                limit -= duration
            else:
                limit = calendar.reach(calendar.worked(limit) - duration + 1) - 1
        self.network.lend(var, self.shift, -limit, jobs.flag.data[use], None, 0)

    def redirect(self, var: i64) -> None:
        """Tie a variable to the shift instead of the hidden ones that its arcs lead to."""
        network = self.network
        for k in range(3, network.plain.sizes[var], 4):
            self.redirect_arc(network.plain.rows[var][k])
        for k in range(network.with_calendar.sizes[var]):
            self.redirect_arc(network.with_calendar.rows[var][k])

    def redirect_arc(self, arc: i64) -> None:
        region, arcs = self.region, self.network.arcs
        source, target = arcs.source.data[arc], arcs.target.data[arc]
        if target >= self.jobs.values.size or region.in_scope.data[target] or (source ^ target) & 1:
            return
        guard = arcs.guard.data[arc]
        if self.store.is_true(guard):
            guard = self.store.presence.data[source]
        elif guard >= self.jobs.values.size or not region.in_scope.data[guard]:
            return
        if region.ties.marks.data[target >> 1] & HIDDEN:
            # The hidden variable lies between its value and its latest, plus the shift.
            bounds = self.jobs.values if target & 1 else self.latest
            limit = arcs.image(arc ^ 1, bounds.data[target ^ 1])
            if self.store.is_true(self.store.presence.data[target]):
                self.network.lend(source, self.shift ^ (source & 1), limit, guard, None, 0)

    def set_goal(self) -> bool:
        """False if it might not fit in 64 bits."""
        region, store = self.region, self.store
        region.goal, region.value = self.shift, 0
        region.weights.push(self.rate if region.terms.size else 1)
        region.terms.push(self.shift)
        if region.terms.size == 1:
            return True
        terms = list(zip(region.weights.to_list(), region.terms.to_list(), strict=True))
        least = sum([weight * min(0, store.min(var)) for weight, var in terms])
        most = sum([weight * max(1, store.max(var)) for weight, var in terms])
        if most - least > INFINITY >> 1:
            return False
        region.goal = store.new_var(least, most, TRUE)
        region.value = sum([weight * region.value_of(var) for weight, var in terms])
        Linear(self.engine, [*terms, (-1, region.goal)], 0)
        region.unfixed.push(region.goal)
        return True

    def merge(self) -> None:
        """After the region: give the hidden jobs times that put them in order behind it."""
        values, marks = self.jobs.values.data, self.region.ties.marks.data
        for index in range(self.region.ties.count):
            var = 2 * index
            if (
                marks[index] & HIDDEN
                and self.is_time.data[index]
                and not self.region.in_scope.data[var]
            ):
                values[var] = self.region.shifted - self.latest.data[var ^ 1]
                values[var ^ 1] = -values[var]
