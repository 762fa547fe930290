"""Random models of a whole plant: what `Mixed` draws, with sequences, batches, states, amounts that
the solver picks, costs that are not linear, ranked objectives and a frozen past."""

from itertools import permutations

from fuzz.models.mixed import FAMILY_NAMES, FEATURES, Mixed, calendar, call, changeovers, listing

OWN_FEATURES = (
    "sequences", "totals", "batches", "states", "amounts", "capacities", "doses", "peaks",
    "at_least", "own_calendars", "elastic", "curves", "products", "tables", "tariffs", "ranks",
    "freeze", "graph_plug_ins", "dues",
)  # fmt: skip
NEEDS = {  # without which a feature would seldom show
    "doses": ("stocks",),
    "own_calendars": ("calendars",),
    "elastic": ("calendars", "durations"),
}
USUAL = "calendars", "optional", "modes", "changeovers", "durations"
VALUES = "'hot'", "'cold'", 7


def table(pairs):
    return f"{{{', '.join(f'{key}: {value}' for key, value in pairs)}}}"


class Plant(Mixed):
    def __init__(self, rng, tasks, horizon, longest, bounded=True):
        super().__init__(rng, tasks, horizon, longest, bounded)
        own = rng.sample(OWN_FEATURES, rng.choice((1, 2, 2, 3, 3, 4, 5, 7)))
        self.features = {*own, *rng.sample(FEATURES, rng.randint(0, 5))}
        self.features |= {need for feature in own for need in NEEDS.get(feature, ())}
        self.features |= {feature for feature in USUAL if rng.random() < 0.25}
        self.batches, self.varying, self.held = set(), set(), set()
        self.amounts, self.costs, self.first_durations, self.may_pause = [], [], {}, False
        self.families = rng.choice((FAMILY_NAMES[:1], FAMILY_NAMES[:2], (None, *FAMILY_NAMES * 2)))

    # Resources and tasks.

    def resource_shape(self):
        rng, name = self.rng, f"r{self.names + 1}"
        capacity, peak, keywords = super().resource_shape()
        ordered = self.features & {"sequences", "totals", "graph_plug_ins"}
        if self.has("batches", 0.8):
            keywords["batch"] = True
            if rng.random() < 0.8:
                capacity = peak = rng.randint(2, 5)
        elif ordered and not self.resources and peak > 1:
            capacity = peak = 1
        if self.has("capacities", 0.7) and (self.resources or not ordered):
            capacity, name = self.amount(peak, peak), f"r{self.names + 1}"
            self.costs.append(capacity)
            self.varying.add(name)
        elif self.has("amounts", 0.8) and (self.resources or not ordered):
            self.varying.add(name)
        self.batches |= {name} if "batch" in keywords else set()
        self.held |= {name} if keywords["held_in_breaks"] else set()
        return capacity, peak, keywords

    def amount(self, least_high, most):
        """A new variable, or now and then one that is shared."""
        rng = self.rng
        if self.amounts and rng.random() < 0.2 and least_high < most:
            return rng.choice(self.amounts)
        high = rng.randint(least_high, most)
        low = max(0, high - rng.choice((0, 1, 1, 1, 2, 2, 3)))
        limits = f"values={[low, high]}" if rng.random() < 0.15 else f"{low}, {high}"
        self.amounts.append(self.name("x", f"m.int_var({limits})"))
        self.integers.append(self.amounts[-1])
        return self.amounts[-1]

    def demand(self, resource, peak):
        if resource in self.varying and self.has("amounts", 0.5):
            amount = self.amount(1, peak + (self.rng.random() < 0.2))
            self.costs += [f"-{amount}"] * (self.rng.random() < 0.6)
            return amount
        if resource in self.batches and self.rng.random() < 0.7:
            return self.rng.randint(1, (peak + 1) // 2)
        return super().demand(resource, peak)

    def dose(self):
        if not self.has("doses", 0.6):
            return super().dose()
        amount = self.amount(0, 3)
        self.costs += [self.rng.choice(("", "-", "-")) + amount] * (self.rng.random() < 0.6)
        return amount

    def may_vary(self, uses):
        return "elastic" in self.features or super().may_vary(uses)

    def mode(self):
        uses, given = super().mode()
        if isinstance(given["duration"], str):
            self.costs += [f"-{given['duration']}"] * (self.rng.random() < 0.3)
        elif self.batches.intersection(uses) and self.rng.random() < 0.6:
            given["duration"] = self.longest
        self.may_pause |= given["startup"] is not None
        self.first_durations.setdefault(len(self.tasks), given["duration"])
        return uses, given

    def task_notes(self):
        rng, notes = self.rng, super().task_notes()
        if self.features & {"batches", "totals"} and rng.random() < 0.8:
            notes["family"] = rng.choice(self.families)
        if self.has("own_calendars", 0.5):
            notes["calendar"] = rng.choice([*self.calendars, calendar(rng, self.horizon)])
        if self.has("dues", 0.8):
            notes |= {"due": self.date() - 1, "weight": rng.choice((None, 0, 2, 3))}
        return notes

    def is_machine(self, resource):
        return super().is_machine(resource) and resource not in self.varying

    def add_task(self):
        """Totals, peaks and a frozen past also cover the tasks that are made after them."""
        if len(self.tasks) == self.size - 1 and self.rng.random() < 0.15:
            self.add_measures()
            if self.has("freeze"):
                self.add_freeze()
        super().add_task()

    # Rules.

    def add_scheduling_rules(self):
        rng = self.rng
        super().add_scheduling_rules()
        for resource, users in self.users.items():
            is_batched = resource in self.batches and resource not in self.varying
            if is_batched and self.features & {"changeovers", "totals"} and rng.random() < 0.7:
                self.lines.append(changeovers(rng, resource, self.longest))
            if self.is_machine(resource) and users:
                self.add_order(resource, list(users))
            for _ in range(self.some("at_least", 2) * (rng.random() < 0.7) * bool(users)):
                start, least = self.date(), rng.choice((1, 1, 1, 1, 1, 2, 2, 0))
                end = min(start + rng.randint(0, self.longest * len(users)), self.horizon + 1)
                least, start = min(least, self.resources[resource]), rng.choice((start, end - 1))
                self.lines.append(call(f"{resource}.at_least", least, max(0, start), end))
            if self.has("amounts", 0.3) or rng.random() < 0.05:
                self.add_flag(call(f"{rng.choice(self.tasks)}.runs_on", resource))
        self.add_measures()
        for _ in range(self.some("states", 2)):
            self.add_state()
        self.add_functions()
        if self.has("graph_plug_ins", 0.6) and len(self.tasks) > 1:
            a, b = rng.sample(self.tasks + self.spans, 2)
            waits = call("Waits", a, rng.randint(-3, 2), b, rng.random() < 0.5)
            self.lines.append(call("m.add", waits))
        if self.has("freeze"):
            self.add_freeze()

    def add_flag(self, literal):
        rng = self.rng
        self.flags.append(self.name("f", literal))
        if rng.random() < 0.3:
            self.post("m.add", rng.choice(("", "~")) + self.flags[-1])
        elif rng.random() < 0.7:
            self.costs.append(rng.choice(("", "-")) + self.flags[-1])

    def add_order(self, machine, users):
        rng, pairs = self.rng, list(permutations(users, 2))
        for _ in range(self.some("sequences", 2 + len(users))):
            if pairs and rng.random() < 0.6:
                self.add_flag(call(f"{machine}.directly_before", *rng.choice(pairs)))
            else:
                edge = rng.choice(("is_first", "is_last"))
                self.add_flag(call(f"{machine}.{edge}", rng.choice(users)))
        if self.has("sequences", 0.15) and 0 < len(pairs) <= 20:
            arcs = [f"{rng.randint(0, 4)} * {machine}.directly_before{pair}" for pair in pairs]
            self.costs.append(f"({' + '.join(arcs)})".replace("'", ""))
        if self.has("totals", 0.6):
            self.lines.append(changeovers(rng, machine, self.longest))
        is_ordered = pairs and (machine in self.held or not self.may_pause)
        for _ in range(self.some("graph_plug_ins", 2) if is_ordered else 0):
            (a, b), (c, d), reasons = rng.choice(pairs), rng.choice(pairs), rng.random() < 0.5
            if reasons:  # or the first solve would make it, and the model would outgrow its twins
                self.name("f", call(f"{machine}.before", c, d))
            plug_ins = ("OnlyIfBefore", machine, a, b, c, d, reasons), ("NotBefore", machine, a, b)
            self.lines.append(call("m.add", call(*rng.choice(plug_ins))))

    def add_derived(self, expression):
        rng = self.rng
        self.derived.append(self.name("d", expression))
        if rng.random() < 0.8:
            self.costs.append(rng.choice(("", "", "-")) + self.derived[-1])
        if rng.random() < 0.2:
            op = rng.choice(("<=", "<=", ">=", "==", "!="))
            self.post("m.add", f"{self.derived[-1]} {op} {rng.randint(0, 4)}")

    def add_measures(self):
        rng = self.rng
        for resource in self.resources:
            is_batched = resource in self.batches and resource not in self.varying
            if is_batched or self.is_machine(resource):
                if self.has("totals", 0.6):
                    self.add_derived(f"{resource}.changeover_time()")
                if self.has("totals", 0.6):
                    costs = self.pair_table(FAMILY_NAMES, (0, 1, 2, 5, 9))
                    self.add_derived(call(f"{resource}.changeover_cost", costs, rng.randint(0, 3)))
            if self.has("peaks", 0.8):
                self.add_derived(f"{resource}.peak()")

    def pair_table(self, keys, values):
        rng, share = self.rng, self.rng.random()
        pairs = [f"({a}, {b})" for a in keys for b in keys if rng.random() < share]
        return table((pair, rng.choice(values)) for pair in pairs)

    def add_state(self):
        rng, times = self.rng, (0, 0, 1, 1, 2, self.longest + 2)
        given = (self.pair_table(VALUES, times), rng.choice(times)) if rng.random() < 0.7 else ()
        state, values = self.name("q", call("m.state", "@", *given)), VALUES[: rng.randint(2, 3)]
        for task in self.tasks + self.spans:
            if rng.random() < (0.85 if task in self.tasks else 0.3):
                self.lines.append(call(f"{state}.require", task, rng.choice(values)))

    def keys(self, least):
        count = self.rng.randint(least, min(self.horizon, self.rng.choice((3, 4, 12))))
        return sorted(self.rng.sample(range(-2, self.horizon + 1), count))

    def steps(self):
        return table((key, self.rng.randint(-3, 6)) for key in self.keys(1))

    def curve(self):
        rng, kind = self.rng, self.rng.choice(("abs", "step", "piecewise"))
        if kind == "abs":
            return call("m.abs", f"{self.expression()} - {rng.choice((self.date(), self.term()))}")
        if kind == "step":
            return call("m.step", self.item(), self.steps())
        first, *keys = self.keys(2)
        slopes, points = [rng.randint(-3, 3) for _ in keys], [(first, rng.randint(-3, 5))]
        if rng.random() < 0.4:
            slopes.sort(reverse=rng.random() < 0.3)
        for key, slope in zip(keys, slopes, strict=True):
            points.append((key, points[-1][1] + slope * (key - points[-1][0])))
        return call("m.piecewise", self.item(), points)

    def add_functions(self):
        rng, prices = self.rng, self.steps()
        for _ in range(self.some("tariffs", self.size)):
            self.add_derived(call("m.tariff", self.task(), rng.choice((prices, self.steps()))))
        factors = [(self.item(), self.item()) for _ in range(self.some("products", 2))]
        for left, right in factors:
            self.add_derived(call("m.product", left, rng.choice((left, right, right, right))))
        for _ in range(self.some("curves", 3)):
            self.add_derived(self.curve())
        for _ in range(self.some("tables", 2)):
            items = [rng.choice((self.variable, self.item))() for _ in range(rng.randint(1, 3))]
            count = rng.randint(0, 6 ** len(items) if len(items) < 3 else 60)
            rows = {tuple(self.date() // rng.choice((1, 3)) for _ in items) for _ in range(count)}
            self.post("m.allowed", listing(items), sorted(rows))

    def add_freeze(self):
        rng, until, past = self.rng, self.date() // 2, {}
        for place, task in enumerate(self.tasks):
            if rng.random() < 0.6:
                start, length = self.date() // 2, self.first_durations[place]
                length = length if isinstance(length, int) else rng.randint(1, self.longest)
                mode = rng.choice((0, 0, rng.randrange(self.mode_counts[task])))
                past[task] = mode, start, start + length
        self.lines.append(call("m.freeze", call("earlier_plan", **past), until))

    def objective(self):
        rng, usual = self.rng, super().objective()
        if usual is None:
            return None
        verb, _, total = usual.partition("(")
        self.costs += ["m.total_tardiness()"] * self.has("dues")
        parts = [f"{rng.randint(1, 3)} * {cost}" for cost in self.costs]
        parts = [f"-({part})" for part in parts] if verb == "m.maximize" else parts
        parts += [f"({total}"] * (not parts or rng.random() < 0.6)
        ranks = [[] for _ in range(1 + self.some("ranks", 2))]
        for part in parts:
            rng.choice(ranks).append(part)
        lone = rng.choice(("m.makespan()", self.expression()))
        return call(verb, *(" + ".join(own) or lone for own in ranks))
