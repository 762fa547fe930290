"""`Timed` with batches, states, sequences, variable amounts and costs that are not linear.

Each cost is in proportion to the unit, so a scaled schedule has the scaled cost.
"""

from itertools import permutations

from fuzz.models.mixed import call, listing
from fuzz.timed import Timed

FEATURES = (
    "batch", "state", "sequence", "total", "amount", "capacity", "peak", "at_least", "dose",
    "own_calendar", "curve", "tariff", "product", "table", "ranks",
)  # fmt: skip
FAMILIES = "'A'", "'B'", "'C'"


class TimedPlant(Timed):
    def __init__(self, rng):
        super().__init__(rng)
        self.features = {each for each in sorted(self.features) if rng.random() < 0.6}
        self.features |= {*rng.sample(FEATURES, rng.randint(1, 3))}
        self.users, self.machines, self.batches, self.parts = {}, [], [], []

    def resource(self, capacity, clock):
        is_first, batch = not self.users, self.has("batch", 0.8)
        if is_first and self.features & {"sequence", "total"}:
            capacity = 1 + (batch and not self.has("sequence"))
        elif self.has("capacity"):
            capacity = self.name("m.int_var(1, 3)")
            self.parts.append(f"{self.time(1, 6)} * {capacity}")
        elif batch or self.features & {"amount", "peak", "state", "at_least"}:
            capacity = self.rng.randint(2, 3)
        name = self.name(call("m.resource", "@", capacity, calendar=clock, batch=batch))
        self.users[name] = []
        self.machines += [name] * (capacity == 1)
        self.batches += [name] * (batch and is_first and capacity == 2)
        return name

    def demand(self, resource):
        if resource in self.machines + self.batches or not self.has("amount", 0.5):
            return 1
        amount = self.name(f"m.int_var({self.rng.randint(0, 1)}, 2)")
        self.parts.append(f"-{self.time(1, 4)} * {amount}")
        return amount

    def may_stretch(self):
        return True

    def may_pause(self):
        return self.rng.choice((True, True, False)) and not self.features.isdisjoint(
            ("calendar", "own_calendar")
        )

    def step(self, modes, **keywords):
        keywords["family"] = self.rng.choice(FAMILIES[: 2 + self.has("total")])
        if self.has("own_calendar", 0.5):
            keywords["calendar"] = "Calendar([(6 * U, 7 * U)], 7 * U)"
        name = super().step(modes, **keywords)
        for resource, users in self.users.items():
            users += [name] * (f"{{{resource}:" in modes)
        return name

    def pairs(self, most):
        pairs = self.rng.sample(list(permutations(FAMILIES, 2)), 3)
        return f"{{{', '.join(f'{a, b}: {self.time(0, most)}' for a, b in pairs)}}}".replace(
            '"', ""
        )

    def steps(self, value):
        keys = sorted(self.rng.sample(range(16), self.rng.randint(1, 4)))
        return f"{{{', '.join(f'{key} * U: {value()}' for key in keys)}}}"

    def add_resource_rules(self, resource, users):
        rng = self.rng
        if resource in self.machines + self.batches and self.has("total"):
            if rng.random() < 0.6:
                self.lines.append(call(f"{resource}.changeovers", self.pairs(3), self.time(0, 1)))
                self.parts.append(f"{rng.choice((1, 2, -1))} * {resource}.changeover_time()")
            else:
                self.parts.append(call(f"{resource}.changeover_cost", self.pairs(9), "U"))
        for _ in range(rng.randint(1, 3) * (resource in self.machines) * self.has("sequence")):
            kind = rng.choice(("is_first", "is_last", *["directly_before"] * 2 * (len(users) > 1)))
            literal = call(f"{resource}.{kind}", *rng.sample(users, 1 + (kind[0] == "d")))
            if rng.random() < 0.4:
                self.lines.append(call("m.add", rng.choice(("", "~")) + literal))
            else:
                self.parts.append(f"{self.time(-6, 6)} * {literal}")
        if self.has("peak"):
            self.parts.append(f"{self.time(-3, 8)} * {resource}.peak()")
        if self.has("at_least", 0.8):
            start = rng.randint(0, 8)
            given = rng.choice((1, 1, 2)), f"{start} * U", self.time(start, start + 2 * len(users))
            self.lines.append(call(f"{resource}.at_least", *given))

    def add_functions(self, tasks):
        rng = self.rng

        def time():
            a, b = rng.sample(tasks, 2)
            return rng.choice((f"{a}.end", f"{a}.start - {b}.end", f"{a}.start - {b}.start"))

        for _ in range(rng.randint(1, 3) * self.has("curve")):
            xs, y, points = sorted(rng.sample(range(-4, 14), rng.randint(2, 4))), 0, []
            for before, x in zip([0, *xs], xs, strict=False):
                y += rng.randint(-2, 3) * (x - before)
                points.append(f"({x} * U, {y} * U)")
            curves = [
                call("m.piecewise", time(), listing(points)),
                call("m.step", time(), self.steps(lambda: self.time(-3, 8))),
                rng.choice(("", "", "-")) + call("m.abs", f"{time()} - {self.time(0, 6)}"),
            ]
            self.parts.append(rng.choice(curves))
        prices = self.steps(lambda: rng.randint(-1, 4))
        self.parts += [call("m.tariff", task, prices) for task in tasks if self.has("tariff", 0.7)]
        if self.has("product"):
            factor = self.name(f"m.int_var({rng.randint(-1, 1)}, {rng.choice((2, 3, 12))})")
            self.parts.append(f"{call('m.product', factor, time())} - {self.time(0, 5)} * {factor}")
        if self.has("table"):
            rows = listing(f"({self.time(-3, 12)}, {self.time(-3, 12)})" for _ in range(8))
            self.lines.append(call("m.allowed", listing([time(), time()]), rows))

    def objectives(self, tasks, parts):
        rng = self.rng
        for resource, users in self.users.items():
            if users:
                self.add_resource_rules(resource, users)
        if self.has("state"):
            state = self.name(call("m.state", "@", self.pairs(4), self.time(0, 1)))
            self.lines += [call(f"{state}.require", task, rng.choice(FAMILIES)) for task in tasks]
        if self.has("dose"):
            stock = self.name("m.reservoir(@, 1, 0, 3)")
            for task in tasks[:4]:
                verb, dose = rng.choice(("produce", "consume")), self.name("m.int_var(0, 2)")
                self.lines.append(call(f"{stock}.{verb}", task, dose))
                self.parts.append(f"-{self.time(1, 3)} * {dose}")
        self.add_functions(tasks)
        parts = [*(parts if rng.random() < 0.5 else ["m.makespan()"]), *self.parts]
        rng.shuffle(parts)
        cut = rng.randint(1, len(parts)) if self.has("ranks") else len(parts)
        return [own for own in (parts[:cut], parts[cut:]) if own]

    def is_whole(self):
        return False


def timed_plant(rng):
    return TimedPlant(rng).source()
