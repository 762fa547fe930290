"""Models whose answer is plain, and on which a search by bounds alone would creep.

Each takes an empty model and a unit of time, and returns the optimum, or None if there is none.
"""

from itertools import combinations, pairwise, permutations
from random import Random

from cadenza import Calendar, Mode
from fuzz.plugins import Follows

FAR = 10**12


def jobs_of(m, unit, jobs=5, machines=3, elastic=False, optional=False):
    """A job shop, and the work of each job."""
    rng, resources = Random(jobs), [m.resource(f"M{k}") for k in range(machines)]
    routes, works = [], []
    for j in range(jobs):
        sizes = [rng.randint(5, 60) * unit for _ in resources]
        lengths = [m.int_var(size, 2 * size) if elastic else size for size in sizes]
        steps = [
            m.task(f"{j}.{k}", lengths[k], {resource: 1}, optional=optional)
            for k, resource in enumerate(rng.sample(resources, machines))
        ]
        for a, b in pairwise(steps):
            m.add(a.end <= b.start)
            if optional:
                m.add(a.present == b.present)
        routes.append(steps)
        works.append(sum(sizes))
    return routes, works


def own(m, value, exact):
    var = m.int_var(0, FAR)
    m.add(var == value if exact else var >= value)
    return var


def time_in_process(m, unit, **how):
    routes, works = jobs_of(m, unit, **how)
    m.minimize(sum(steps[-1].end - steps[0].start for steps in routes))
    return sum(works)


def larger_shop(m, unit):
    return time_in_process(m, unit, jobs=12, machines=5)


def variable_durations(m, unit):
    return time_in_process(m, unit, elastic=True)


def weighted_spans(m, unit):
    routes, works = jobs_of(m, unit)
    spans = [m.span(f"job {j}", steps) for j, steps in enumerate(routes)]
    m.maximize(sum((j + 1) * (span.start - span.end) for j, span in enumerate(spans)))
    return -sum((j + 1) * work for j, work in enumerate(works))


def own_variables(m, unit):
    routes, works = jobs_of(m, unit)
    spans = [own(m, s[-1].end - s[0].start, j % 2) for j, s in enumerate(routes)]
    m.minimize(own(m, sum(spans), True))
    return sum(works)


def waits_that_add_up(m, unit):
    """No wait is forced, but their sum is."""
    routes, works = jobs_of(m, unit, machines=4)
    for steps, work in zip(routes, works, strict=True):
        m.add(steps[-1].end >= steps[0].start + work + 70 * unit)
    pairs = [pair for steps in routes for pair in pairwise(steps)]
    m.minimize(sum(own(m, b.start - a.end, k % 2) for k, (a, b) in enumerate(pairs)))
    return 70 * unit * len(routes)


def waits_beyond_a_limit(m, unit):
    [steps], [work] = jobs_of(m, unit, jobs=1, machines=5)
    m.add(steps[-1].end >= steps[0].start + work + 70 * unit)
    m.minimize(sum(m.max([b.start - a.end - 10 * unit, 0]) for a, b in pairwise(steps)))
    return 30 * unit


def longest_in_process(m, unit):
    routes, works = jobs_of(m, unit, elastic=True)
    m.minimize(m.max([steps[-1].end - steps[0].start for steps in routes]))
    return max(works)


def optional_jobs(m, unit):
    routes, works = jobs_of(m, unit, jobs=14, optional=True)
    m.minimize(sum(s[-1].end - s[0].start - 100 * unit * s[0].present for s in routes))
    return sum(min(0, work - 100 * unit) for work in works)


def alternatives(m, unit):
    spans = []
    for j in range(12):
        a, b, c = (m.task(f"{j}{k}", (3 + k + j) * unit, optional=True) for k in range(3))
        m.add(a.end <= b.start)
        spans.append(m.alternative(f"job {j}", [[a, b], c]))
    m.minimize(sum(span.end - span.start for span in spans))
    return sum(5 + j for j in range(12)) * unit


