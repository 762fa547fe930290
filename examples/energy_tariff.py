"""A rule with its own reasons, as a plug-in: a cap on the energy used in a tariff period.

A foundry melts, casts and anneals three orders. Its contract limits the kilowatt hours that it may
draw in the morning peak and in the evening peak. Times are hours after 06:00.

Without a plug-in, a cap is a limit on the sum of `m.tariff(task, {begin: kilowatts, end: 0})`.
"""

from typing import NamedTuple

from cadenza import Comparison, Context, Model, Propagator, Result, Task


class Load(NamedTuple):
    task: Task
    hours: int
    kilowatts: int


class EnergyCap(Propagator):
    """From `begin` to `end`, the loads use at most `cap` kilowatt hours. None is optional."""

    def __init__(self, loads: list[Load], begin: int, end: int, cap: int) -> None:
        self.loads, self.begin, self.end, self.cap = loads, begin, end, cap

    def energy(self, load: Load, start: int) -> int:
        """What the load uses within the period if it starts then."""
        return load.kilowatts * max(0, min(start + load.hours, self.end) - max(start, self.begin))

    def starts_with(self, load: Load, hours: int) -> tuple[int, int]:
        """The first and last start that put at least so many of its hours in the period."""
        return self.begin + hours - load.hours, self.end - hours

    def attach(self, ctx: Context) -> None:
        for load in self.loads:
            ctx.watch(load.task.start)

    def propagate(self, ctx: Context) -> None:
        windows = [(ctx.min(load.task.start), ctx.max(load.task.start)) for load in self.loads]
        # A load uses least at one end of its window.
        least = [
            min(self.energy(load, low), self.energy(load, high))
            for load, (low, high) in zip(self.loads, windows, strict=True)
        ]
        spare = self.cap - sum(least)
        if spare < 0:
            ctx.fail(because=self.reasons(least))
        for load, (low, high), own in zip(self.loads, windows, least, strict=True):
            start, allowance = load.task.start, own + spare
            first, last = self.starts_with(load, allowance // load.kilowatts + 1)  # too many hours
            if self.energy(load, low) > allowance:
                ctx.set_min(start, last + 1, because=[start >= first, *self.reasons(least, load)])
            if self.energy(load, high) > allowance:
                ctx.set_max(start, first - 1, because=[start <= last, *self.reasons(least, load)])

    def reasons(self, least: list[int], but: Load | None = None) -> list[Comparison]:
        """The widest windows in which the loads still use that much."""
        reasons = []
        for load, energy in zip(self.loads, least, strict=True):
            if energy and load is not but:
                first, last = self.starts_with(load, energy // load.kilowatts)
                reasons += [load.task.start >= first, load.task.start <= last]
        return reasons

    def used(self, result: Result) -> int:
        return sum(self.energy(load, result[load.task].start or 0) for load in self.loads)


KILOWATTS = {"melt": 90, "cast": 20, "anneal": 50}
HOURS = {"valves": (3, 2, 4), "pumps": (4, 1, 3), "gears": (2, 3, 2)}
PEAKS = {"morning": (2, 6, 250), "evening": (11, 15, 200)}  # begin, end, kilowatt hours

m = Model(horizon=24)
machines = {step: m.resource(f"{step} shop") for step in KILOWATTS}
loads: list[Load] = []
for order, durations in HOURS.items():
    for step, hours in zip(KILOWATTS, durations, strict=True):
        task = m.task(f"{step} {order}", hours, uses={machines[step]: 1})
        if step != "melt":
            m.add(loads[-1].task.end <= task.start)
        loads.append(Load(task, hours, KILOWATTS[step]))
m.minimize(m.makespan())
print(f"without the caps: {m.solve(time_limit=10).objective} hours")

caps = {name: EnergyCap(loads, *peak) for name, peak in PEAKS.items()}
for name, cap in caps.items():
    m.add(cap, name=f"{name} peak")
result = m.solve(time_limit=10)

print(f"with them, {result.status}: {result.objective} hours")
for name, cap in caps.items():
    print(f"{name} peak: {cap.used(result)} of {cap.cap} kWh")
for placed in result.tasks:
    print(f"{placed.name:14} {placed.start:2} to {placed.end:2}")
