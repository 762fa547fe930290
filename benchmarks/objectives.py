"""Lateness, then makespan: against lateness alone, and against CP-SAT in two stages.

    python -m benchmarks.objectives --size 300 --seconds 10 --workers 2

Due dates are `tight` as generated; `mixed`, with every third order never late; or `met`, just
after the ends in the priority rules' schedule. CP-SAT starts from that schedule, and gets up to 90%
of the time for the lateness, and the rest for the makespan, from its own best schedule.
"""

import argparse
from dataclasses import replace
from itertools import product
from time import perf_counter

from .shops import cadenza_model, checker, rule
from .shops.kinds import generate
from .shops.shop import Schedule, Shop, Slot

NEVER_LATE = 10**5
FIRST_SHARE = 0.9


def shop_with(dues: str, kind: str, size: int, seed: int) -> Shop:
    shop = generate(kind, size, seed)
    if dues == "met":
        schedule = rule.solve(shop).schedule
        for order in shop.orders:
            order.due = schedule[order.operations[-1]].end * 11 // 10
    for order in shop.orders[::3] if dues == "mixed" else ():
        order.due += NEVER_LATE
    return shop


def scores(shop: Shop, schedule: Schedule) -> tuple[int, int]:
    if faults := list(checker.faults(shop, schedule)):
        raise RuntimeError(faults[0])
    return checker.cost(shop, schedule), max(slot.end for slot in schedule if slot)


def with_cadenza(shop: Shop, seconds: float, workers: int, alone: bool = False) -> Schedule:
    free = [replace(order, tardiness=0) for order in shop.orders]
    m, tasks = cadenza_model.build(replace(shop, orders=free))
    lateness = sum(
        order.tardiness * m.tardiness(tasks[order.operations[-1]], order.due)
        for order in shop.orders
    )
    m.minimize(lateness, *([] if alone else [m.makespan()]))
    result = m.solve(time_limit=seconds, workers=workers)
    return [Slot(p.mode, p.start, p.end) if (p := result[task]).present else None for task in tasks]


def with_cpsat(shop: Shop, seconds: float, workers: int) -> Schedule:
    from .shops import cpsat_model

    began, best = perf_counter(), rule.solve(shop).schedule
    found = cpsat_model.solve(shop, FIRST_SHARE * seconds, workers, 0).schedule or best
    best = min(best, found, key=lambda own: scores(shop, own))
    lateness, makespan = scores(shop, best)
    second = cpsat_model.Formulation(shop, best, circuits=False)
    model, objective = second.model, second.model.proto.objective
    variables = map(model.get_int_var_from_proto_index, objective.vars)
    model.add(sum(k * var for k, var in zip(objective.coeffs, variables, strict=True)) <= lateness)
    latest = second.integer(0, makespan, makespan)
    model.add_max_equality(latest, second.ends)
    model.minimize(latest)
    solver = cpsat_model.cp.CpSolver()
    solver.parameters.num_workers = workers
    solver.parameters.max_time_in_seconds = max(0.1, seconds - (perf_counter() - began))
    if any(machine.changeovers for machine in shop.machines):  # as in the first stage
        solver.parameters.cp_model_probing_level = solver.parameters.symmetry_level = 0
        solver.parameters.linearization_level, solver.parameters.max_presolve_iterations = 0, 1
    is_solved = solver.solve(model) in (cpsat_model.cp.OPTIMAL, cpsat_model.cp.FEASIBLE)
    return second.schedule(solver) if is_solved else best


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--kinds", default="jobshop,parallel,factory")
    parser.add_argument("--dues", default="tight,mixed,met")
    parser.add_argument("--solvers", default="alone,cadenza,cpsat")
    parser.add_argument("--size", type=int, default=300, help="operations")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    solvers = {
        "alone": lambda *arguments: with_cadenza(*arguments, alone=True),
        "cadenza": with_cadenza,
        "cpsat": with_cpsat,
    }
    names = given.solvers.split(",")
    print(f"| Shop | Due dates | {' | '.join(names)} |\n|---|---|{'--:|' * len(names)}")
    for kind, dues in product(given.kinds.split(","), given.dues.split(",")):
        shop = shop_with(dues, kind, given.size, given.seed)
        runs = [scores(shop, solvers[name](shop, given.seconds, given.workers)) for name in names]
        cells = " | ".join(f"{lateness}, {makespan}" for lateness, makespan in runs)
        print(f"| {kind} | {dues} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
