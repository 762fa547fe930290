"""What one call of a simple Python propagator costs: python benchmarks/plugin_cost.py

Two rules, x < y and y < x, push each other's lower bound up by one until the range runs out. So
every call reads a bound and moves one, and the time covers the whole solve, engine included.
"""

import sys
from time import process_time

from cadenza import Context, Event, IntVar, Model, Propagator

CALLS = 200_000
REPEATS = 7
BAR = 3.0  # microseconds


class Less(Propagator):
    def __init__(self, x: IntVar, y: IntVar) -> None:
        self.x, self.y = x, y

    def attach(self, ctx: Context) -> None:
        ctx.watch(self.x, Event.MIN)

    def propagate(self, ctx: Context) -> None:
        ctx.set_min(self.y, ctx.min(self.x) + 1)


class Explained(Less):
    def propagate(self, ctx: Context) -> None:
        low = ctx.min(self.x)
        ctx.set_min(self.y, low + 1, because=[self.x >= low])


class Incremental(Explained):
    def on_change(self, ctx: Context, var: IntVar) -> None:
        low = ctx.min(var)
        ctx.set_min(self.y, low + 1, because=[var >= low])


def microseconds(rule: type[Less]) -> float:
    m = Model()
    x, y = m.int_var(0, CALLS), m.int_var(0, CALLS)
    m.add(rule(x, y))
    m.add(rule(y, x))
    began = process_time()
    result = m.solve(workers=1)
    seconds = process_time() - began
    calls: int = result.stats["propagators"][rule.__name__]["calls"]
    assert result.status == "infeasible" and calls >= CALLS
    return 1e6 * seconds / calls


def main() -> int:
    rules = {"no reason": Less, "with because": Explained, "on_change with because": Incremental}
    worst = 0.0
    for name, rule in rules.items():
        median = sorted(microseconds(rule) for _ in range(REPEATS))[REPEATS // 2]
        worst = max(worst, median)
        print(f"{name:24}{median:5.2f} microseconds a call")
    print(f"the bar is {BAR}")
    return int(worst >= BAR)


if __name__ == "__main__":
    sys.exit(main())
