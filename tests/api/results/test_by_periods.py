"""The checker's sweeps against the definitions, read one period at a time."""

import random
from collections import Counter
from itertools import combinations, pairwise, permutations

import pytest

from cadenza import Calendar, Model, Result
from cadenza.model.constraints import AtLeast
from support.models.every_feature import family_table, plan, random_model, random_plan

PERIODS = range(60)


def works(calendar, time):
    return calendar is None or not any(calendar.breaks_between(time, time + 1))


class Periods:
    """One schedule, judged the slow way."""

    def __init__(self, model, result):
        self.model, self.result = model, result
        self.at = {task: result[task] for task in model.tasks if result[task].present}

    def value(self, number):
        return number if isinstance(number, int) else self.result[number]

    def amount(self, task, resource):
        return self.value(task.modes[self.at[task].mode].uses.get(resource, 0))

    def occupants(self, resource):
        users = [t for t, at in self.at.items() if at.end > at.start and self.amount(t, resource)]
        return sorted(users, key=lambda task: self.at[task].start)

    def is_working(self, task, time):
        at = self.at[task]
        clocks = [task.calendar, task.modes[at.mode].calendar]
        return at.start <= time < at.end and all(works(clock, time) for clock in clocks)

    def load(self, resource, time):
        held = resource.held_in_breaks or resource._data in self.model._data.setups
        return sum(
            self.amount(task, resource)
            for task, at in self.at.items()
            if (at.start <= time < at.end if held else self.is_working(task, time))
        )

    def capacity(self, resource, time):
        if not isinstance(resource.capacity, int):
            return self.result[resource.capacity]
        return [level for since, level in resource.steps if since <= time][-1]

    def overlap(self, a, b):
        return max(self.at[a].start, self.at[b].start) < min(self.at[a].end, self.at[b].end)

    def batch_of(self, task):
        return self.at[task].start, self.at[task].end, task.family

    def mixes_batches(self, resource):
        pairs = combinations(self.occupants(resource), 2)
        return any(self.overlap(a, b) and self.batch_of(a) != self.batch_of(b) for a, b in pairs)

    def breaks_state(self, state):
        required = self.model._data.required_states[state._data]
        value = {
            t: required[t._data]
            for t, at in self.at.items()
            if t._data in required and at.end > at.start
        }
        if any(self.overlap(a, b) and value[a] != value[b] for a, b in combinations(value, 2)):
            return True
        for b in value:
            if earlier := [a for a in value if self.at[a].end <= self.at[b].start]:
                a = max(earlier, key=lambda task: self.at[task].end)
                needed = state._data.times.get((value[a], value[b]), state._data.default)
                if value[a] != value[b] and self.at[b].start - self.at[a].end < needed:
                    return True
        return False


@pytest.fixture(scope="module")
def schedules():
    rng, found = random.Random(5), []
    for _ in range(400):
        model = random_model(rng)
        result = Result.from_json(model, random_plan(rng, model))
        found.append((Periods(model, result), model.check(result)))
    return found


def assert_same_verdicts(pairs):
    """Each is (broken by the definition, reported), and both outcomes must occur."""
    counts = Counter(pairs)
    assert counts.keys() == {(True, True), (False, False)} and min(counts.values()) > 10, counts


def test_capacities_and_peaks(schedules):
    verdicts = []
    for slow, faults in schedules:
        for resource in slow.model.resources[1:]:
            loads = [slow.load(resource, time) for time in PERIODS]
            assert slow.result[resource.peak()] == max(loads)
            over = any(load > slow.capacity(resource, time) for time, load in enumerate(loads))
            verdicts.append((over, any(f"{resource.name!r} has load" in each for each in faults)))
    assert_same_verdicts(verdicts)


def test_batches(schedules):
    assert_same_verdicts(
        (slow.mixes_batches(slow.model.resources["oven"]), any("batch" in each for each in faults))
        for slow, faults in schedules
    )


def test_states(schedules):
    assert_same_verdicts(
        (slow.breaks_state(slow.model.states["line"]), any("state 'l" in each for each in faults))
        for slow, faults in schedules
    )


def test_least_loads(schedules):
    verdicts = []
    for slow, faults in schedules:
        crew = slow.model.resources["crew"]
        for rule in slow.model._data.constraints:
            if isinstance(rule, AtLeast):
                times = [time for time in range(rule.start, rule.end) if works(crew.calendar, time)]
                short = any(slow.load(crew, time) < rule.amount for time in times)
                verdicts.append((short, any(rule.name in each for each in faults)))
    assert_same_verdicts(verdicts)


