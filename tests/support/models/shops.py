"""Random job shops, built through the public interface."""

import random
from itertools import pairwise

from cadenza import Model
from support.command import saved


def shop(jobs, machines, seed=0):
    rng, model = random.Random(seed), Model()
    resources = [model.resource(f"M{k}") for k in range(machines)]
    for job in range(jobs):
        steps = [
            model.task(f"J{job}.{step}", duration=rng.randint(1, 99), uses={machine: 1})
            for step, machine in enumerate(rng.sample(resources, machines))
        ]
        for first, second in pairwise(steps):
            model.add(first.end <= second.start)
    model.minimize(model.makespan())
    return model


def hard_shop():
    """Schedules come at once, and a proof takes hours."""
    return shop(20, 20)


def hard_shop_file(folder):
    rng = random.Random(0)
    jobs = [[f"{m} {rng.randint(1, 99)}" for m in rng.sample(range(20), 20)] for _ in range(30)]
    return saved(folder, "hard.txt", "\n".join(["30 20", *map(" ".join, jobs)]))
