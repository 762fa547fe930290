"""A job shop: each job visits the machines in its own order. Finish them all as early as possible.

The instance is ft06, by Fisher and Thompson.
"""

from itertools import pairwise

from cadenza import Model

# For each job, its steps in order: (machine, duration).
JOBS = [
    [(2, 1), (0, 3), (1, 6), (3, 7), (5, 3), (4, 6)],
    [(1, 8), (2, 5), (4, 10), (5, 10), (0, 10), (3, 4)],
    [(2, 5), (3, 4), (5, 8), (0, 9), (1, 1), (4, 7)],
    [(1, 5), (0, 5), (2, 5), (3, 3), (4, 8), (5, 9)],
    [(2, 9), (1, 3), (4, 5), (5, 4), (0, 3), (3, 1)],
    [(1, 3), (3, 3), (5, 9), (0, 10), (4, 4), (2, 1)],
]

m = Model()
machines = [m.resource(f"M{k}") for k in range(6)]  # each does one task at a time

for j, job in enumerate(JOBS):
    steps = [
        m.task(f"J{j}.{k}", duration, uses={machines[machine]: 1})
        for k, (machine, duration) in enumerate(job)
    ]
    for step, following in pairwise(steps):
        m.add(step.end <= following.start)

m.minimize(m.makespan())
result = m.solve(time_limit=10)

print(f"{result.status}: makespan {result.objective}")
for task in result.tasks:
    print(f"{task.name} runs from {task.start} to {task.end}")
