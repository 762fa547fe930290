"""Small random models that mix all that a model can say, and random schedules for them."""

import json
from itertools import permutations

from cadenza import Calendar, Mode, Model, Result

HORIZON = 14
FAMILIES = ("oak", "ash", None)


def calendar(rng):
    period = rng.choice((None, 3, 4, 5))
    starts = [rng.randrange(period or HORIZON) for _ in range(rng.randint(0, 2))]
    holiday = rng.randrange(HORIZON)
    holidays = [(holiday, holiday + rng.randint(0, 2))]
    return Calendar([(start, start + 1) for start in starts], period, holidays)


def family_table(rng):
    pairs = [(a, b) for a in FAMILIES[:2] for b in FAMILIES[:2]]
    return {pair: rng.randint(0, 3) for pair in pairs if rng.random() < 0.6}


def random_model(rng):
    """Its resources are `saw`, which may have changeovers, the batch `oven`, and `crew`."""
    m = Model(rng.choice((None, HORIZON)))
    clocks = [None, None, calendar(rng), calendar(rng)]
    size = m.int_var(0, 3, "size")
    saw = m.resource("saw", calendar=rng.choice(clocks))
    oven = m.resource("oven", 3, batch=True, calendar=rng.choice(clocks))
    capacity = rng.choice((2, {0: 2, 5: 3}, m.int_var(values=[1, 2, 4])))
    crew = m.resource(
        "crew", capacity, calendar=rng.choice(clocks), held_in_breaks=rng.random() < 0.3
    )

    def mode():
        uses = {saw: 1, oven: rng.randint(0, 2), crew: rng.choice((1, 2, size))}
        uses = {resource: amount for resource, amount in uses.items() if rng.random() < 0.5}
        return Mode(rng.choice((0, 1, 2, 2, 3, size)), uses, rng.choice((None, 1, 1, 2)))

    for k in range(rng.randint(2, 4)):
        m.task(
            f"t{k}",
            modes=[mode() for _ in range(rng.randint(1, 2))],
            optional=rng.random() < 0.3,
            family=rng.choice(FAMILIES),
            calendar=rng.choice(clocks),
            due=rng.choice((None, -1, 4)),
            weight=rng.randint(0, 2),
            job=rng.choice((None, "A-17")),
        )
    if rng.random() < 0.3:
        m.span("all", m.tasks[:2])
    for machine in saw, oven:
        if rng.random() < 0.5:
            machine.changeovers(
                family_table(rng), rng.randint(0, 1), rng.choice(FAMILIES), rng.random() < 0.5
            )
    for a, b in permutations(saw.tasks, 2):
        if rng.random() < 0.15:
            saw.setup_time(a, b, rng.randint(0, 2))
    line = m.state("line", {("a", 1): rng.randint(0, 3), (1, "1"): 3}, rng.randint(0, 1))
    wood = m.reservoir("wood", 2, rng.randint(-1, 0), rng.choice((None, 4)))
    for task in m.tasks:
        if rng.random() < 0.5:
            line.require(task, rng.choice(("a", 1, "1")))
        if rng.random() < 0.4:
            change = rng.choice((wood.produce, wood.consume))
            change(task, rng.choice((0, 2, size)), at=rng.choice(("start", "end")))
    _add_rules(rng, m)
    return m


def _add_rules(rng, m):
    saw, oven, crew = m.resources
    literals = [m.bool_var(), *(task.runs_on(rng.choice(m.resources)) for task in m.tasks)]
    literals += [edge(task) for task in saw.tasks for edge in (saw.is_first, saw.is_last)]
    for pair in permutations(saw.tasks[:3], 2):
        literals += [saw.before(*pair), saw.directly_before(*pair)]
    values = [m.makespan(), m.total_tardiness(), m.variables["size"], crew.peak(), oven.peak()]
    values += [time for task in m.tasks for time in (task.start, task.end)]
    for machine in saw, oven:
        values += [machine.changeover_time(), machine.changeover_cost(family_table(rng), 2)]

    def value():
        first = rng.choice(values) if rng.random() < 0.8 else rng.choice(literals)
        return rng.choice((first, first + 2, 3 - 2 * first, first - rng.choice(values)))

    def condition():
        x, y, literal = value(), rng.choice((value(), 3)), rng.choice(literals)
        return rng.choice((x <= y, x < y, x == y, x != y, x > y, literal, ~literal, True, False))

    def steps():
        return {rng.randint(-2, HORIZON): rng.randint(-3, 5) for _ in range(3)}

    def more():
        return {"name": rng.choice((None, "rule")), "only_if": rng.choice((None, condition()))}

    makers = [
        lambda: values.append(rng.choice((m.max, m.min))([value(), value(), 1])),
        lambda: values.append(m.element([value(), 4], rng.choice(literals))),
        lambda: values.append(m.abs(value())),
        lambda: values.append(m.product(value(), value())),
        lambda: values.append(m.step(value(), steps())),
        lambda: values.append(m.piecewise(value(), [(-1, 4), (1, 0), (5, 12)])),
        lambda: values.append(m.tariff(rng.choice(m.tasks), steps())),
        lambda: literals.append(rng.choice((m.all_of, m.any_of))([condition(), condition()])),
        lambda: m.add(condition(), **more()),
        lambda: m.add(m.tasks[0].end + rng.randint(0, 1) <= m.tasks[1].start, **more()),
        lambda: m.lag(*m.tasks[:2], -3, rng.choice((None, 5)), calendar(rng), **more()),
        lambda: m.all_different([value(), value()], **more()),
        lambda: m.allowed([value(), rng.choice(literals)], [(0, 1), (2, 0), (2, 1)], **more()),
        lambda: rng.choice((m.exactly_one, m.at_most_one))([condition(), condition()], **more()),
        lambda: m.implies(condition(), condition(), **more()),
        lambda: m.same_order([[task] for task in m.tasks[:2]]),
        lambda: crew.at_least(rng.randint(0, 2), start := rng.randint(0, 6), start + 3),
    ]
    for _ in range(rng.randint(0, 10)):
        rng.choice(makers)()
    if goals := [value() for _ in range(rng.randint(0, 3))]:
        rng.choice((m.minimize, m.maximize))(*goals)


def random_plan(rng, model):
    """The JSON of a result in which each task works for its duration; the rest is chance."""
    variables = {}
    for name, var in model.variables.items():
        low, high = getattr(var, "low", 0), getattr(var, "high", 1)
        variables[name] = rng.choice(getattr(var, "values", None) or range(low, high + 1))
    tasks = []
    for task in model._data.tasks:
        if not task.optional or rng.random() < 0.7:
            k, start = rng.randrange(len(task.modes)), rng.randint(0, 8)
            given, clock = task.modes[k].duration, task.modes[k].calendar or Calendar()
            work = given if isinstance(given, int) else variables[given.name]
            end = clock.finish(start, work) or start + work
            tasks.append({"name": task.name, "start": start, "end": end, "mode": k})
    return json.dumps({"tasks": tasks, "variables": variables})


def plan(model, **placed):
    """A result from `name=(start, end)` or `(start, end, mode)`, and `name=value` for variables."""
    variables = {name: placed.pop(name) for name in model.variables}
    keys = "name", "start", "end", "mode"
    tasks = [dict(zip(keys, (name, *where), strict=False)) for name, where in placed.items()]
    return Result.from_json(model, json.dumps({"tasks": tasks, "variables": variables}))
