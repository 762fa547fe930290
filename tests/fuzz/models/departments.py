"""Busy models of one kind each, in which the bounds made for that kind are tight and get used."""

from itertools import pairwise, permutations

from fuzz.models.mixed import FAMILY_NAMES, calendar, call, changeovers, listing
from fuzz.models.plant import table


class Department:
    def __init__(self, rng):
        self.rng, self.count, self.longest = rng, rng.randint(3, 6), rng.choice((2, 3, 4))
        self.horizon = self.count * self.longest * rng.randint(7, 12) // 10 + 4
        self.lines = [f"m = Model({self.horizon})", f"c = {calendar(rng, self.horizon)}"]
        self.tasks, self.costs = [f"t{k}" for k in range(self.count)], []
        self.clocks = rng.choice(([None], [None], ["c"], ["c", None]))
        self.leeway, self.stretch = rng.choice((0, 0, 0.3)), rng.choice((0, 0, 0.5, 1))
        self.startups = rng.choice(([None], [1], [None, 1, 2]))

    def resources(self, count, capacities, **keywords):
        rng, names = self.rng, [f"r{k}" for k in range(count)]
        for name in names:
            keywords |= {"calendar": rng.choice(self.clocks), "held_in_breaks": rng.random() < 0.2}
            capacity = rng.choice(capacities)
            self.lines.append(f"{name} = " + call("m.resource", repr(name), capacity, **keywords))
        return names

    def variable(self, low, high):
        name = f"x{len(self.lines)}"
        self.lines.append(f"{name} = m.int_var({low}, {high})")
        return name

    def add_tasks(self, resources, demand, duration=None):
        """Each runs on one of the resources."""
        rng, families = self.rng, FAMILY_NAMES[: self.rng.randint(1, 3)]
        for name in self.tasks:
            kind, modes = rng.randrange(len(families)), []
            length = duration(kind) if duration else rng.randint(1, self.longest)
            if rng.random() < self.stretch:
                length = self.variable(length, length + rng.randint(1, 2))
            for used in rng.sample(resources, rng.choice((1, len(resources), len(resources)))):
                uses, startup = f"{{{used}: {demand()}}}", rng.choice(self.startups)
                modes.append(call("Mode", length, uses, startup=startup))
            keywords = {"family": families[kind], "optional": rng.random() < self.leeway}
            keywords["release"] = rng.choice((None, None, rng.randint(0, self.horizon // 3)))
            keywords["due"] = rng.randint(1, self.horizon)
            self.lines.append(
                f"{name} = " + call("m.task", repr(name), modes=listing(modes), **keywords)
            )
            self.costs += [f"-{rng.randint(1, 9)} * {name}.present"] * keywords["optional"]
        for a, b in pairwise(self.tasks):
            self.lines += [f"m.add({a}.end <= {b}.start)"] * (rng.random() < 0.2)

    def totals(self, resource):
        rng, pairs = self.rng, permutations(FAMILY_NAMES, 2)
        if rng.random() < 0.7:
            self.lines.append(changeovers(rng, resource, self.longest))
        costs = table((f"({a}, {b})", rng.randint(0, 9)) for a, b in pairs)
        return rng.choice((f"{resource}.changeover_time()", f"{resource}.changeover_cost({costs})"))

    def ovens(self):
        rng = self.rng
        ovens = self.resources(rng.randint(1, 3), (2, 3, 4), batch=True)
        by_family = rng.choice((None, lambda kind: 1 + (kind + 1) % self.longest))
        self.add_tasks(ovens, lambda: rng.choice((1, 1, 2)), by_family)
        totals = [self.totals(oven) for oven in ovens if rng.random() < 0.4]
        return totals * (rng.random() < 0.5)

    def recipes(self):
        rng, pairs = self.rng, permutations(range(3), 2)
        self.add_tasks(self.resources(rng.randint(1, 2), (1, 2, 3)), lambda: 1)
        times = {pair: rng.choice((0, 1, 2, 4)) for pair in pairs if rng.random() < 0.6}
        self.lines.append(call("q = m.state", "'q'", times, rng.randint(0, 2)))
        self.lines += [call("q.require", task, rng.randrange(3)) for task in self.tasks]
        return []

    def tours(self):
        machines, sign = self.resources(self.rng.randint(1, 2), (1,)), self.rng.choice((1, 1, -1))
        self.add_tasks(machines, lambda: 1)
        return [f"{sign} * {self.totals(machine)}" for machine in machines]

    def tariffs(self):
        rng = self.rng
        self.add_tasks(self.resources(rng.randint(1, 2), (1, 1, 2)), lambda: 1)
        keys = sorted(rng.sample(range(self.horizon), rng.randint(2, 6)))
        prices, most = {key: rng.randint(-1, 6) for key in keys}, rng.choice((1, 3))
        return [f"{rng.randint(1, most)} * m.tariff({task}, {prices})" for task in self.tasks]

    def levelling(self):
        rng, sizes, varies = self.rng, [], self.rng.choice((0, 0.4))

        def demand():
            if rng.random() >= varies:
                return rng.randint(1, 3)
            sizes.append(self.variable(rng.randint(0, 1), 3))
            return sizes[-1]

        capacity = rng.choice((4, 6, self.variable(2, 6)))
        crews = self.resources(rng.randint(1, 2), (capacity,))
        self.add_tasks(crews, demand)
        for _ in range(rng.choice((0, 0, 1, 3))):
            start = rng.randint(0, self.horizon // 2)
            given = rng.randint(1, 3), start, start + rng.randint(1, self.count)
            self.lines.append(call(f"{rng.choice(crews)}.at_least", *given))
        levels = [capacity] if isinstance(capacity, str) else [f"{crew}.peak()" for crew in crews]
        return [
            *(f"{rng.choice((1, 3, 3, -1))} * {own}" for own in levels),
            *(f"-{x}" for x in sizes),
        ]

    def source(self):
        rng = self.rng
        own = rng.choice((self.ovens, self.recipes, self.tours, self.tariffs, self.levelling))()
        usual = rng.choice(("m.makespan()", "m.makespan()", "m.total_tardiness()"))
        first = " + ".join([*(own or [usual]), *self.costs])
        ranks = rng.choice(
            ([first], [first], [f"{first} + {usual}"], [first, usual], [usual, first])
        )
        return [*self.lines, call("m.minimize", *ranks)]


def department(rng):
    return Department(rng).source()