def span_on_a_crew(m, unit):
    crew = m.resource("crew", 2)
    span = m.span("all", [m.task(f"T{k}", k * unit, {crew: 1}) for k in (3, 4, 5, 6, 9)])
    m.minimize(span.end - span.start)
    return 14 * unit


def span_on_a_machine(m, unit):
    machine = m.resource("machine")
    span = m.span("all", [m.task(f"T{k}", k * unit, {machine: 1}) for k in (3, 4, 5, 6, 9)])
    m.minimize(span.end - span.start)
    return 27 * unit


def early_and_late(m, unit):
    """A chain that is due at one time. It is best to have its middle task on time."""
    chain = [m.task(f"T{k}", 10 * unit) for k in range(21)]
    for a, b in pairwise(chain):
        m.add(a.end <= b.start)
    due = 1000 * unit
    m.minimize(sum(m.earliness(task, due) + m.tardiness(task, due) for task in chain))
    return 1100 * unit


def a_budget_of_waiting(m, unit):
    routes, works = jobs_of(m, unit)
    m.add(sum(steps[-1].end - steps[0].start for steps in routes) < sum(works))


def all_at_once(m, unit, count=3, crew=None, **how):
    crew = crew or m.resource("crew", count - 1)
    tasks = [m.task(f"T{k}", (10 + 7 * k) * unit, {crew: 1}, **how) for k in range(count)]
    for a, b in permutations(tasks, 2):
        m.add(a.start < b.end)
    return crew, tasks


def three_at_once(m, unit):
    all_at_once(m, unit)


def twelve_at_once(m, unit):
    all_at_once(m, unit, 12)


def at_once_among_many(m, unit):
    crew, _ = all_at_once(m, unit, 4)
    for k in range(60):
        m.task(f"other {k}", unit, {crew: 1})


def at_once_with_pauses(m, unit):
    shifts = Calendar([(8 * unit, 24 * unit)], period=24 * unit)
    all_at_once(m, unit, crew=m.resource("crew", 2, calendar=shifts), startup=1)


def at_once_after_a_peak(m, unit):
    all_at_once(m, unit, crew=m.resource("crew", {0: 3, 5 * unit: 2}))


def at_once_if_present(m, unit):
    _, tasks = all_at_once(m, unit, 5, m.resource("crew", 3), optional=True)
    m.maximize(sum(task.present for task in tasks))
    return 3


def at_once_by_choice(m, unit):
    """The most pairs that can overlap, of five tasks on a capacity of 2, are those of a tree."""
    crew = m.resource("crew", 2)
    modes = [Mode(10 * unit, {crew: 1}), Mode(m.int_var(15 * unit, 40 * unit), {crew: 1})]
    tasks = [m.task(f"T{k}", modes=modes) for k in range(5)]
    pairs = combinations(tasks, 2)
    m.maximize(sum(m.all_of([a.start < b.end, b.start < a.end]) for a, b in pairs))
    return 4


def too_close_together(m, unit):
    """No three are forced to overlap, but some three must."""
    crew = m.resource("crew", 2)
    tasks = [m.task(f"T{k}", 10 * unit, {crew: 1}) for k in range(5)]
    for a, b in permutations(tasks, 2):
        m.lag(a, b, at_most=19 * unit)


def wide(m, count):
    return [m.int_var(0, 10**9) for _ in range(count)]


def even_is_not_odd(m, unit):
    x, y, z = wide(m, 3)
    m.add(2 * unit * x + 4 * unit * y == 6 * unit * z + unit)


def between_multiples(m, unit):
    x, y, z = wide(m, 3)
    m.add(5 * unit * (x + 2 * y) >= 15 * unit * z + 1)
    m.add(5 * unit * (x + 2 * y) <= 15 * unit * z + 4 * unit)


