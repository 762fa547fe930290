"""A unary resource at the level of the engine, and its rules stated naively over all subsets."""

from itertools import combinations, permutations

from cadenza.constraints.activity import Activity
from cadenza.constraints.temporal.network import TemporalNetwork
from cadenza.constraints.unary import post_unary_rules
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import FALSE, TRUE, literal_of

# How a task is modelled.
MANDATORY = "mandatory"
OPTIONAL = "optional"  # its start is an optional variable
BORROWED = "borrowed"  # it is optional, but its start exists either way, like that of a mode


class Machine:
    """Tasks are (est, lct, duration), or (est, lct, duration, kind)."""

    def __init__(self, tasks):
        self.engine = Engine()
        self.store = self.engine.store
        self.activities, self.variables, self.exclusive = [], [], []
        self.order = self.graph = self.table = None  # with a `WorkingTable`, spans are working time
        for task in tasks:
            self.add(*task)

    def new_var(self, *arguments):
        self.variables.append(self.store.new_var(*arguments))
        return self.variables[-1]

    def add(self, est, lct, duration, kind=MANDATORY):
        presence = TRUE if kind == MANDATORY else self.new_var(0, 1)
        start = self.new_var(est, lct - duration, presence if kind == OPTIONAL else TRUE)
        self.activities.append(Activity(start, duration, presence))

    def add_modes(self, est, lst, durations):
        """Two activities on one start, exactly one of which is present."""
        start, choice = self.new_var(est, lst), self.new_var(0, 1)
        self.activities += [Activity(start, p, choice ^ k) for k, p in enumerate(durations)]

    def make_order(self):
        self.order = [[FALSE] * len(self.activities) for _ in self.activities]
        for (i, a), (j, b) in combinations(enumerate(self.activities), 2):
            if a.start != b.start:
                self.order[i][j] = self.store.new_var(0, 1)
                mandatory = a.presence == b.presence == TRUE
                self.order[j][i] = self.order[i][j] ^ 1 if mandatory else self.store.new_var(0, 1)

    def post(self, rules, adaptive=False, edges=True):
        if self.order is not None:
            network = TemporalNetwork(self.engine)
            for (i, a), (j, b) in permutations(enumerate(self.activities), 2):
                flag = self.order[i][j]
                if edges and flag != FALSE:
                    network.add_edge(a.start, b.start, a.duration, flag)
                self.clause(flag ^ 1, a.presence)
                self.clause(flag ^ 1, b.presence)
                self.clause(a.presence ^ 1, b.presence ^ 1, flag, self.order[j][i])
        clock = self.table and self.table.calendar
        self.graph = post_unary_rules(
            self.engine, self.activities, rules, self.order, adaptive, clock
        )
        return self

    def clause(self, *flags):
        self.engine.add_clause(map(literal_of, flags))

    def is_true(self, flag):
        return self.store.min(flag) >= literal_of(flag)[1]

    def require(self, flag):
        return self.engine.assume(*literal_of(flag))

    def add_arc(self, a, b):
        return self.require(self.order[b][a] ^ 1)

    def windows(self):
        """At the fixpoint: each (est, lct), or None if absent. None in all if it fails."""
        if not self.engine.propagate():
            return None
        return [
            None
            if self.is_true(a.presence ^ 1)
            else (self.store.min(a.start), self.store.max(a.start) + a.duration)
            for a in self.activities
        ]

    # For an Audit.

    def spans(self, values):
        worked = self.table.worked if self.table else int
        return {
            i: (worked(values[a.start]), worked(values[a.start]) + a.duration)
            for i, a in enumerate(self.activities)
            if values[a.presence & ~1] != a.presence & 1
        }

    def accepts(self, values):
        spans = self.spans(values).values()
        return all(a[1] <= b[0] or b[1] <= a[0] for a, b in combinations(spans, 2))

    def derive(self, values):
        spans = self.spans(values)
        return {
            flag: int(i in spans and j in spans and spans[i][1] <= spans[j][0])
            for i, row in enumerate(self.order or ())
            for j, flag in enumerate(row)
            if not flag & 1
        }


def random_tasks(rng, count, kinds, horizon, longest=4, slack=8):
    tasks = []
    for _ in range(count):
        duration, est = rng.randint(1, longest), rng.randint(0, horizon)
        tasks.append((est, est + duration + rng.randint(0, slack), duration, rng.choice(kinds)))
    return tasks


def subsets(items):
    return [part for size in range(1, len(items) + 1) for part in combinations(items, size)]


def ect(tasks):
    ends = (min(t[0] for t in part) + sum(t[2] for t in part) for part in subsets(tasks))
    return max(ends, default=float("-inf"))


def naive_est(rule, task, others, known):
    """The earliest start that a rule gives a task. `others` are present, and `known` precede it."""
    est, _, duration = task
    if rule in ("detectable_precedences", "precedence_energy", "precedence_graph"):
        return ect([t for k, t in others.items() if k in known or est + duration > t[1] - t[2]])
    best = est
    for part in subsets(list(others.values())):
        first, last = min(t[0] for t in part), max(t[1] for t in part)
        total = sum(t[2] for t in part)
        if rule == "overload" and min(first, est) + total + duration > max(last, task[1]):
            return float("inf")
        if rule == "edge_finding" and min(first, est) + total + duration > last:
            best = max(best, ect(part))
        if rule == "not_first_not_last" and last - total < est + duration:
            best = max(best, min(t[0] + t[2] for t in part))
    return best


def naive_windows(tasks, rules, arcs=()):
    """What `Machine.windows` must give. `arcs` are closed pairs (before, after)."""
    kinds = [task[3] for task in tasks]
    living = {i: task[:3] for i, task in enumerate(tasks)}
    while True:
        before = dict(living)
        for _ in range(2):
            for i, rule in [(i, rule) for i in living for rule in rules]:
                if i not in living:
                    continue
                est, lct, duration = living[i]
                others = {k: t for k, t in living.items() if k != i and kinds[k] == MANDATORY}
                known = {a for a, b in arcs if b == i}
                est = max(est, naive_est(rule, living[i], others, known))
                if est + duration > lct:
                    if kinds[i] == MANDATORY:
                        return None
                    del living[i]
                elif kinds[i] != BORROWED:
                    living[i] = est, lct, duration
            living = {i: (-lct, -est, duration) for i, (est, lct, duration) in living.items()}
            arcs = {(b, a) for a, b in arcs}
        if living == before:
            return [living[i][:2] if i in living else None for i in range(len(tasks))]
