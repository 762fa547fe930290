"""A job shop at the level of the engine: job precedences and unary rules, with no order flags."""

from collections import defaultdict

from cadenza.constraints.activity import Activity
from cadenza.constraints.temporal.network import TemporalNetwork
from cadenza.constraints.unary import post_unary_rules
from cadenza.kernel.engine import Engine


def read_jobs(path):
    lines = [line.split() for line in path.read_text().splitlines() if line[:1] not in ("", "#")]
    rows = [list(map(int, line)) for line in lines[1:]]
    return [list(zip(row[::2], row[1::2], strict=True)) for row in rows]


def job_shop(jobs, rules):
    """The engine, the makespan and the starts. A job lists (machine, duration) pairs."""
    engine = Engine()
    network = TemporalNetwork(engine)
    horizon = sum(duration for job in jobs for _, duration in job)
    makespan = engine.store.new_var(0, horizon)
    machines = defaultdict(list)
    for job in jobs:
        following = makespan
        for machine, duration in reversed(job):
            start = engine.store.new_var(0, horizon)
            network.add_edge(start, following, duration)
            machines[machine].append(Activity(start, duration))
            following = start
    for activities in machines.values():
        post_unary_rules(engine, activities, rules, None, False)
    return engine, makespan, sorted(a.start for group in machines.values() for a in group)
