"""One shop with due dates, stated in the many ways in which users would state it."""

import random
from itertools import combinations, pairwise

from cadenza import Mode, Model

BIG = 10**6


class Shop:
    """Orders of five operations. With a `choice`, each may run on either of two machines."""

    def __init__(self, orders, machines="resources", choice=None, seed=0):
        rng, m = random.Random(seed), Model()
        self.m, self.choice, count = m, choice, 10
        self.resources = [m.resource(f"m{k}") for k in range(count)]
        self.has_resources = machines == "resources"
        self.users = [[] for _ in range(count)]  # by machine: task, duration, whether it runs there
        self.routes, self.orders = [], []
        for order in range(orders):
            route = []
            for step, first in enumerate(rng.sample(range(count), 5)):
                ways = [(first, rng.randint(5, 40)), ((first + 3) % count, rng.randint(5, 40))]
                route.append(self.operation(f"o{order}.{step}", ways[: 1 + bool(choice)]))
            for a, b in pairwise(route):
                m.add(a.end <= b.start)
            self.routes.append(route)
            self.orders.append((route[-1], rng.randint(60, 60 + 7 * orders), rng.randint(1, 4)))
        for users in () if self.has_resources else self.users:
            for one, other in combinations(users, 2):
                MACHINES[machines](m, *one, *other)

    def operation(self, name, ways):
        m = self.m
        modes = [
            Mode(time, {self.resources[k]: 1} if self.has_resources else {}) for k, time in ways
        ]
        if self.choice == "alternatives":
            parts = [m.task(f"{name}/{k}", modes=[modes[k]], optional=True) for k in range(2)]
            task, places = m.alternative(name, parts), [(part, part.present) for part in parts]
        else:
            task = m.task(name, modes=modes)
            places = [(task, task.in_mode(k)) for k in range(len(modes))]
        for (machine, time), (part, there) in zip(ways, places, strict=True):
            self.users[machine].append((part, time, [there] * bool(self.choice)))
        return task

    def minimize(self, lateness):
        """The weighted sum of `lateness(m, task, due)`."""
        self.m.minimize(sum(w * lateness(self.m, task, due) for task, due, w in self.orders))
        return self.m


def either(m, a, _, a_there, b, __, b_there):
    m.add(m.any_of([a.end <= b.start, b.end <= a.start]), only_if=a_there + b_there)


def switched(m, a, _, a_there, b, __, b_there):
    first = m.bool_var()
    m.add(a.end <= b.start, only_if=[first, *a_there, *b_there])
    m.add(b.end <= a.start, only_if=[~first, *a_there, *b_there])


def big_m(m, a, a_time, a_there, b, b_time, b_there):
    first = m.bool_var()
    m.add(a.start + a_time <= b.start + BIG * (1 - first), only_if=a_there + b_there)
    m.add(b.start + b_time <= a.start + BIG * first, only_if=a_there + b_there)


MACHINES = {"any_of": either, "only_if": switched, "big_m": big_m}


def built_in(m, task, due):
    return m.tardiness(task, due)


def held_above(m, task, due):
    late = m.int_var(0, BIG)
    m.add(late >= task.end - due)
    return late


def equated(m, task, due):
    late, finish = m.int_var(0, BIG), m.int_var(0, BIG)
    m.add(finish == task.end)
    m.add(late == m.max([finish - due, 0]))
    return late


def late_and_early(m, task, due):
    late, early = m.int_var(0, BIG), m.int_var(0, BIG)
    m.add(task.end + early - late == due)
    return late


def by_cases(m, task, due):
    late, is_late = m.int_var(0, BIG), m.bool_var()
    m.add(task.end > due, only_if=is_late)
    m.add(task.end <= due, only_if=~is_late)
    m.add(late == task.end - due, only_if=is_late)
    m.add(late == 0, only_if=~is_late)
    return late


def if_present(m, task, due):
    late = m.int_var(0, BIG)
    m.add(late >= task.end - due, only_if=task.present)
    return late


def by_element(m, task, due):
    return m.element([0, task.end - due], m.is_late(task, due))


def flag_by_only_if(m, task, due):
    late = m.bool_var()
    m.add(task.end <= due, only_if=~late)
    return late


def flag_by_big_m(m, task, due):
    late = m.bool_var()
    m.add(task.end <= due + BIG * late)
    return late


TARDINESS = [
    built_in,
    held_above,
    equated,
    late_and_early,
    by_cases,
    if_present,
    by_element,
    lambda m, task, due: m.max([task.end, due]) - due,
    lambda m, task, due: -m.min([0, due - task.end]),
]
IS_LATE = [
    lambda m, task, due: m.is_late(task, due),
    lambda m, task, due: 1 - m.holds(task.end <= due),
    flag_by_only_if,
    flag_by_big_m,
]