def test_expressions_made_after_the_solve(schedules):
    rng = random.Random(6)
    for slow, _ in schedules[:150]:
        m, result, task = slow.model, slow.result, rng.choice(slow.model.tasks)
        steps = {rng.randint(-2, 9): rng.randint(-4, 4) for _ in range(3)}
        price = {
            t: next((steps[k] for k in sorted(steps)[::-1] if k <= t), 0) for t in range(-9, 60)
        }
        made = [
            m.tariff(task, steps),
            m.step(task.start - 4, steps),
            m.abs(task.end - 5),
            m.product(task.start + 1, task.end - 3),
            m.piecewise(task.start, [(2, 6), (4, 0), (5, 2)]),
        ]
        due = [0] * 5
        if at := slow.at.get(task):
            due[0] = sum(price[time] for time in PERIODS if slow.is_working(task, time))
            due[1:4] = price[at.start - 4], abs(at.end - 5), (at.start + 1) * (at.end - 3)
            due[4] = max(12 - 3 * at.start, 2 * at.start - 8)
        assert [result[each] for each in made] == due
        for resource in m.resources:
            uses = task in slow.at and slow.amount(task, resource) > 0
            assert result[task.runs_on(resource)] == uses
        late = [t.weight * max(at.end - t.due, 0) for t, at in slow.at.items() if t.due is not None]
        assert result[m.total_tardiness()] == sum(late)


def test_neighbours_and_their_changeovers(schedules):
    rng, totals = random.Random(7), 0
    for slow, _ in schedules:
        saw, result = slow.model.resources["saw"], slow.result
        order = slow.occupants(saw)
        if any(slow.overlap(a, b) for a, b in pairwise(order)):
            continue
        for a, b in permutations(saw.tasks, 2):
            assert result[saw.directly_before(a, b)] == ((a, b) in pairwise(order))
        for task in saw.tasks:
            assert result[saw.is_first(task)] == (order[:1] == [task])
            assert result[saw.is_last(task)] == (order[-1:] == [task])
        setups, costs = slow.model._data.setups.get(saw._data), family_table(rng)
        initial = setups.table.initial if setups is not None and setups.table else None
        changes = [pair for pair in pairwise([initial, *(t.family for t in order)]) if all(pair)]
        total = sum(costs.get((a, b), 5 * (a != b)) for a, b in changes)
        assert result[saw.changeover_cost(costs, default=5)] == total
        totals += total > 0
    assert totals > 20


def test_changeovers_on_a_batch_resource_lie_between_batches():
    m = Model()
    oven = m.resource("oven", 2, batch=True)
    oven.changeovers({("oak", "oak"): 1}, default=3, initial="ash")
    for name in "abc":
        m.task(name, 2, {oven: 1}, family="oak")
    result = plan(m, a=(3, 5), b=(3, 5), c=(6, 8))
    assert (m.check(result), result[oven.changeover_time()], len(result.changeovers)) == ([], 4, 2)
    [fault] = m.check(plan(m, a=(3, 5), b=(3, 5), c=(5, 7)))
    assert "needs a changeover of 1" in fault


def test_changeover_time_takes_the_larger_of_the_table_and_the_pair():
    m = Model()
    saw = m.resource("saw")
    a, b, c = (m.task(name, 1, {saw: 1}, family=name) for name in "abc")
    total = saw.changeover_time()
    saw.changeovers({}, default=2)
    saw.setup_time(a, b, 5)
    saw.setup_time(b, c, 1)
    assert plan(m, a=(0, 1), b=(6, 7), c=(9, 10))[total] == 7


def test_a_table_that_lists_nothing_still_has_its_default_and_initial_family():
    m = Model()
    saw = m.resource("saw")
    m.task("a", 1, {saw: 1}, family="oak")
    saw.changeovers({}, default=2, initial="ash")
    result = plan(m, a=(2, 3))
    assert (result[saw.changeover_time()], result[saw.changeover_cost({}, 7)]) == (2, 7)


def test_variable_amounts_of_a_stock_and_allowed_rows():
    m = Model()
    x, wood, cut = m.int_var(0, 5, "x"), m.reservoir("wood", 3), m.task("cut", 1, optional=True)
    wood.consume(cut, x)
    m.allowed([x, cut.start], [(3, 0), (4, 0)], name="table")
    assert m.check(plan(m, cut=(0, 1), x=3)) == m.check(plan(m, x=5)) == []
    assert m.check(plan(m, cut=(1, 2), x=4)) == [
        "constraint `table` is broken: no row is (4, 1)",
        "reservoir 'wood' has level -1 at time 1, below its minimum 0",
    ]


def test_a_variable_duration_pauses_as_a_fixed_one_does():
    m = Model()
    m.task("dig", m.int_var(0, 5, "days"), startup=3, calendar=Calendar([(4, 6)]))
    assert m.check(plan(m, dig=(1, 7), days=4)) == m.check(plan(m, dig=(2, 4), days=2)) == []
    assert "still starting up" in m.check(plan(m, dig=(2, 8), days=4))[0]
    assert "outside 0 to 5" in m.check(plan(m, dig=(2, 1), days=-1))[0]


def test_nothing_visits_each_period():
    m, far = Model(), 10**14
    crew = m.resource("crew", 2, calendar=Calendar([(5, 7)], 7))
    dig = m.task("dig", 5 * far, {crew: 1}, startup=1)
    crew.at_least(1, 0, 7 * far)
    result = plan(m, dig=(0, 7 * far - 2))
    assert m.check(result) == []
    assert (result[crew.peak()], result[m.tariff(dig, {0: 1, 7: 2})]) == (1, 10 * far - 5)
