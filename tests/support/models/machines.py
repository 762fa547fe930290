"""Small random models of one machine, with every kind of task that a plug-in can meet."""

import random

from cadenza import Calendar, Mode, Model


def machine_model(seed, horizon=6):
    """The model, its machine, and three tasks that may use the machine."""
    rng, m = random.Random(seed), Model(horizon=horizon)
    calendar = Calendar(breaks=[(2, 3)]) if rng.random() < 0.3 else None
    machine, spare = m.resource("machine", calendar=calendar), m.resource("spare")
    startup = 1 if calendar and rng.random() < 0.7 else None
    tasks = []
    for name in "abc":
        kind = rng.choice(["plain", "plain", "elsewhere", "speeds", "variable"])
        modes = [Mode(rng.randint(1, 2), {machine: 1}, startup)]
        if kind == "elsewhere":
            modes.append(Mode(2, {spare: 1}))
        elif kind == "speeds":
            modes.append(Mode(3, {machine: 1}, startup))
        elif kind == "variable":
            modes = [Mode(m.int_var(rng.randint(0, 1), 2), {machine: 1}, startup)]
        optional, release = rng.random() < 0.5, rng.randint(0, 2)
        tasks.append(m.task(name, modes=modes, optional=optional, release=release))
    if rng.random() < 0.3:
        first, second = rng.sample(tasks, 2)
        m.add(first.end <= second.start)
    return m, machine, tasks


def schedules(results):
    return sorted(str([(t.start, t.end, t.mode) for t in result.tasks]) for result in results)
