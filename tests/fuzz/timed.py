"""Models whose every time is a multiple of `U`, with objectives that are differences of times.

`check_scale` solves one again in a finer unit.
"""

from itertools import pairwise

from fuzz import harness
from fuzz.harness import counted_pulses
from fuzz.models.mixed import call, listing

UNITS = 1000, 1000, 10**7  # with the last, sums pass 32 bits
# Effort is counted in pulses, of about a millisecond. A search may just be unlucky.
LEEWAY, LEAST_EFFORT = 10, 300
FEATURES = "crew", "elastic", "optional", "modes", "lags", "choices", "windows", "plug_ins"
# With these, a finer unit may allow a better schedule.
FRACTIONAL = "calendar", "budget", "longest"


class Timed:
    def __init__(self, rng):
        self.rng, self.names = rng, 0
        self.features = {each for each in FEATURES if rng.random() < 0.35}
        self.features |= {each for each in FRACTIONAL if rng.random() < 0.15}
        self.lines = [f"U = 1; m = Model({rng.randint(14, 30)} * U)"]

    def time(self, low, high):
        return f"{self.rng.randint(low, high)} * U"

    def has(self, feature, chance=1.0):
        return feature in self.features and self.rng.random() < chance

    def name(self, value):
        self.names += 1
        self.lines.append(f"v{self.names} = {value.replace('@', repr(f'v{self.names}'))}")
        return f"v{self.names}"

    def source(self):
        rng = self.rng
        clock = "Calendar([(3 * U, 4 * U)], 5 * U)" if self.has("calendar") else None
        capacities = [1 + self.has("crew", 0.8) for _ in range(rng.randint(1, 2))]
        resources = [self.resource(capacity, clock) for capacity in capacities]
        jobs = [self.job(resources) for _ in range(rng.randint(1, 3))]
        tasks, sure = [t for job, _ in jobs for t in job], [t for j, o in jobs if not o for t in j]
        gains = [f"{job[0]}.present" for job, optional in jobs if optional]
        for _ in range(rng.randint(1, 4) * self.has("lags")):
            self.overlap(*rng.sample(tasks, 2), None)
        for _ in range(rng.randint(1, 4) * self.has("choices")):
            gains.append(self.name("m.bool_var()"))
            self.overlap(*rng.sample(tasks, 2), listing(gains[-1:]))
        if self.has("plug_ins") and sure:
            a, b = rng.sample(sure, 2)
            gap, reasons = self.time(-6, 2), rng.random() < 0.5
            self.lines.append(f"m.add(Follows({a}.start, {gap}, {b}.start, {reasons}))")
        parts = [part for job, optional in jobs for part in self.costs(job, optional)]
        if self.has("budget"):
            self.lines.append(f"m.add({' + '.join(parts)} <= {self.time(0, 8 * len(parts))})")
        parts = [f"{rng.randint(1, 3)} * {part}" for part in parts]
        if self.has("longest"):
            parts = [f"m.max({listing(parts)})"]
        parts += [f"-{self.time(1, 12)} * {gain}" for gain in gains]
        objectives = ", ".join(map(" + ".join, self.objectives(tasks, parts)))
        return [*self.lines, f"m.minimize({objectives})", f"is_whole = {self.is_whole()}"]

    def objectives(self, tasks, parts):
        return [parts]

    def is_whole(self):
        return self.features.isdisjoint(FRACTIONAL)

    def resource(self, capacity, clock):
        return self.name(call("m.resource", "@", capacity, calendar=clock))

    def demand(self, resource):
        return 1

    def may_stretch(self):
        return not self.has("calendar")

    def may_pause(self):
        return self.has("calendar")

    def step(self, modes, **keywords):
        return self.name(call("m.task", "@", modes=modes, **keywords))

    def job(self, resources):
        rng, optional, steps = self.rng, self.has("optional", 0.7), []

        def mode():
            length = self.time(1, 4)
            if self.has("elastic", 0.6) and self.may_stretch():
                length = self.name(f"m.int_var({length}, {self.time(4, 6)})")
            startup, used = "U" if self.may_pause() else None, rng.choice(resources)
            return call("Mode", length, f"{{{used}: {self.demand(used)}}}", startup=startup)

        for _ in range(rng.randint(2, 3)):
            modes = listing(mode() for _ in range(1 + self.has("modes", 0.4)))
            release = self.time(0, 8) if self.has("windows", 0.4) else None
            steps.append(self.step(modes, release=release, optional=optional))
        for a, b in pairwise(steps):
            if rng.random() < 0.8:
                self.lines.append(f"m.add({a}.end + {self.time(0, 1)} <= {b}.start)")
            if optional and rng.random() < 0.9:
                self.lines.append(f"m.add({a}.present == {b}.present)")
        return steps, optional

    def overlap(self, a, b, only_if):
        rules = [f"{a}.start + U <= {b}.end", f"{b}.start + U <= {a}.end"]
        if self.rng.random() < 0.5:
            rules = [f"{b}.start <= {a}.start + {self.time(0, 8)}"]
        self.lines += [call("m.add", rule, only_if=only_if) for rule in rules]

    def costs(self, job, optional):
        """Time in process, waiting, or being off a due date, in one of their spellings."""
        kind = self.rng.choice(("ends", "span", "own", "waits", "excess", "due"))
        waits = [f"{b}.start - {a}.end" for a, b in pairwise(job)]
        if kind == "span":
            span = self.name(call("m.span", "@", listing(job)))
            return [f"({span}.end - {span}.start)"]
        if kind == "own":
            variables = [self.name("m.int_var(-30 * U, 30 * U)") for _ in waits]
            for var, wait in zip(variables, waits, strict=True):
                self.lines.append(f"m.add({var} {self.rng.choice(('==', '>='))} {wait})")
            return variables
        if kind == "excess":
            return [f"m.max([{wait} - {self.time(0, 2)}, 0])" for wait in waits]
        if kind == "due":
            due, sides = self.time(3, 14), ("earliness", "tardiness")
            return [f"m.{side}({task}, {due})" for task in job for side in sides]
        if kind == "waits":
            return [f"({wait})" for wait in waits]
        return [f"({job[-1]}.end - {job[0]}.start)"]


