"""Time, memory and schedule quality on large models: python benchmarks/scale.py [FILE ...]

Each case runs in a process of its own, with one worker. Random job shops are built through the
public API, and any files are read. "First schedule" counts from the start of that. "Overrun" is how
long `solve` went on past its time limit. The peak memory needs a POSIX system.
"""

import multiprocessing
import random
import resource
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from time import perf_counter

import cadenza

SHOPS = [(100, 100, 5), (1000, 10, 5), (1000, 100, 30), (10_000, 10, 30)]  # jobs, machines, seconds
FILE_SECONDS = 5


def random_shop(jobs: int, machines: int) -> cadenza.Model:
    rng, m = random.Random(1), cadenza.Model()
    shop = [m.resource(f"M{k}") for k in range(machines)]
    for job in range(jobs):
        previous = None
        for step, machine in enumerate(rng.sample(shop, machines)):
            task = m.task(f"J{job}.{step}", rng.randint(1, 99), {machine: 1})
            if previous is not None:
                m.add(previous.end <= task.start)
            previous = task
    m.minimize(m.makespan())
    return m


def measure(label: str, build: Callable[[], cadenza.Model], seconds: float) -> None:
    began, found = perf_counter(), list[float]()
    model = build()
    built = perf_counter()

    def note_first(_: cadenza.Result) -> bool:
        found.append(perf_counter() - began)
        return True

    model.solve(time_limit=seconds, workers=1, on_solution=note_first)
    again = perf_counter()
    result = model.solve(time_limit=seconds, workers=1)
    overrun = max(0.0, perf_counter() - again - seconds)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # bytes on macOS, else KiB
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    cells = [label, f"{built - began:.1f} s", f"{found[0]:.1f} s" if found else "none"]
    cells += [f"{seconds} s", f"{result.objective}", f"{result.bound}", f"{overrun:.2f} s"]
    print(f"| {' | '.join(cells)} | {megabytes:.0f} MB |", flush=True)


def main() -> None:
    cases: list[tuple[str, Callable[[], cadenza.Model], float]] = [
        (f"{jobs} jobs × {machines} machines", partial(random_shop, jobs, machines), seconds)
        for jobs, machines, seconds in SHOPS
    ]
    cases += [(Path(name).stem, partial(cadenza.read, name), FILE_SECONDS) for name in sys.argv[1:]]
    print("| Model | Built in | First schedule | Limit | Makespan | Bound | Overrun | Memory |")
    print("|---|---|---|---|---|---|---|---|", flush=True)
    for case in cases:
        process = multiprocessing.get_context("spawn").Process(target=measure, args=case)
        process.start()
        process.join()


if __name__ == "__main__":
    main()
