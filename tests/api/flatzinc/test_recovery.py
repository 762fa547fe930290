"""Shops in the spellings of MiniZinc models: what is recovered, and that no answer changes."""

from itertools import pairwise
from random import Random

import pytest

from cadenza.model.constraints import LinearConstraint
from support.files.flatzinc import BOOL, ROUNDS, Flat, assert_agrees, model_data

MACHINES = ["disjunctive", "cumulative", "reified", "half", "switch", "large constant"]
CHOICES = ["flags", "index", "table", "alternative", "pairs by flag", "pairs by index"]


class Shop(Flat):
    """Variables are declared task by task, so that enumeration prunes early."""

    def before(self, a, b):
        """The arguments of `int_lin_le`. A task is a start and a duration."""
        return [1, 1, -1], [a[0], a[1], b[0]], 0

    def test(self, name, *arguments):
        self.add(name, *arguments, holds := self.var(BOOL, shown=False))
        return holds

    def apart(self, a, b, spelling, unless=()):
        if spelling in ("reified", "half"):
            name = "int_lin_le_reif" if spelling == "reified" else "int_lin_le_imp"
            orders = [self.test(name, *self.before(*pair)) for pair in ((a, b), (b, a))]
            self.add("bool_clause", orders, list(unless))
            return
        switch = self.var(BOOL)
        if spelling == "switch":
            self.add("bool_clause", [self.test("int_lin_le_reif", *self.before(a, b))], [switch])
            self.add("bool_clause", [self.test("int_lin_le_reif", *self.before(b, a)), switch], [])
        else:
            self.add("int_lin_le", [1, 1, -1, 99], [a[0], a[1], b[0], switch], 99)
            self.add("int_lin_le", [1, 1, -1, -99], [b[0], b[1], a[0], switch], 0)

    def minimise_ends(self, tasks, times, exactly):
        ends = [self.var(range(times.start, times.stop + 9), shown=False) for _ in tasks * exactly]
        self.sense, self.objective = "minimize", self.var(range(times.start, times.stop + 1))
        for place, task in enumerate(tasks):
            if exactly:
                self.add("int_plus", *task, ends[place])
            else:
                self.add("int_lin_le", *self.before(task, (self.objective, 0)))
        if exactly:
            self.add("array_int_maximum", self.objective, ends)


def job_shop(rng, spelling, jobs, machines, times, exactly):
    shop, rows, users = Shop(), [], [[] for _ in range(machines)]
    for _ in range(jobs):
        rows.append([])
        for machine in rng.sample(users, machines):
            rows[-1].append(task := (shop.var(times), rng.randint(1, 2)))
            for other in machine if spelling not in MACHINES[:2] else ():
                shop.apart(other, task, spelling)
            machine.append(task)
        for a, b in pairwise(rows[-1]):
            shop.add("int_lin_le", *shop.before(a, b))
    for machine in users if spelling in MACHINES[:2] else ():
        starts, durations = map(list, zip(*machine, strict=True))
        more = [[2] * jobs, 3] if spelling == "cumulative" else []
        shop.add(f"fzn_{spelling}", starts, durations, *more)
    shop.minimise_ends([row[-1] for row in rows], times, exactly)
    return shop


def flexible_shop(rng, spelling, count, times):
    """Each task has two or three ways, each on a machine of its own."""
    shop, tasks, users = Shop(), [], [[], [], []]
    for _ in range(count):
        lengths = [rng.randint(1, 3) for _ in range(rng.randint(2, 3))]
        start, duration = shop.var(times), shop.var(range(1, 4))
        if "index" in spelling or spelling == "table":
            index = shop.var(range(1, len(lengths) + 1))
            flags = [shop.test("int_eq_reif", index, k + 1) for k in range(len(lengths))]
        else:
            index, flags = None, [shop.var(BOOL) for _ in lengths]
        starts = [start] * len(flags)
        if spelling == "table":
            cells = [n for k, length in enumerate(lengths) for n in (k + 1, length)]
            shop.add("fzn_table_int", [index, duration], cells)
        elif index:
            shop.add("array_int_element", index, lengths, duration)
        elif spelling == "alternative":
            shop.add("bool_lin_eq", [1] * len(flags), flags, 1)
            for k, flag in enumerate(flags):
                starts[k] = shop.var(range(min(0, times.start), times.stop))
                if times.start > 0:  # as MiniZinc does where 0 is no time
                    shop.add("int_ne_reif", starts[k], 0, flag)
                else:
                    shop.add("bool_clause", [flag, shop.test("int_eq_reif", starts[k], 0)], [])
                shop.add("int_eq_imp", starts[k], start, flag)
            shop.add("cadenza_alternative", start, duration, True, starts, lengths, flags)
        else:
            shop.add("bool_lin_le", [1] * len(flags), flags, 1)
            shop.add("bool_clause", flags, [])
            for flag, length in zip(flags, lengths, strict=True):
                shop.add("int_eq_imp", duration, length, flag)
        for machine, *way in zip(users, starts, lengths, flags, strict=False):
            for other in machine if spelling == "pairs by flag" else ():
                shop.apart(other, way, "reified", [other[2], way[2]])
            machine.append(way)
        for other in tasks if spelling == "pairs by index" else ():
            same = shop.test("int_eq_reif", other[2], index)
            shop.apart(other, (start, duration), "reified", [same])
        tasks.append((start, duration, index))
    for machine in users if "pairs" not in spelling else ():
        shop.add("cadenza_disjunctive_opt", *([way[k] for way in machine] for k in range(3)))
    shop.add("int_lin_le", *shop.before(tasks[0], tasks[1]))
    shop.minimise_ends([task[:2] for task in tasks[1:]], times, rng.random() < 0.5)
    return shop


