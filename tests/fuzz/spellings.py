"""Random models whose costs and rules are spelt out in variables of the user's own."""

from itertools import combinations

from fuzz.models.mixed import Mixed, call, listing

SCHEDULING = ("calendars", "steps", "windows", "stocks", "lags", "changeovers", "before")


class Spelt(Mixed):
    """Most forms are about one subject, since the local search holds those. `scale` swells them."""

    def __init__(self, rng, tasks, horizon, longest, scale=1):
        super().__init__(rng, tasks, horizon, longest)
        usual = ("optional", "modes", "durations", "spans", "precedences")
        self.features = {*rng.sample(usual, rng.randint(1, 4)), *rng.sample(SCHEDULING, 1)}
        self.scale, self.subjects, self.costs = scale, [], []

    def add_scheduling_rules(self):
        rng = self.rng
        if rng.random() < 0.3:
            self.add_alternative()
        super().add_scheduling_rules()
        for pair in combinations(self.tasks + self.spans[:1], 2) if rng.random() < 0.4 else ():
            if rng.random() < 0.7:
                self.keep_apart(*pair)
        if rng.random() < 0.2:
            self.add_transport(*self.two_tasks())

    def add_alternative(self):
        rng, parts = self.rng, []
        for _ in range(rng.randint(1, 2)):
            release = 1 if rng.random() < 0.1 else None
            keywords = self.mode()[1] | {"release": release, "optional": True}
            parts.append(self.name("t", call("m.task", "@", **keywords)))
        optional = rng.random() < 0.4
        self.spans.append(
            self.name(
                "s", call("m.alternative", "@", listing(f"[{t}]" for t in parts), optional=optional)
            )
        )
        self.costs += [f"{rng.randint(-4, 4)} * {part}.present" for part in parts]
        self.flags += [f"{part}.present" for part in parts]

    def choice(self, task):
        count = self.mode_counts.get(task, 1)
        flag = f"{task}.in_mode({self.rng.randrange(count)})" if count > 1 else f"{task}.present"
        return "~" * (self.rng.random() < 0.2) + flag

    def keep_apart(self, a, b):
        rng = self.rng
        one, other = (
            f"{x}.end + {rng.choice((0, 0, 0, 1, 5, -1))}"
            if rng.random() < 0.8
            else f"{x}.start + {rng.randint(1, 4)}"
            for x in (a, b)
        )
        one, other = f"{one} <= {b}.start", f"{other} <= {a}.start"
        given = [self.choice(task) for task in (a, b) if rng.random() < 0.3]
        kind, only_if = rng.randrange(5), listing(given) if given else None
        if kind < 3:
            absent = [f"~{task}.present" for task in (a, b) if rng.random() < 0.5]
            clause = call("m.any_of", listing([one, other, *absent * (kind == 0)]))
            function = ("m.add", clause) if kind < 2 else ("m.exactly_one", listing([one, other]))
            self.lines.append(call(*function, only_if=only_if))
            return
        flag, big = self.name("b", "m.bool_var()"), rng.choice((3, self.horizon, 1000))
        if kind == 3:
            self.lines.append(call("m.add", one, only_if=listing([flag, *given])))
            self.lines.append(call("m.add", other, only_if=listing([f"~{flag}", *given])))
        else:
            self.lines.append(call("m.add", f"{one} + {big} * (1 - {flag})", only_if=only_if))
            self.lines.append(call("m.add", f"{other} + {big} * {flag}", only_if=only_if))
        self.costs += [f"{rng.randint(-2, 2)} * {flag}"] * (rng.random() < 0.2)

    def add_transport(self, a, b):
        one, other = self.choice(a), self.choice(b)
        times = listing(self.rng.randint(-1, 2) for _ in range(self.rng.randint(3, 4)))
        lag = self.rng.choice((f"m.element({times}, 2 * {one} + {other})", f"2 * {one}", "1"))
        only_if = self.rng.choice(
            (None, f"[m.all_of([{one}, {other}])]", f"[m.any_of([{one}, {other}])]")
        )
        self.lines.append(call("m.add", f"{a}.end + {lag} <= {b}.start", only_if=only_if))

    def new_subject(self):
        """Some forms of one time, one distance, one task's choice, or the ends of all."""
        rng, (a, b) = self.rng, self.two_tasks()
        self.subjects = rng.choice(
            [
                [f"{a}.end"],
                [f"{b}.end"],
                [f"{b}.start", f"{b}.start", f"{b}.present"],
                [f"({b}.start - {a}.end)"],
                [f"({b}.end - {b}.start)"],
                [f"{task}.end" for task in self.tasks + self.spans],
                [f"{self.task()}.{end}" for end in ("start", "end")],
                [self.choice(a) for _ in range(3)],
                ["m.makespan()"],
                self.integers or self.flags or [f"{a}.start"],
            ]
        )

    def variable(self):
        return self.rng.choice(self.subjects)

    def expression(self):
        rng = self.rng
        terms = [self.term() for _ in range(1 + (rng.random() < 0.15))]
        return " + ".join([*terms, str(rng.choice((0, -self.date(), -self.date(), self.date())))])

    def comparison(self):
        op = self.rng.choice(("<=", "<=", ">=", ">", "==", "!="))
        return f"{self.variable()} {op} {self.date() // self.rng.choice((1, 1, 4))}"

    def condition(self):
        kind = self.rng.random()
        return self.comparison() if kind < 0.85 else self.choice(self.task())

    def own_integer(self):
        rng, wide = self.rng, 9 * self.horizon * self.scale
        if rng.random() < 0.15:
            values = [-wide, wide, *rng.sample(range(-3, 8), 3)]
            return self.name("x", call("m.int_var", values=values))
        limits = rng.choice(
            ((0, wide), (0, wide), (-wide, wide), (-wide, wide), (-1, 3), (2, wide))
        )
        return self.name("x", call("m.int_var", *limits))

    def quantity(self):
        """A new variable of the subject, and the sign of the cost that suits it."""
        rng, sign = self.rng, self.rng.choice((1, 1, -1))
        kind, op = rng.randrange(9), ">=" if sign > 0 else "<="
        only_if = self.several(self.condition, 2) if rng.random() < 0.2 else None
        if kind < 2:
            function = self.function() if kind else self.connective()
            return self.name("d", function), sign
        if kind == 2:
            return self.name("d", call(rng.choice(("m.max", "m.min")), self.several(self.item))), 1
        if kind == 3:
            flag = self.name("b", "m.bool_var()")
            for turn in rng.sample(("", "~"), rng.choice((1, 1, 2))):
                conditions = [turn + flag] + [self.condition()] * (rng.random() < 0.2)
                given = rng.choice((self.comparison(), f"m.holds({self.comparison()})"))
                self.lines.append(call("m.add", given, only_if=listing(conditions)))
            return flag, sign
        if kind == 4:
            flag, big = self.name("b", "m.bool_var()"), rng.choice((4, 99, 99 * self.scale))
            self.lines.append(call("m.add", f"{big} * {flag} {op} {self.expression()}"))
            return flag, sign
        var = self.own_integer()
        if kind == 5:
            early = self.own_integer()
            self.lines.append(call("m.add", f"{var} - {early} == {self.expression()}"))
            self.costs += [f"{rng.choice((1, 2, -1))} * {early}"] * (rng.random() < 0.7)
            return var, 1
        for _ in range(1 if kind == 6 else rng.randint(1, 3)):
            left = rng.choice(("", "", "", "", "2 * ", "3 * ")) + var
            rule = f"{left} {'==' if kind == 6 else op} {self.item()}"
            self.lines.append(call("m.add", rule, only_if=only_if))
        return var, sign

    def function(self):
        if self.rng.random() < 0.3:
            index = self.rng.choice((self.variable(), *[f"m.holds({self.comparison()})"] * 4))
            return call("m.element", listing(self.item() for _ in range(4)), index)
        return super().function()

    def add_constraints(self):
        rng = self.rng
        for _ in range(rng.choice((1, 1, 1, 2))):
            self.new_subject()
            for _ in range(rng.choice((1, 1, 2, 3))):
                var, sign = self.quantity()
                self.subjects += [var] * 2
            if rng.random() < 0.85:
                weight = sign * rng.choice((1, 1, 2, 5, -1)) * rng.choice((1, self.scale))
                self.costs.append(f"{weight} * {var}")
            if rng.random() < 0.15:
                only_if = self.several(self.condition, 1) if rng.random() < 0.3 else None
                self.lines.append(call("m.add", self.comparison(), only_if=only_if))
            if rng.random() < 0.05:
                self.lines.append(call("m.all_different", self.several(self.item)))

    def objective(self):
        rewards = [f"-{self.rng.randint(0, 9)} * {task}.present" for task in self.optional]
        total = " + ".join([*self.costs, *rewards] or ["m.makespan()"])
        return f"m.minimize({total})" if self.rng.random() < 0.7 else f"m.maximize(-({total}))"
