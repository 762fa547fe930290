"""How soon a shop has a new schedule after one rush order, with its past frozen.

    python -m benchmarks.replan [--size 1000] [KIND ...]

Each shop is planned, and a third of its operations start. Then a copy of its first order arrives,
due at once and ten times as urgent. The times include the building of the new model.
"""

import argparse
from copy import deepcopy
from time import perf_counter

from cadenza import Model, Result

from .shops.cadenza_model import build
from .shops.kinds import KINDS, generate, open_order, work
from .shops.shop import Shop


def with_rush_order(shop: Shop, now: int) -> Shop:
    shop = deepcopy(shop)
    first, order = shop.orders[0], open_order(shop, deepcopy(shop.orders[0]))
    order.release, order.due = now, now + 2 * work(shop, first)
    order.tardiness, order.penalty = 10 * first.tardiness, 10 * first.penalty
    shift = len(shop.operations)
    order.operations = [shift + i for i in first.operations]
    for operation in deepcopy([shop.operations[i] for i in first.operations]):
        operation.order, operation.parts = len(shop.orders) - 1, {}
        operation.after = [shift + i for i in operation.after]
        shop.operations.append(operation)
    return shop


def frozen(shop: Shop, plan: Result, now: int) -> Model:
    m, _ = build(shop)
    m.freeze(plan, until=now)
    return m


def replan(kind: str, size: int, planning: float, workers: int | None) -> str:
    shop = generate(kind, size)
    plan = build(shop)[0].solve(time_limit=planning, workers=workers)
    starts = sorted(task.start for task in plan.tasks if task.start is not None)
    now = starts[len(starts) // 3]
    shop = with_rush_order(shop, now)

    began = perf_counter()
    first = frozen(shop, plan, now).solve(hint=plan, workers=workers, on_solution=lambda _: True)
    took = perf_counter() - began
    m = frozen(shop, plan, now)
    hinted, afresh = (m.solve(time_limit=1, hint=own, workers=workers) for own in (plan, None))
    costs = "".join(f"{own.objective!s:>14}" for own in (plan, first, hinted, afresh))
    return f"{kind:12}{took:8.2f}{costs}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("kinds", nargs="*", metavar="KIND", help=", ".join(KINDS))
    parser.add_argument("--size", type=int, default=1000, help="operations")
    parser.add_argument("--planning", type=float, default=5, help="seconds for the old plan")
    parser.add_argument("--workers", type=int)
    given = parser.parse_args()
    costs = "".join(f"{own:>14}" for own in ("old cost", "first", "after 1 s", "without hint"))
    print(f"{'shop':12}{'first, s':>8}{costs}")
    for kind in given.kinds or KINDS:
        print(replan(kind, given.size, given.planning, given.workers), flush=True)


if __name__ == "__main__":
    main()
