"""Tiny models with batches, states, variable amounts and least loads, solved period by period."""

from collections import Counter
from itertools import combinations, count, islice, product
from typing import NamedTuple

from cadenza import Calendar, Model

HORIZON = 8
FAMILIES = (None, "a", "b", "c")


class Job(NamedTuple):
    durations: range
    amounts: range
    breaks: frozenset
    pauses: bool
    optional: bool
    release: int
    family: str | None
    value: str | None  # of the state
    stock: int  # what it adds at its end for each unit of its amount


class Placed(NamedTuple):
    job: Job
    start: int
    end: int
    amount: int
    work: list


class Case:
    """One resource, one state and one stock. `features` says which of their rules are drawn."""

    def __init__(self, rng, features):
        def has(feature, chance=1.0):
            return feature in features and rng.random() < chance

        def breaks():
            return frozenset(rng.sample(range(HORIZON), 2) if has("breaks", 0.5) else ())

        def table():
            pairs = product(FAMILIES[1:], repeat=2)
            return {pair: rng.choice((0, 1, 1, 4)) for pair in pairs if rng.random() < 0.6}

        def job():
            duration, amount = rng.randint(1, 3), rng.randint(1, 2)
            return Job(
                range(duration - has("stretch", 0.5), duration + 1),
                range(amount - has("amounts", 0.5), amount + 1),
                self.breaks | breaks(),
                rng.random() < 0.6,
                rng.random() < 0.25,
                rng.choice((0, 0, 1, 2)),
                rng.choice(FAMILIES[:2] if rng.random() < 0.6 else FAMILIES),
                rng.choice(FAMILIES) if has("state") else None,
                rng.choice((-1, 1)) * has("stock"),
            )

        self.breaks, self.held, self.batch = breaks(), rng.random() < 0.3, has("batch")
        self.capacity = rng.randint(1, 4)
        self.jobs = [job() for _ in range(3)]
        self.sized, self.switches = has("amounts", 0.4), table()
        self.changeovers = table() if self.batch and "amounts" not in features else None
        self.initial, self.in_breaks = rng.choice(FAMILIES), rng.random() < 0.5
        begins = rng.choices(range(5), k=rng.randint(1, 2) * has("cover"))
        self.covers = [(rng.randint(1, 2), begin, begin + rng.randint(1, 3)) for begin in begins]
        self.after = rng.random() < 0.3
        # The weights of the makespan, the peak, the amounts, the work and the tasks that are done.
        self.weights = [rng.choice((0, 1)), rng.choice((0, 3, -3)) * has("peak")]
        self.weights += [
            rng.choice((-2, 1)),
            rng.choice((-1, 0)) * has("stretch"),
            rng.choice((-9, 1)),
        ]

    def model(self, unit):
        """Every time is `unit` times as long, and so is the objective."""

        def calendar(breaks):
            return Calendar([(unit * t, unit * (t + 1)) for t in sorted(breaks)])

        def scaled(table):
            return {pair: unit * time for pair, time in table.items()}

        m = Model(unit * HORIZON)
        capacity = m.int_var(0, self.capacity) if self.sized else self.capacity
        options = {"calendar": calendar(self.breaks), "held_in_breaks": self.held}
        resource = m.resource("resource", capacity, batch=self.batch, **options)
        state, stock = m.state("state", scaled(self.switches)), m.reservoir("stock", 1, 0, 3)
        amounts = work = 0
        for k, job in enumerate(self.jobs):
            duration = m.int_var(unit * job.durations[0], unit * job.durations[-1])
            amount = m.int_var(job.amounts[0], job.amounts[-1])
            task = m.task(
                f"t{k}",
                duration if len(job.durations) > 1 else duration.low,
                {resource: amount if len(job.amounts) > 1 else amount.low},
                startup=unit if job.pauses else None,
                calendar=calendar(job.breaks),
                optional=job.optional,
                release=unit * job.release,
                family=job.family,
            )
            amounts, work = amounts + amount, work + duration
            if job.value:
                state.require(task, job.value)
            if job.stock:
                (stock.produce if job.stock > 0 else stock.consume)(task, amount, at="end")
        if self.changeovers is not None:
            resource.changeovers(scaled(self.changeovers), 0, self.initial, self.in_breaks)
        for need, begin, end in self.covers:
            resource.at_least(need, unit * begin, unit * end)
        if self.after:
            m.add(m.tasks[0].end <= m.tasks[1].start)
        peak = resource.peak() if self.weights[1] else 0
        done = sum(task.present for task in m.tasks)
        terms = m.makespan(), unit * peak, unit * amounts, work, unit * done
        m.minimize(sum(map(lambda w, x: w * x, self.weights, terms)) + unit * capacity)
        return m

    def ways(self, job):
        """Each with its amount and duration, and None for a place if it is absent."""
        for duration, amount in product(job.durations, job.amounts):
            if job.optional:
                yield None, amount, duration
            for start in range(job.release, HORIZON + 1):
                work = list(islice((t for t in count(start) if t not in job.breaks), duration))
                end = work[-1] + 1 if work else start
                unbroken = end == start + duration
                if end <= HORIZON and (not work or work[0] == start) and (unbroken or job.pauses):
                    yield Placed(job, start, end, amount, work), amount, duration

    def optimum(self):
        costs = (self.cost(ways) for ways in product(*map(self.ways, self.jobs)))
        return min((cost for cost in costs if cost is not None), default=None)

    def cost(self, ways):
        first, second = ways[0][0], ways[1][0]
        if self.after and first and second and first.end > second.start:
            return None
        placed = [own for own, _, _ in ways if own]
        lasting = [own for own in placed if own.work]
        if not self.keeps_state([own for own in lasting if own.job.value]):
            return None
        if self.batch and not self.keeps_batches([own for own in lasting if own.amount]):
            return None
        load, held = Counter(), self.held or self.changeovers is not None
        for own in lasting:
            for time in range(own.start, own.end) if held else own.work:
                load[time] += own.amount
        peak = max(load.values(), default=0)
        if peak > self.capacity:
            return None
        for need, *times in self.covers:
            if any(load[time] < need for time in {*range(*times)} - self.breaks):
                return None
        for own in placed:
            if not 0 <= 1 + sum(b.job.stock * b.amount for b in placed if b.end <= own.end) <= 3:
                return None
        amounts, work = (sum(way[k] for way in ways) for k in (1, 2))
        terms = max([0, *(own.end for own in placed)]), peak, amounts, work, len(placed)
        capacity = peak if self.sized else self.capacity
        return sum(map(lambda w, x: w * x, self.weights, terms)) + capacity

    def keeps_state(self, placed):
        if any(overlap(a, b) and a.job.value != b.job.value for a, b in combinations(placed, 2)):
            return False
        for b in placed:
            a = previous(placed, b)
            pair = (a or b).job.value, b.job.value
            if pair[0] != pair[1] and b.start - a.end < self.switches.get(pair, 0):
                return False
        return True

    def keeps_batches(self, placed):
        for a, b in combinations(placed, 2):
            if overlap(a, b) and (a.start, a.end, a.job.family) != (b.start, b.end, b.job.family):
                return False
        for b in placed if self.changeovers is not None else ():
            a = previous(placed, b)
            gap = {*range(a.end if a else 0, b.start)} - (set() if self.in_breaks else self.breaks)
            if len(gap) < self.changeovers.get(
                (a.job.family if a else self.initial, b.job.family), 0
            ):
                return False
        return True


def overlap(a, b):
    return a.start < b.end and b.start < a.end


def previous(placed, b):
    return max((a for a in placed if a.end <= b.start), key=lambda a: a.end, default=None)
