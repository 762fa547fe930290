"""Random small models with every solution listed, and plug-ins that enforce any table of tuples."""

from itertools import combinations, product

from cadenza import Brancher, Calendar, Event, Mode, Model, Priority, Propagator, Variable

HORIZON, BREAK = 6, 2


class Scenario:
    """`points` are the solutions, as dicts by variable. The times of an absent task are 0."""

    def __init__(self, rng):
        self.model = m = Model(horizon=HORIZON)
        self.pauses = rng.random() < 0.3
        calendar = Calendar(breaks=[(BREAK, BREAK + 1)]) if self.pauses else None
        machine = m.resource("machine", calendar=calendar)
        tasks, choices = [], []
        for name in "abc"[: rng.choice([0, 1, 2, 2, 3])]:
            lengths = rng.sample([1, 2, 3], rng.choice([1, 1, 2]))
            modes = [Mode(length, uses={machine: 1}, startup=1) for length in lengths]
            task = m.task(name, modes=modes, optional=rng.random() < 0.5, release=rng.randrange(2))
            tasks.append(task)
            choices.append(list(self.placements(task, lengths)))
        for name in "uvwxyz"[: [6, 4, 2, 1][len(tasks)]]:
            low, size = rng.randint(-3, 2), rng.randint(2, 5)
            values = rng.choice([range(low, low + size), rng.sample(range(-3, 5), size), None])
            var = m.bool_var(name) if values is None else m.int_var(values=values, name=name)
            choices.append([{var: value} for value in values or (0, 1)])
        pairs = [pair for pair in combinations(tasks, 2) if rng.random() < 0.7]
        orders = {machine.before(*pair): pair for pair in (rng.sample(p, 2) for p in pairs)}
        makespan = m.makespan() if tasks and rng.random() < 0.5 else None
        self.points = []
        for parts in product(*choices):
            point = {var: value for part in parts for var, value in part.items()}
            spans = sorted((point[t.start], point[t.end]) for t in tasks if point[t.present])
            if all(first[1] <= second[0] for first, second in combinations(spans, 2)):
                for literal, (a, b) in orders.items():
                    point[literal] = int(0 < point[a.end] <= point[b.start])
                if makespan is not None:
                    point[makespan] = max(point[task.end] for task in tasks)
                self.points.append(point)
        self.variables = [var for options in choices for var in options[0]] + list(orders)
        self.variables += [] if makespan is None else [makespan]

    def placements(self, task, lengths):
        if task.optional:
            yield {task.present: 0, task.start: 0, task.end: 0}
        for start, length in product(range(task.release, HORIZON), lengths):
            end = start + length + (self.pauses and start < BREAK < start + length)
            if end <= HORIZON and not (self.pauses and start == BREAK):
                yield {task.present: 1, task.start: start, task.end: end}

    def draw_rule(self, rng, style):
        """A plug-in for a random table over a few variables or negated literals."""
        scope = rng.sample(self.variables, rng.randint(2, 3))
        scope = [~v if hasattr(v, "__invert__") and rng.random() < 0.3 else v for v in scope]
        rows = sorted({row_of(point, scope) for point in self.points})
        share = rng.choice([0.5, 0.7, 0.9])
        return style(scope, {row for row in rows if rng.random() < share}, rng)

    def add_rule(self, rng, style):
        rule = self.draw_rule(rng, style)
        self.model.add(rule)
        self.points = [point for point in self.points if row_of(point, rule.scope) in rule.table]

    def key(self, values):
        """Of a point or a result."""
        return tuple(int(values[var] or 0) for var in self.variables)


def row_of(values, scope):
    return tuple((values[v] or 0) if isinstance(v, Variable) else 1 - values[~v] for v in scope)


class Rule(Propagator):
    """Watches some bounds, and calls a function."""

    def __init__(self, watched, body):
        self.watched, self.body = watched, body

    def attach(self, ctx):
        for var in self.watched:
            ctx.watch(var)

    def propagate(self, ctx):
        return self.body(ctx)


class Script(Brancher):
    """Takes these decisions in turn, then calls a function, and leaves the rest to the solver."""

    def __init__(self, decisions, at_end=lambda ctx: None):
        self.decisions, self.at_end = decisions, at_end

    def attach(self, ctx):
        self.taken = ctx.trailed(0)

    def choose(self, ctx):
        place = self.taken.value
        self.taken.value += 1
        if place == len(self.decisions):
            self.at_end(ctx)
        return self.decisions[place] if place < len(self.decisions) else None


