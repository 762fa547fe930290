"""One pass of each O(n log n) rule on 1,000 and on 10,000 tasks: python benchmarks/rule_scaling.py

Each pass is the first on a new resource, so it sorts from scratch. The tasks form one crowd, and
nearly all must end before it can, so the rules cannot leave them out of their trees.
"""

import random
import sys

from cadenza.constraints.activity import Activity
from cadenza.constraints.unary import post_unary_rules
from cadenza.kernel.engine import Engine

RULES = ["overload", "detectable_precedences", "not_first_not_last", "edge_finding"]
SIZES = (1_000, 10_000)
REPEATS = 100
BAR = 15


def crowded_windows(count: int, rng: random.Random) -> list[tuple[int, int, int]]:
    """The (earliest start, latest start, duration) of tasks around a schedule without gaps."""
    durations = [rng.randint(1, 99) for _ in range(count)]
    spread = sum(durations) // 50
    tasks, time = [], 0
    for duration in durations:
        earliest = max(0, time - rng.randint(0, spread))
        tasks.append((earliest, time + spread + rng.randint(0, spread), duration))
        time += duration
    rng.shuffle(tasks)
    return tasks


def one_pass(rule: str, count: int, seed: int) -> float:
    engine = Engine()
    activities = [
        Activity(engine.store.new_var(earliest, latest), duration)
        for earliest, latest, duration in crowded_windows(count, random.Random(seed))
    ]
    post_unary_rules(engine, activities, [rule], None, False)
    engine.timed = True
    propagator = engine.propagators[-1]
    if not engine.propagate() or propagator.calls != 1:
        raise RuntimeError(f"{rule} did not stop after one pass")
    return propagator.seconds


def main() -> int:
    print("| rule | 1,000 tasks | 10,000 tasks | ratio |\n|---|---|---|---|")
    worst = 0.0
    for rule in RULES:
        runs = [[one_pass(rule, count, seed) for count in SIZES] for seed in range(REPEATS)]
        small, large = map(min, zip(*runs, strict=True))
        worst = max(worst, large / small)
        print(f"| {rule} | {1000 * small:.3f} ms | {1000 * large:.3f} ms | {large / small:.1f} |")
    return int(worst > BAR)


if __name__ == "__main__":
    sys.exit(main())
