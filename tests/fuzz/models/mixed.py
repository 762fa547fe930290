"""Random models that mix every feature, as Python source.

Each model draws its own few features, since all of them at once leave little that is feasible.
"""

import re
from itertools import permutations, product

from cadenza.model.resources import RULES

FEATURES = (
    "calendars", "steps", "optional", "modes", "durations", "windows", "spans", "setups",
    "stocks", "variables", "lags", "precedences", "linear", "derived", "logic", "only_if",
    "before", "all_different", "plug_ins", "rules", "changeovers", "same_order",
)  # fmt: skip
FAMILY_NAMES = ("'A'", "'B'", "'C'")
OPS = ("<=", "<=", ">=", ">=", "<", ">", "==", "!=", "!=")


def call(function, *arguments, **keywords):
    given = [f"{key}={value}" for key, value in keywords.items() if value not in (None, False)]
    given += [f"{key}=0" for key, value in keywords.items() if value == 0 and value is not False]
    return f"{function}({', '.join([*map(str, arguments), *given])})"


def listing(items):
    return f"[{', '.join(map(str, items))}]"


def without(lines, place):
    """Drops a line, and those that need a name which is gone."""
    gone, kept = set(), lines[:place]
    for number, line in enumerate(lines[place:]):
        if number == 0 or gone.intersection(re.findall(r"\w+", line)):
            gone.update(re.findall(r"^(\w+) = ", line))
        else:
            kept.append(line)
    return kept


