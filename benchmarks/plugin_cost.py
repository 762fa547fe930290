"""What one call of a simple Python propagator costs: python benchmarks/plugin_cost.py

Two rules, x < y and y < x, push each other's lower bound up by one until the range runs out. So
every call reads a bound and moves one, and the time covers the whole solve, engine included.
The last lines time single uses of the context and of a tree.
"""

import sys
from collections.abc import Callable
from itertools import pairwise
from statistics import median
from time import process_time
from timeit import Timer as Stopwatch

from cadenza import Context, Event, IntVar, Model, Propagator, Resource, Task, ThetaTree

CALLS = 200_000
REPEATS = 7
TASKS = 30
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


def chase(rule: type[Less]) -> Model:
    m = Model()
    x, y = m.int_var(0, CALLS), m.int_var(0, CALLS)
    m.add(rule(x, y))
    m.add(rule(y, x))
    return m


class Later(Propagator):
    def __init__(self, x: Task, y: Task) -> None:
        self.x, self.y = x, y

    def attach(self, ctx: Context) -> None:
        ctx.watch(self.x, Event.MIN)

    def propagate(self, ctx: Context) -> None:
        ctx.set_earliest_start(self.y, ctx.earliest_end(self.x))


def chase_of_tasks() -> Model:
    m = Model(horizon=CALLS + 1)
    x, y = m.task("x", 1), m.task("y", 1)
    m.add(Later(x, y))
    m.add(Later(y, x))
    return m


def microseconds(m: Model, rule: type[Propagator]) -> float:
    began = process_time()
    result = m.solve(workers=1)
    seconds = process_time() - began
    calls: int = result.stats["propagators"][rule.__name__]["calls"]
    assert result.status == "infeasible" and calls >= CALLS
    return 1e6 * seconds / calls


class Timer(Propagator):
    """Times single uses of the context, on a machine whose first half is in a fixed order."""

    def __init__(self, machine: Resource) -> None:
        self.machine = machine
        self.times: dict[str, float] = {}

    def propagate(self, ctx: Context) -> None:
        machine, (a, b, *_), tree = self.machine, self.machine.tasks, ThetaTree(TASKS)
        uses: dict[str, Callable[[], object]] = {
            "ctx.earliest_start": lambda: ctx.earliest_start(b),
            f"ctx.can_be_before, of {TASKS}": lambda: ctx.can_be_before(machine, b),
            "ctx.set_before": lambda: ctx.set_before(machine, a, b),
            "ThetaTree.insert": lambda: tree.insert(7, 3, 2),
        }
        for name, use in uses.items():
            runs = Stopwatch(use, timer=process_time).repeat(REPEATS, CALLS // 10)
            self.times[name] = 1e7 * median(runs) / CALLS


def single_uses() -> dict[str, float]:
    m = Model(horizon=1000)
    machine = m.resource("machine")
    tasks = [m.task(f"t{k}", 2, {machine: 1}) for k in range(TASKS)]
    for first, second in pairwise(tasks[: TASKS // 2]):
        m.add(first.end <= second.start)
    timer = Timer(machine)
    m.add(timer)
    m.propagate()
    return timer.times


def main() -> int:
    rules = {"no reason": Less, "with because": Explained, "on_change with because": Incremental}
    times = {
        name: median(microseconds(chase(rule), rule) for _ in range(REPEATS))
        for name, rule in rules.items()
    }
    times["on tasks"] = median(microseconds(chase_of_tasks(), Later) for _ in range(REPEATS))
    times |= single_uses()
    for name, time in times.items():
        print(f"{name:28}{time:5.2f} microseconds a call")
    print(f"the bar is {BAR}")
    return int(max(times.values()) >= BAR)


if __name__ == "__main__":
    sys.exit(main())