def is_plain(data):
    """Whether it has nothing but precedences, and minimises the makespan."""
    return data.objective.terms == ((data.makespan, 1),) and all(
        isinstance(rule, LinearConstraint) and all(var.task for var, _ in rule.form.terms)
        for rule in data.constraints
    )


@pytest.mark.parametrize("spelling", MACHINES)
@pytest.mark.parametrize("exactly", [False, True])
def test_a_job_shop_is_recovered(spelling, exactly):
    data = model_data(job_shop(Random(1), spelling, 4, 3, range(-5, 60), exactly))
    assert (len(data.tasks), len(data.resources), len(data.constraints)) == (12, 3, 8)
    assert is_plain(data)


@pytest.mark.parametrize("spelling", CHOICES)
@pytest.mark.parametrize("first", [0, 3])
def test_modes_are_recovered(spelling, first):
    data = model_data(flexible_shop(Random(3), spelling, 8, range(first, 40)))
    assert (len(data.tasks), len(data.resources)) == (8, 3)
    for task in data.tasks:
        assert len(task.modes) > 1
        assert all(type(mode.duration) is int and len(mode.uses) == 1 for mode in task.modes)
    assert data.objective.terms == ((data.makespan, 1),)
    assert is_plain(data)


def disturb(rng, shop):
    """One change that must keep something from being recovered, or from being dropped."""
    sums = [call for call in shop.calls if call[0].startswith("int_lin")]
    integers = [var for var, domain in shop.domains.items() if domain != BOOL]
    match rng.randrange(6):
        case 0 if sums:
            name, arguments = rng.choice(sums)
            changed = (*arguments[:2], arguments[2] + rng.choice([-1, 1]), *arguments[3:])
            shop.calls[shop.calls.index((name, arguments))] = name, changed
        case 1:
            shop.calls.remove(rng.choice(shop.calls))
        case 2:
            shop.add(rng.choice(["int_ne", "int_le"]), *rng.sample(integers, 2))
        case 3:
            shop.add(rng.choice(["int_ne", "int_ge"]), shop.objective, rng.randint(2, 5))
        case 4:
            shop.sense, shop.objective = "maximize", rng.choice(sorted({*integers} - shop.hidden))


@pytest.mark.parametrize("spelling", MACHINES + CHOICES)
def test_answers_stay(spelling):
    rng = Random(spelling)
    for _ in range(4 * ROUNDS):
        first = rng.choice([-2, 0, 1])
        if spelling in MACHINES:
            times = range(first, first + 5)
            shop = job_shop(rng, spelling, 3, 1, times, rng.random() < 0.5)
        else:
            shop = flexible_shop(rng, spelling, 3, range(first, first + 3))
        disturb(rng, shop)
        assert_agrees(shop)


def test_slack_durations_and_demands_are_pressed_and_time_is_rescaled():
    shop, tasks = Shop(), []
    for length in (20, 30, 40):
        tasks.append((shop.var(range(500)), shop.var(range(length, length + 5))))
        shop.add("int_mod", tasks[-1][0], 10, 0)
    demands = [shop.var(range(6, 10)) for _ in tasks]
    shop.add("fzn_cumulative", *map(list, zip(*tasks, strict=True)), demands, shop.var(range(11)))
    shop.minimise_ends(tasks, range(500), exactly=True)
    data = model_data(shop)
    assert [task.modes[0].duration for task in data.tasks] == [2, 3, 4]
    assert data.objective.terms == ((data.makespan, 10),)


@pytest.mark.parametrize("seed", range(6 * ROUNDS))
def test_starts_on_a_grid(seed):
    rng, shop = Random(seed), Shop()
    tasks = [(shop.var(range(-3, 10)), rng.randint(1, 4)) for _ in range(3)]
    for start, _ in tasks:
        shop.add("int_lin_eq", [1, -3], [start, shop.var(range(-1, 4))], rng.choice([1, 1, 1, 2]))
    shop.add("fzn_cumulative", *map(list, zip(*tasks, strict=True)), [1, 2, 1], 2)
    shop.apart(*tasks[:2], "reified")
    shop.minimise_ends(tasks, range(-3, 12), exactly=True)
    assert_agrees(shop)
