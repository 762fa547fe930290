"""A reference model for CP-SAT, the oracle of cases that are too large for brute force."""

from itertools import accumulate, permutations

from ortools.sat.python import cp_model

from fuzz.oracle.algebra import COMPARE, choices
from fuzz.oracle.cpsat_resources import Resources, User

PARAMETERS = {  # on models this small, most of its presolve costs more than it saves
    "num_workers": 1,
    "max_deterministic_time": 2.0,
    "linearization_level": 0,
    "symmetry_level": 0,
    "cp_model_probing_level": 0,
    "max_presolve_iterations": 1,
    "cp_model_use_sat_presolve": False,
    "use_sat_inprocessing": False,
    "find_big_linear_overlap": False,
    "presolve_inclusion_work_limit": 0,
    "merge_no_overlap_work_limit": 0,
    "merge_at_most_one_work_limit": 0,
}


class CpSat(Resources):
    """The times of an absent task are 0."""

    def __init__(self, model, horizon):
        super().__init__(model, horizon)
        for task in [*model.tasks, *model.spans]:
            self.add_task(task)
        for node in model.nodes:
            self.vars[node] = self.derive(node)
        for test, only_if in model.rules:
            when = [self.flag(self.total(flag) == 1) for flag in only_if] + self.there(test.form)
            self.cp.add(COMPARE[test.op](self.total(test.form), 0)).only_enforce_if(when)
        for resource in model.resources:
            self.add_capacity(resource)
            if resource.batch:
                self.add_batches(resource)
            if resource.has_setups:
                self.add_setups(resource)
        for state in model.states:
            self.add_state(state)
        for reservoir in model.reservoirs:
            self.add_reservoir(reservoir)
        for rows in model.same_orders:
            self.add_same_order(rows)

    def solve(self):
        """Whether the answer is proved, and the declared values and placements, if any."""
        solver, answer = cp_model.CpSolver(), None
        for name, value in PARAMETERS.items():
            setattr(solver.parameters, name, value)
        for objective in self.model.objectives or [0]:
            cost = self.model.sign * self.total(objective)
            self.cp.minimize(cost)
            status = solver.solve(self.cp)
            assert status != cp_model.MODEL_INVALID, self.cp.validate()
            if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
                answer = self.answer(solver)
            if status != cp_model.OPTIMAL:
                return status == cp_model.INFEASIBLE and answer is None, answer
            self.cp.add(cost <= solver.value(cost))
        return True, answer

    def answer(self, solver):
        placements = []
        for task in self.model.tasks:
            start, end, _, *chosen = (solver.value(self.vars[node]) for node in task.nodes)
            placements.append((chosen.index(1), start, end) if 1 in chosen else None)
        return [solver.value(self.vars[node]) for node in self.model.declared], placements

    def add_task(self, task):
        cp, known = self.cp, self.vars
        start = known[task.start.node] = cp.new_int_var(0, self.horizon, "")
        end = known[task.end.node] = cp.new_int_var(0, self.horizon, "")
        for form in {task.present, *task.chosen}:
            known[form.node] = cp.new_bool_var("")
        present, chosen = known[task.present.node], [known[form.node] for form in task.chosen]
        if task.members:
            flags = [known[member.present.node] for member in task.members]
            cp.add_max_equality(present, flags)
            starts = [-known[member.start.node] for member in task.members]
            cp.add(start == -self.largest([*zip(starts, flags, strict=True)]))
            cp.add_max_equality(end, [known[member.end.node] for member in task.members])
            return
        cp.add(sum(chosen) == present)
        cp.add(present >= int(not task.optional))
        cp.add(start + end == 0).only_enforce_if(~present)
        cp.add(start >= task.release).only_enforce_if(present)
        cp.add(end <= task.latest(self.horizon))
        for mode, flag in zip(task.modes, chosen, strict=True):
            size = self.elapsed(mode, start, flag) if mode.calendars else self.total(mode.duration)
            interval = cp.new_optional_interval_var(start, size, end, flag, "")
            for resource, amount in mode.uses.items():
                self.users[resource].append(User(task, mode, flag, interval, amount))

    def elapsed(self, mode, start, flag):
        size = self.cp.new_int_var(0, self.horizon, "")
        for duration in choices(mode.duration):
            runs = [mode.periods(time, duration, self.horizon) for time in range(self.horizon + 1)]
            lengths = [run[-1] + 1 - run[0] if run else 0 for run in runs]
            when = [flag, self.flag(self.total(mode.duration) == duration)]
            self.cp.add(size == self.look_up(lengths, start)).only_enforce_if(when)
            self.cp.add(size >= duration).only_enforce_if(when)
        return size

    def derive(self, node):
        match node.kind, node.arguments:
            case "makespan", _:
                ends, result = [self.total(task.end) for task in self.model.tasks], self.integer()
                self.cp.add_max_equality(result, [0, *ends])
                return result
            case "max", items:
                return self.largest([(self.total(i), self.both(self.there(i))) for i in items])
            case "element", (index, *items):
                result = self.integer()
                self.cp.add_linear_constraint(self.total(index), 0, len(items) - 1)
                for place, item in enumerate(items):
                    picked = self.flag(self.total(index) == place)
                    self.cp.add(result == self.total(item)).only_enforce_if(picked)
                return result
            case "product", factors:
                own = [self.if_all(self.there(form), self.total(form)) for form in factors]
                result = self.integer()
                self.cp.add_multiplication_equality(result, own)
                return result
            case "holds", (test,):
                true = self.flag(COMPARE[test.op](self.total(test.form), 0))
                return self.both([true, *self.there(test.form)])
            case "before", (resource, a, b):
                ordered = self.flag(self.total(a.end - b.start) <= 0)
                return self.both([ordered, self.on(resource, a), self.on(resource, b)])
            case "neighbours", (resource, a, b):
                return self.arcs(resource).get((a, b), 0)
            case "tour", (resource, cost):
                return sum(cost(a, b) * arc for (a, b), arc in self.arcs(resource).items() if b)
            case "load", (resource, time):
                return self.load(resource, time)
            case "peak", (resource,):
                return self.peak(resource)
            case "tariff", (task, price):
                return self.tariff(task, price)
            case "worked", (time, calendar):
                return self.worked(time, calendar)
        raise AssertionError(node.kind)

    def tariff(self, task, price):
        total = 0
        for mode, flag in zip(task.modes, task.chosen, strict=True):
            prices = [price(t) * (mode is None or mode.works(t)) for t in range(self.horizon)]
            table = [0, *accumulate(prices)]
            until, since = (self.look_up(table, self.total(t)) for t in (task.end, task.start))
            total += self.if_all([self.vars[flag.node]], until - since)
        return total

    def add_same_order(self, rows):
        ranks = [self.cp.new_int_var(0, len(rows), "") for _ in rows]
        self.cp.add_all_different(ranks)
        for (rank, first), (other, second) in permutations(zip(ranks, rows, strict=True), 2):
            earlier = self.flag(rank < other)
            for a, b in zip(first, second, strict=True):
                gap = b.start - a.end
                self.cp.add(self.total(gap) >= 0).only_enforce_if([earlier, *self.there(gap)])
