"""Holds the engine's rules for an expression against the checker's reading of every schedule."""

import random

import cadenza


def key_of(m, result):
    tasks = [(result[t].start, result[t].end, result[t].mode) for t in m.tasks]
    return (*tasks, *(result[var] for var in m.variables.values()))


def listed(m):
    return sorted((key_of(m, result) for result in m.solutions()), key=repr)


def check_expression(seed, make_model, make_expression):
    """Both take a random generator; the second also takes the model. Returns the schedules' count.

    Each schedule of the plain model is asked for the value afterwards, so no engine has seen the
    expression. With it, the engine must list the same schedules and find the same extremes.
    """

    def build():
        rng = random.Random(seed)
        return (m := make_model(rng)), lambda: make_expression(rng, m)

    m, express = build()
    results = list(m.solutions())
    expression = express()
    values = {key_of(m, result): result[expression] for result in results}
    limit = random.Random(seed).choice([*values.values()] or [0])
    for keeps in (lambda e: e <= limit), (lambda e: e >= limit):
        m, express = build()
        m.add(keeps(express()))
        assert listed(m) == sorted((key for key in values if keeps(values[key])), key=repr), seed
    for sense, best in ("minimize", min), ("maximize", max):
        m, express = build()
        getattr(m, sense)(express())
        result = m.solve(workers=1, time_limit=60)
        expected = ("optimal", best(values.values())) if values else ("infeasible", None)
        assert (result.status, result.objective) == expected, (seed, sense)
    return len(values)


def random_tasks(rng, horizon, count):
    """Tasks on no resource, with every way to spend time."""
    m = cadenza.Model(horizon=horizon)
    calendar = cadenza.Calendar([(1, 2)], period=rng.randint(3, 4))
    for k in range(count):
        modes = []
        for _ in range(rng.choice([1, 1, 2])):
            varies = rng.random() < 0.25 and not m.variables
            work = m.int_var(rng.randint(0, 1), 3) if varies else rng.randint(0, 3)
            modes.append(cadenza.Mode(work, startup=rng.choice([None, 1])))
        own = calendar if rng.random() < 0.4 else None
        m.task(f"t{k}", modes=modes, optional=rng.random() < 0.3, calendar=own)
    return m