class Table(Propagator):
    def __init__(self, scope, table, rng):
        self.scope, self.table = scope, table
        self.priority = rng.choice(list(Priority))
        self.events = [rng.choice([*Event, Event.BOUNDS, None]) for _ in scope]
        self.explains, self.removes, self.exits = (rng.random() < 0.5 for _ in range(3))

    def attach(self, ctx):
        for var, event in zip(self.scope, self.events, strict=True):
            if event is not None:
                ctx.watch(var, event)


class Checker(Table):
    """Prunes nothing, gives no reasons, and watches at random."""

    def propagate(self, ctx):
        fixed = all(ctx.is_fixed(var) for var in self.scope)
        if fixed and tuple(ctx.min(var) for var in self.scope) not in self.table:
            ctx.fail()


class Filter(Table):
    """Removes unsupported values. Its reasons, if it gives any, are minimal."""

    def propagate(self, ctx):
        if not all([ctx.is_fixed(var) for var in self.scope]):  # noqa: C419
            self.filter(ctx, [(ctx.min(var), ctx.max(var)) for var in self.scope])
        elif tuple(ctx.max(var) for var in self.scope) not in self.table:
            ctx.fail([var == ctx.min(var) for var in self.scope] if self.explains else None)

    def filter(self, ctx, box):
        facts, size = [], 1
        for k, (low, high) in enumerate(box):
            holes = [v for v in range(low, high + 1) if self.is_hole(ctx, self.scope[k], v)]
            facts += [(k, "__ge__", low), (k, "__le__", high), *((k, "__ne__", v) for v in holes)]
            size *= high + 1 - low - len(holes)
        rows = self.rows(facts)
        if not rows:
            ctx.fail(self.because(facts, lambda row: True))
        if self.exits and len(rows) == size:
            ctx.entailed()
        for k, var in enumerate(self.scope):
            left = {row[k] for row in rows}
            low, high = min(left), max(left)
            ctx.set_min(var, low, self.because(facts, lambda row, k=k, v=low: row[k] < v))
            ctx.set_max(var, high, self.because(facts, lambda row, k=k, v=high: row[k] > v))
            for value in sorted(set(range(low, high)) - left) if self.removes else ():
                ctx.remove(var, value, self.because(facts, lambda row, k=k, v=value: row[k] == v))

    def is_hole(self, ctx, var, value):
        return self.removes and not ctx.contains(var, value)

    def rows(self, facts):
        return [row for row in self.table if all(getattr(row[k], op)(v) for k, op, v in facts)]

    def because(self, facts, is_cut):
        if not self.explains:
            return None
        for fact in list(facts):
            fewer = [other for other in facts if other is not fact]
            facts = facts if any(map(is_cut, self.rows(fewer))) else fewer
        return [getattr(self.scope[k], op)(value) for k, op, value in facts]


class Incremental(Filter):
    """Reads only the variable that it is told of, and has the others' bounds in trailed cells."""

    def attach(self, ctx):
        self.box = [ctx.trailed((-9, 9)) for _ in self.scope]
        for var in self.scope:
            ctx.watch(var)

    def propagate(self, ctx):
        for var in self.scope:
            self.on_change(ctx, var)

    def on_change(self, ctx, var):
        for cell, own in zip(self.box, self.scope, strict=True):
            if own is var:
                cell.value = ctx.min(var), ctx.max(var)
        self.filter(ctx, [cell.value for cell in self.box])


class Collector(Table):
    """Judges in on_change alone, from the values that it was told are fixed."""

    def attach(self, ctx):
        self.values = ctx.trailed({})
        for var in self.scope:
            ctx.watch(var, Event.FIXED)
        self.values.value = {k: ctx.min(v) for k, v in enumerate(self.scope) if ctx.is_fixed(v)}

    def propagate(self, ctx):
        values = self.values.value.items()
        if not any(all(row[k] == value for k, value in values) for row in self.table):
            ctx.fail()

    def on_change(self, ctx, var):
        place = [own is var for own in self.scope].index(True)
        self.values.value = {**self.values.value, place: ctx.min(var)}
        self.propagate(ctx)


STYLES = [Checker, Filter, Filter, Incremental, Collector]


class Whimsical(Brancher):
    """Takes every kind of decision, and now and then leaves one to the solver."""

    def __init__(self, variables, rng):
        self.variables, self.rng = variables, rng

    def choose(self, ctx):
        rng, free = self.rng, [var for var in self.variables if not ctx.is_fixed(var)]
        if not free or rng.random() < 0.1:
            return None
        var = rng.choice(free)
        low, high = ctx.min(var), ctx.max(var)
        value = rng.randint(low, high)
        decisions = [var == value, var != value, var <= min(value, high - 1), var > low]
        return rng.choice(decisions + ([var, ~var] if hasattr(var, "__invert__") else []))