def timed(rng):
    return Timed(rng).source()


def solved(source, unit, most):
    """With the solver's own settings."""
    case = harness.build(source.replace("U = 1;", f"U = {unit};", 1))
    with counted_pulses(most) as pulses:
        result = case["m"].solve(workers=1, seed=case["options"].get("seed", 0))
    return result, len(pulses)


def check_scale(source):
    """A schedule stays one when all its times are scaled. Returns whether the effort did grow.

    That is let pass only with a calendar, whose breaks the bound on a sum does not see.
    """
    coarse, effort = solved(source, 1, 10 * LEAST_EFFORT)
    if coarse.status not in ("optimal", "infeasible"):
        return False
    unit = UNITS[harness.build(source)["options"].get("seed", 0) % len(UNITS)]
    fine, _ = solved(source, unit, max(LEEWAY * effort, LEAST_EFFORT))
    if fine.status not in ("optimal", "infeasible"):
        assert "Calendar" in source, "the effort depends on the unit of time"
        if coarse.has_schedule and fine.bound is not None:
            assert fine.bound <= unit * coarse.objective, "a false bound in a finer unit"
        return True
    if coarse.has_schedule:
        assert fine.has_schedule, "infeasible only in a finer unit"
        scaled = tuple(unit * value for value in coarse.objectives)
        assert fine.objectives <= scaled, "a false optimal in a finer unit"
    if "is_whole = True" in source:
        scaled = coarse.objective and unit * coarse.objective
        assert fine.objective == scaled, "the optimum depends on the unit of time"
    return False
