"""A case as both models, and the oracles' view of it."""

from collections import Counter

from cadenza import Variable
from fuzz import harness
from fuzz.models.planted import judged
from fuzz.oracle import reference
from fuzz.oracle.algebra import Form
from fuzz.oracle.brute import Brute, TooMany

MOST_TRIES = 1500  # of brute force
MOST_TASKS = 14  # for CP-SAT, if there is a planted schedule
OPEN_HORIZON = 150  # the oracle's, in a small model that has none


def ask_cpsat(model, horizon):
    """A list of at most one solution, and whether that is proved to be the best."""
    from fuzz.oracle.cpsat import CpSat

    proved, answer = CpSat(model, horizon).solve()
    known = [Brute(model, horizon).judge(*answer)] if answer else []
    assert None not in known, "the oracles disagree: CP-SAT's schedule is no solution"
    return known, proved


def horizon_for(model):
    durations = [mode.duration for task in model.tasks for mode in task.modes]
    fixed = sum(duration for duration in durations if isinstance(duration, int))
    return OPEN_HORIZON + fixed if model.horizon is None else model.horizon


class Judge:
    """`known` has solutions. If `proved`, one is optimal or there is none; if `complete`, all."""

    def __init__(self, source, ours):
        theirs = harness.build(source, reference.NAMES)
        self.source, self.options = source, ours["options"]
        self.model, self.reference = ours["m"], theirs["m"]
        self.is_open, self.horizon = self.reference.horizon is None, horizon_for(self.reference)
        self.brute, self.counts = Brute(self.reference, self.horizon), Counter()
        named = [(ours[name], item) for name, item in theirs.items()]
        self.tasks = {own: task for own, task in named if isinstance(task, reference.Task)}
        self.variables = [
            (own, item if isinstance(item, Form) else Form({}, item))
            for own, item in named
            if isinstance(item, Form) or isinstance(own, Variable)
        ]
        for own, task in self.tasks.items():
            self.variables += [(own.start, task.start), (own.end, task.end)]
            self.variables += [(own.in_mode(k), flag) for k, flag in enumerate(task.chosen)]
            self.variables.append((own.present, task.present))
        self.machines = [
            (own, item)
            for own, item in named
            if isinstance(item, reference.Resource) and is_unary(own)
        ]
        self.known, self.proved, self.complete = [], False, False
        self.ask_oracles(theirs)
        self.counts["feasible"] = int(bool(self.known))

    def ask_oracles(self, names):
        size = len(self.reference.tasks)
        if "planted" in names:
            self.known.append(judged(self.brute, names, names["planted"]))
            assert self.known[0] is not None, "the planted schedule is no solution"
            if size > MOST_TASKS:
                self.counts["planted schedule alone"] = 1
                return
        if not self.is_open and size <= 4 and self.horizon < 10:
            try:
                self.known = self.brute.solutions(MOST_TRIES)
            except TooMany:
                pass
            else:
                self.counts["brute force"] = 1
                self.proved = self.complete = True
                return
        found, self.proved = ask_cpsat(self.reference, self.horizon)
        self.known += found
        self.counts["CP-SAT" if self.proved else "CP-SAT, unproved"] = 1

    def best(self):
        """The costs of the best known solution."""
        return min(map(self.reference.cost, self.known), default=None)

    def solution_of(self, result, model):
        """The result as the oracle's solution; None if it lies too far out to be judged."""
        placed = [result[task.name] for task in self.reference.tasks]
        if self.is_open and max((task.end or 0 for task in placed), default=0) > self.horizon:
            return None
        declared = [int(result[var]) for var in model.variables.values()]
        placements = [(t.mode, t.start, t.end) if t.present else None for t in placed]
        solution = self.brute.judge(declared, placements)
        assert solution is not None, f"a wrong schedule: {declared}, {placements}"
        if self.reference.objectives:
            values = tuple(own.value_or_zero(solution) for own in self.reference.objectives)
            given = result.objective, result.objectives
            assert given == (values[0], values), f"a wrong objective: {given}, not {values}"
        return solution

    def judged(self, result):
        """The same, with a look at the value of each variable."""
        if (solution := self.solution_of(result, self.model)) is not None:
            for own, form in self.variables:
                assert result[own] == form.value(solution), f"a wrong value: {own} is {result[own]}"
        return solution


def is_unary(resource):
    return isinstance(resource.capacity, int) and resource.capacity == 1
