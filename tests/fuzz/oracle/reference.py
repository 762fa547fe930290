"""A second `Model`, which only records what it is told. It shares no code with Cadenza."""

from itertools import pairwise

from fuzz.oracle.algebra import Form, Node, Test, form_of
from fuzz.oracle.parts import Calendar, Mode, Reservoir, Resource, State, Task


class Model:
    """A rule is (test, only_if). Nodes come after the nodes that they mention."""

    def __init__(self, horizon=None):
        self.horizon, self.now = horizon, 0
        self.tasks, self.spans, self.resources, self.reservoirs = [], [], [], []
        self.declared, self.nodes, self.rules, self.same_orders = [], [], [], []
        self.states, self.objectives, self.sign = [], [], 1

    def resource(
        self, name, capacity=1, calendar=None, held_in_breaks=False, rules=None, batch=False
    ):
        self.resources.append(Resource(self, name, capacity, calendar, held_in_breaks, batch))
        return self.resources[-1]

    def reservoir(self, name, initial=0, minimum=0, maximum=None):
        self.reservoirs.append(Reservoir(name, initial, minimum, maximum))
        return self.reservoirs[-1]

    def state(self, name, changeovers=None, default=0):
        self.states.append(State(name, changeovers or {}, default))
        return self.states[-1]

    def task(self, name, duration=None, uses=None, startup=None, modes=None, **given):
        modes = modes or [Mode(duration, uses, startup)]
        modes = [Mode(own.duration, own.uses, own.startup, given.get("calendar")) for own in modes]
        self.tasks.append(Task(self, name, modes, **given))
        if self.now:
            self.add(self.tasks[-1].start >= self.now)
        return self.tasks[-1]

    def span(self, name, tasks):
        self.spans.append(Task(self, name, [None], members=tasks))
        return self.spans[-1]

    def freeze(self, result, until):
        """Here a result is a dict of (mode, start, end) by name."""
        self.now = max(self.now, until)
        for task in self.tasks:
            mode, start, end = result.get(task.name, (0, until, None))
            if start >= until:
                self.add(task.start >= until)
                continue
            for rule in task.chosen[mode], task.start == start, task.end == end:
                self.add(rule)

    def alternative(self, name, processes, optional=False):
        for head, *rest in processes:
            for task in rest:
                self.add(task.present == head.present)
        (self.at_most_one if optional else self.exactly_one)([p[0].present for p in processes])
        return self.span(name, [task for process in processes for task in process])

    def int_var(self, low=None, high=None, values=None):
        self.declared.append(Node("declared", *sorted(set(values or range(low, high + 1)))))
        return Form({self.declared[-1]: 1})

    def bool_var(self):
        return self.int_var(0, 1)

    def derived(self, kind, *arguments):
        self.nodes.append(Node(kind, *arguments))
        return Form({self.nodes[-1]: 1})

    def makespan(self):
        return self.derived("makespan")

    def max(self, items):
        return self.derived("max", *map(form_of, items))

    def min(self, items):
        return -self.max([-item for item in items])

    def element(self, items, index):
        return self.derived("element", form_of(index), *map(form_of, items))

    def abs(self, item):
        return self.max([item, -item])

    def product(self, left, right):
        return self.derived("product", form_of(left), form_of(right))

    def step(self, item, steps):
        rises = pairwise([(None, 0), *sorted(steps.items())])
        return sum((new - old) * self.holds(form_of(item) >= at) for (_, old), (at, new) in rises)

    def piecewise(self, item, points):
        """The first line, and a hinge at each bend."""
        item, (x, y) = form_of(item), points[0]
        slopes = [(y2 - y1) // (x2 - x1) for (x1, y1), (x2, y2) in pairwise(points)]
        total = self.max([y + slopes[0] * (item - x)])
        if not slopes[0]:
            total = y * self.any_of([item >= 0, item < 0])
        for (x, _), (old, new) in zip(points[1:], pairwise(slopes), strict=False):
            total += (new - old) * self.max([item - x, 0])
        return total

    def tariff(self, task, steps):
        def price(time):
            return steps.get(max((key for key in steps if key <= time), default=None), 0)

        return self.derived("tariff", task, price)

    def holds(self, condition):
        return self.derived("holds", condition) if isinstance(condition, Test) else condition

    def all_of(self, conditions):
        conditions = list(conditions)
        return self.holds(form_of(sum(map(self.holds, conditions))) == len(conditions))

    def any_of(self, conditions):
        return self.holds(form_of(sum(map(self.holds, conditions))) >= 1)

    def tardiness(self, task, due):
        return self.max([task.end - due, 0])

    def total_tardiness(self):
        dated = [task for task in self.tasks if task.due is not None]
        return form_of(sum(task.weight * self.tardiness(task, task.due) for task in dated))

    def earliness(self, task, due):
        return self.max([due - task.end, 0])

    def is_late(self, task, due):
        return self.holds(task.end > due)

    def add(self, condition, only_if=()):
        test = condition if isinstance(condition, Test) else condition == 1
        self.rules.append((test, [*map(self.holds, only_if)]))

    def lag(self, first, second, at_least=None, at_most=None, calendar=None, only_if=()):
        def clock(task):
            return self.derived("worked", task.start, calendar) if calendar else task.start

        gap, when = clock(second) - clock(first), [first.present, second.present, *only_if]
        if at_least is not None:
            self.add(gap >= at_least, when)
        if at_most is not None:
            self.add(gap <= at_most, when)

    def all_different(self, items, only_if=()):
        forms = [*map(form_of, items)]
        for place, form in enumerate(forms):
            for other in forms[:place]:
                mentioned = [node.task.present for node in form.terms | other.terms if node.task]
                self.add(form != other, [*mentioned, *only_if])

    def allowed(self, items, rows, only_if=()):
        forms = [*map(form_of, items)]
        mentioned = [node.task.present for form in forms for node in form.terms if node.task]
        matches = [self.all_of(a == b for a, b in zip(forms, row, strict=True)) for row in rows]
        self.add(self.any_of(matches), [*mentioned, *only_if])

    def same_order(self, rows):
        self.same_orders.append(rows)

    def exactly_one(self, conditions, only_if=()):
        self.add(form_of(sum(map(self.holds, conditions))) == 1, only_if)

    def at_most_one(self, conditions, only_if=()):
        self.add(form_of(sum(map(self.holds, conditions))) <= 1, only_if)

    def implies(self, condition, consequence, only_if=()):
        self.add(self.holds(condition) <= self.holds(consequence), only_if)

    def minimize(self, *objectives):
        self.objectives, self.sign = [*map(form_of, objectives)], 1

    def maximize(self, *objectives):
        self.objectives, self.sign = [*map(form_of, objectives)], -1

    def cost(self, solution):
        """What is to be least, as a tuple that is (0,) without an objective."""
        return tuple(self.sign * own.value_or_zero(solution) for own in self.objectives) or (0,)


# What the names in a case stand for. A plug-in is the comparison that it enforces.
NAMES = {
    "Model": Model,
    "Mode": Mode,
    "Calendar": Calendar,
    "Twice": lambda x, y, reasons=False: y >= 2 * x,
    "Follows": lambda x, gap, y, reasons=False: x + gap <= y,
    "Differ": lambda x, y, reasons=False: x != y,
    "SumIsNot": lambda x, y, total: x + y != total,
    "Waits": lambda a, gap, b, reasons=False: a.end + gap <= b.start,
    "NotBefore": lambda r, a, b: r.before(a, b) <= 0,
    "OnlyIfBefore": lambda r, a, b, c, d, reasons=False: r.before(a, b) <= r.before(c, d),
    "earlier_plan": dict,
}