def calendar(rng, horizon):
    def breaks(limit, count):
        starts = sorted(rng.sample(range(limit), min(limit, count)))
        return [(start, start + rng.choice((1, 1, 2))) for start in starts]

    if rng.random() < 0.4:
        return call("Calendar", breaks(horizon, rng.randint(1, 1 + horizon // 7)))
    period = rng.randint(3, 8)
    holidays = breaks(horizon, 1) if rng.random() < 0.3 else None
    return call("Calendar", breaks(period, 1 + period // 8), period=period, holidays=holidays)


def family(rng):
    return rng.choice((None, *FAMILY_NAMES, *FAMILY_NAMES))


def changeovers(rng, resource, longest):
    times = (0, 1, 1, 2, longest + 1)
    share, pairs = rng.random(), product(FAMILY_NAMES, repeat=2)
    table = [f"({a}, {b}): {rng.choice(times)}" for a, b in pairs if rng.random() < share]
    initial = rng.choice((None, None, "'unused'", family(rng)))
    given = f"{{{', '.join(table)}}}", rng.choice(times), initial, rng.random() < 0.4
    return call(f"{resource}.changeovers", *given)


def rules(rng):
    share = rng.random()
    return [rule for rule in RULES if rng.random() < share]


class Mixed:
    def __init__(self, rng, tasks, horizon, longest, bounded=True):
        self.rng, self.size, self.horizon, self.longest = rng, tasks, horizon, longest
        self.features = set(rng.sample(FEATURES, rng.randint(2, 11)))
        self.lines = [call("m = Model", *[horizon] * bounded)]
        self.names = 0
        self.calendars, self.tasks, self.optional, self.spans = [], [], [], []
        self.integers, self.flags, self.derived = [], [], []
        self.resources, self.pausing, self.users, self.mode_counts = {}, set(), {}, {}

    def source(self):
        rng = self.rng
        for _ in range(self.some("calendars", 2)):
            self.calendars.append(self.name("c", calendar(rng, self.horizon)))
        for _ in range(rng.choice((1, 1, 2, 2, 3))):
            self.add_resource()
        for _ in range(self.some("variables", 2) if self.size else rng.randint(2, 4)):
            self.add_variable()
        for _ in range(self.size):
            self.add_task()
        if self.tasks:
            self.add_scheduling_rules()
        for _ in range(self.some("derived", 3)):
            self.derived.append(self.name("d", self.function()))
        for _ in range(self.some("logic", 3)):
            self.flags.append(self.name("f", self.connective()))
        self.add_constraints()
        if objective := self.objective():
            self.lines.append(objective)
        return self.lines

    def has(self, feature, chance=1.0):
        return feature in self.features and self.rng.random() < chance

    def some(self, feature, most):
        return self.rng.randint(1, most) if feature in self.features else 0

    def several(self, make, most=3):
        return listing(make() for _ in range(self.rng.randint(1, most)))

    def name(self, prefix, value):
        self.names += 1
        name = f"{prefix}{self.names}"
        self.lines.append(f"{name} = {value.replace('@', repr(name))}")
        return name

    def date(self):
        return self.rng.randint(0, self.horizon)

    def resource_shape(self):
        """The capacity, its largest value, and the keywords."""
        rng = self.rng
        capacity = peak = rng.choice((1, 1, 1, 2, 2, 3, 4))
        if self.has("steps", 0.7):
            capacity = {0: rng.choice((peak, peak, peak - 1))}
            for time in sorted((self.date(), self.date())):
                capacity |= {time: rng.randint(0, peak), time + rng.randint(1, 2): peak}
        clock = rng.choice(self.calendars) if self.calendars and rng.random() < 0.7 else None
        held = bool(self.calendars) and rng.random() < 0.4
        chosen = rules(rng) if self.has("rules") or rng.random() < 0.3 else None
        return capacity, peak, {"calendar": clock, "held_in_breaks": held, "rules": chosen}

    def add_resource(self):
        capacity, peak, keywords = self.resource_shape()
        name = self.name("r", call("m.resource", "@", capacity, **keywords))
        self.resources[name], self.users[name] = peak, {}
        if keywords["calendar"]:
            self.pausing.add(name)

    def is_machine(self, resource):
        return self.resources[resource] == 1

    def add_variable(self):
        rng, low = self.rng, self.rng.randint(-2, 2)
        if rng.random() < 0.3:
            self.flags.append(self.name("b", "m.bool_var()"))
        elif rng.random() < 0.4:
            values = rng.sample(range(-3, 8), rng.randint(1, 4))
            self.integers.append(self.name("x", call("m.int_var", values=values)))
        else:
            high = low + rng.randint(0, 4)
            self.integers.append(self.name("x", call("m.int_var", low, high)))

    def demand(self, resource, peak):
        rng = self.rng
        return rng.randint(1, peak) if rng.random() < 0.96 else rng.choice((0, 0, peak + 1))

    def dose(self):
        return self.rng.randint(0, 2)

    def may_vary(self, uses):
        return not self.pausing.intersection(uses)

    def task_notes(self):
        return {"family": family(self.rng)} if self.has("changeovers") else {}

    def mode(self):
        rng = self.rng
        uses = {
            name: self.demand(name, peak)
            for name, peak in self.resources.items()
            if rng.random() < 0.7
        }
        duration = rng.randint(1, self.longest) if rng.random() < 0.93 else 0
        if self.has("durations", 0.5) and self.may_vary(uses):
            low = rng.randint(0, self.longest - 1)
            duration = self.name("x", call("m.int_var", low, low + rng.randint(1, 2)))
            self.integers.append(duration)
        startup = rng.choice((1, 1, 2, 3)) if self.calendars and rng.random() < 0.7 else None
        demands = f"{{{', '.join(f'{name}: {amount}' for name, amount in uses.items())}}}"
        return uses, {"duration": duration, "uses": demands, "startup": startup}

    def add_task(self):
        rng = self.rng
        modes = [self.mode() for _ in range(rng.choice((2, 2, 3)) if self.has("modes", 0.6) else 1)]
        keywords = modes[0][1]
        if len(modes) > 1:
            keywords = {"modes": listing(call("Mode", **given) for _, given in modes)}
        if self.has("windows", 0.5):
            keywords["release"] = self.date() // 2
        if self.has("windows", 0.4):
            keywords["deadline"] = self.horizon - self.date() // 2
        keywords |= self.task_notes()
        optional = self.has("optional", 0.6)
        name = self.name("t", call("m.task", "@", **keywords, optional=optional))
        self.tasks.append(name)
        self.optional += [name] * optional
        self.mode_counts[name] = len(modes)
        for uses, _ in modes:
            for resource in uses:
                self.users[resource][name] = None

    def add_scheduling_rules(self):
        rng = self.rng
        if self.has("spans", 0.6) and len(self.optional) > 1:
            a, b, *rest = rng.sample(self.optional, min(len(self.optional), rng.randint(2, 4)))
            processes = listing(map(listing, [[a, *rest[:1]], [b], *[rest[1:]] * (len(rest) > 1)]))
            optional = rng.random() < 0.3
            self.spans.append(
                self.name("s", call("m.alternative", "@", processes, optional=optional))
            )
        for _ in range(self.some("spans", 2)):
            self.spans.append(self.name("s", call("m.span", "@", self.several(self.task))))
        for resource, users in self.users.items():
            pairs = list(permutations(users, 2)) if self.is_machine(resource) else []
            if self.has("setups", 0.8):
                for a, b in rng.sample(pairs, rng.randint(0, len(pairs))):
                    time = rng.choice((0, 1, 1, 2, self.longest + 1))
                    self.lines.append(call(f"{resource}.setup_time", a, b, time))
            if self.is_machine(resource) and self.has("changeovers", 0.9):
                self.lines.append(changeovers(rng, resource, self.longest))
            for a, b in rng.sample(pairs, min(len(pairs), self.some("before", 3))):
                self.flags.append(self.name("f", call(f"{resource}.before", a, b)))
                if rng.random() < 0.4:
                    self.post("m.add", rng.choice(("", "~")) + self.flags[-1])
        for _ in range(self.some("same_order", 2)):
            pool = rng.sample(self.tasks + self.spans, len(self.tasks + self.spans))
            width = rng.randint(1, max(1, len(pool) // 2))
            rows = [pool[k : k + width] for k in range(0, len(pool) - width + 1, width)]
            self.lines.append(call("m.same_order", listing(map(listing, rows[:4]))))
        if self.has("stocks"):
            limits = rng.randint(0, 4), rng.choice((-2, -1, 0, 0, 1)), rng.choice((None, 3, 4, 6))
            stock = self.name("k", call("m.reservoir", "@", *limits))
            for _ in range(rng.randint(1, self.size + 1)):
                verb, at = (
                    rng.choice(("produce", "consume")),
                    rng.choice((None, "'start'", "'end'")),
                )
                self.lines.append(call(f"{stock}.{verb}", self.task(), self.dose(), at=at))
        for _ in range(self.some("precedences", self.size)):
            a, b = self.two_tasks()
            self.post("m.add", f"{a}.end + {rng.choice((0, 0, 0, 1, 2, -1))} <= {b}.start")
        for _ in range(self.some("lags", self.size)):
            low = rng.randint(-self.longest, self.longest)
            high = low + rng.randint(0, 1 + self.horizon // 3)
            low, high = rng.choice(((low, None), (None, high), (low, high)))
            clock = rng.choice([None, *self.calendars, *self.calendars])
            self.post("m.lag", *self.two_tasks(), at_least=low, at_most=high, calendar=clock)

    def task(self):
        return self.rng.choice(self.tasks + self.spans)

    def two_tasks(self):
        """Mostly in the order of their making, so that not too many models have a cycle."""
        pool = self.tasks + self.spans * (self.rng.random() < 0.5)
        if len(pool) < 2 or self.rng.random() < 0.05:
            return self.task(), self.task()
        return sorted(self.rng.sample(pool, 2), key=pool.index)

    def post(self, function, *arguments, **keywords):
        only_if = self.several(self.condition, 2) if self.has("only_if", 0.6) else None
        self.lines.append(call(function, *arguments, **keywords, only_if=only_if))

    def variable(self):
        times = [f"{task}.{end}" for task in self.tasks + self.spans for end in ("start", "end")]
        pools = [times, times, self.integers, self.derived, self.flags, ["m.makespan()"]]
        pools = [pool for pool in pools[: 5 + (self.rng.random() < 0.3)] if pool]
        return self.rng.choice(self.rng.choice(pools))

    def term(self):
        factor = self.rng.choice(("", "", "", "", "-", "-", "2 * ", "-2 * ", "3 * "))
        return factor + self.variable()

    def expression(self):
        terms = [self.term() for _ in range(self.rng.choice((1, 1, 1, 2, 2, 3)))]
        return " + ".join(terms + [str(self.rng.randint(-3, 3))] * (self.rng.random() < 0.4))

    def item(self):
        return self.rng.randint(-1, 5) if self.rng.random() < 0.15 else self.expression()

    def comparison(self):
        op, slack = self.rng.choice(OPS), self.date() // 2
        right = self.date() if self.rng.random() < 0.4 else self.term()
        return f"{self.expression()} {op} {right}" + {"<=": f" + {slack}", ">=": f" - {slack}"}.get(
            op, ""
        )

    def condition(self):
        rng, literals = self.rng, self.flags + [f"{t}.present" for t in self.optional + self.spans]
        literals += [
            f"{t}.in_mode({rng.randrange(n)})" for t, n in self.mode_counts.items() if n > 1
        ]
        if not literals or rng.random() < 0.3:
            return self.comparison()
        return rng.choice(("", "", "~")) + rng.choice(literals)

    def function(self):
        kind = self.rng.choice(("max", "min", "element", "tardiness", "earliness"))
        if kind == "element":
            items = listing(self.item() for _ in range(self.rng.randint(2, 5)))
            return call("m.element", items, self.variable())
        if kind in ("max", "min") or not self.tasks:
            return call(self.rng.choice(("m.max", "m.min")), self.several(self.item))
        return call(f"m.{kind}", self.task(), self.rng.choice((self.date(), self.variable())))

    def connective(self):
        kind = self.rng.choice(("holds", "all_of", "any_of"))
        given = self.comparison() if kind == "holds" else self.several(self.condition)
        return call(f"m.{kind}", given)

    def add_constraints(self):
        rng = self.rng
        for _ in range(self.some("linear", 2) or int(not self.tasks)):
            self.post("m.add", self.comparison())
        if self.has("all_different"):
            self.post("m.all_different", self.several(rng.choice((self.item, self.variable)), 5))
        if self.has("logic"):
            kind = rng.choice(("add", "implies", "exactly_one", "at_most_one"))
            given = {"add": [self.condition()], "implies": [self.condition(), self.condition()]}
            most = rng.choice((3, 3, 10))
            self.post(f"m.{kind}", *given.get(kind, [self.several(self.condition, most)]))
        sure = [f"{t}.{e}" for t in self.tasks if t not in self.optional for e in ("start", "end")]
        sure += self.integers + self.derived
        for _ in range(self.some("plug_ins", 2) if len(sure) > 1 else 0):
            kind = rng.choice(("Twice", "Differ", "SumIsNot"))
            last = self.date() if kind == "SumIsNot" else rng.random() < 0.5
            self.lines.append(call("m.add", call(kind, *rng.sample(sure, 2), last)))

    def objective(self):
        rng = self.rng
        if rng.random() < 0.08:
            return None
        if rng.random() < 0.2 or not self.tasks:
            return call(rng.choice(("m.minimize", "m.maximize")), self.expression())
        parts = ["m.makespan()"] * (rng.random() < 0.6)
        for kind in rng.sample(("tardiness", "earliness", "is_late", "end"), rng.randint(0, 2)):
            for task in rng.sample(self.tasks, rng.randint(1, min(4, self.size))):
                part = f"{task}.end" if kind == "end" else call(f"m.{kind}", task, self.date())
                parts.append(f"{rng.randint(1, 3)} * {part}")
        for task, count in self.mode_counts.items():
            if count > 1 and rng.random() < 0.4:
                parts.append(call(f"{task}.by_mode", [rng.randint(0, 4) for _ in range(count)]))
        parts += [f"-{rng.randint(1, self.horizon)} * {task}.present" for task in self.optional]
        total = " + ".join(parts or ["m.makespan()"])
        return f"m.minimize({total})" if rng.random() < 0.8 else f"m.maximize(-({total}))"