def a_small_remainder(m, unit):
    x, y, z = wide(m, 3)
    rest = m.int_var(0, 9 * unit)
    m.add(10 * unit * (x + 2 * y - 3 * z) + rest == 7 * unit)
    m.minimize(rest)
    return 7 * unit


def odd_by_two_equations(m, unit):
    x, y, z, w = wide(m, 4)
    m.add(x + y == 2 * unit * z)
    m.add(x - y == 2 * unit * w + 1)


def odd_by_choice(m, unit):
    x, y, z, w, v = wide(m, 5)
    m.add(w == 2 * unit * (x + 2 * y))
    m.add(v == 6 * unit * z + 1)
    m.maximize(m.holds(v == w))
    return 0


def ring_of_sums(m, unit, count=300):
    lengths = [m.int_var(0, 9 * unit) for _ in range(count)]
    ring = [m.task(f"T{k}", length) for k, length in enumerate(lengths)]
    for length, (a, b) in zip(lengths, pairwise(ring), strict=False):
        m.add(length >= unit)
        m.add(a.end <= b.start)
    m.add(ring[-1].start < ring[0].start + (count - 1) * unit)


def ring_with_a_total(m, unit):
    """No one gap need be large, but they cannot all be small."""
    tasks = [m.task(f"T{k}", unit) for k in range(8)]
    gaps = [m.int_var(0, 9 * unit) for _ in tasks[1:]]
    for gap, (a, b) in zip(gaps, pairwise(tasks), strict=True):
        m.add(a.end + gap <= b.start)
    m.add(sum(gaps) >= 20 * unit)
    m.add(tasks[-1].start < tasks[0].start + 27 * unit)


def longest_span(m, unit):
    """Tasks that follow one another without a gap."""
    tasks = [m.task(f"T{k}", m.int_var(unit, (k + 2) * unit)) for k in range(4)]
    for a, b in pairwise(tasks):
        m.add(a.end == b.start)
    m.maximize(m.max([task.end for task in tasks]) - m.min([task.start for task in tasks]))
    return 14 * unit


def longest_duration(m, unit):
    tasks = [m.task(f"T{k}", m.int_var(unit, (k + 2) * unit)) for k in range(4)]
    m.maximize(m.max([task.end - task.start for task in tasks]))
    return 5 * unit


def shared_work(m, unit):
    lengths = [m.int_var(0, 100 * unit) for _ in range(5)]
    tasks = [m.task(f"T{k}", length) for k, length in enumerate(lengths)]
    m.add(sum(lengths) >= 100 * unit)
    m.minimize(m.max([task.end - task.start for task in tasks]))
    return 20 * unit


def ring_of_plug_ins(m, unit):
    a, b, c = (m.task(name, unit) for name in "abc")
    m.add(Follows(a.end, unit, b.start))
    m.add(Follows(b.end, 0, c.start, reasons=True))
    m.minimize(c.start - a.start)
    return 3 * unit


def at_once_by_plug_ins(m, unit):
    crew = m.resource("crew", 2)
    tasks = [m.task(f"T{k}", (10 + 7 * k) * unit, {crew: 1}) for k in range(3)]
    for a, b in permutations(tasks, 2):
        m.add(Follows(a.start, 1, b.end))


MODELS = [
    time_in_process, larger_shop, variable_durations, weighted_spans, own_variables,
    waits_that_add_up, waits_beyond_a_limit, longest_in_process, optional_jobs, alternatives,
    span_on_a_crew, span_on_a_machine, early_and_late, a_budget_of_waiting,
    three_at_once, twelve_at_once, at_once_among_many, at_once_with_pauses, at_once_after_a_peak,
    at_once_if_present, at_once_by_choice, too_close_together,
    even_is_not_odd, between_multiples, a_small_remainder, odd_by_two_equations, odd_by_choice,
    ring_of_sums, ring_with_a_total, longest_span, longest_duration, shared_work,
    ring_of_plug_ins, at_once_by_plug_ins,
]  # fmt: skip
