"""Race Cadenza and CP-SAT on generated models that use the features beyond a plain shop.

    python -m benchmarks.features --seconds 10 --workers 2 --seeds 3

A seed makes the model and seeds both solvers. CP-SAT starts from a planner's rule, as a complete
hint, and gets the better result of two runs: with its default settings, and with a light presolve.
Each schedule of Cadenza's is fixed in CP-SAT's model, which must accept it at the same cost.
The exit status is 1 if one is not accepted.
"""

import argparse
import sys
from collections.abc import Callable
from random import Random
from statistics import fmean

from ortools.sat.python import cp_model as cp

from .changeovers import Changeovers
from .kind import Kind, Peer, Slot
from .levelling import Levelling
from .ovens import Ovens
from .ranked import Ranked
from .tariff import Tariff

KINDS: dict[str, Callable[[Random, int], Kind]] = {
    "ovens": Ovens,
    "changeovers": Changeovers,
    "tariff": Tariff,
    "levelling": Levelling,
    "ranked": Ranked,
}
OUTWEIGHS = 100_000  # any later objective

Costs = tuple[int, ...]


def costs_in(peer: Peer, solver: cp.CpSolver) -> Costs:
    return tuple(solver.value(objective) for objective in peer.objectives)


def fixed(kind: Kind, schedule: list[Slot]) -> tuple[Peer, Costs | None]:
    """CP-SAT's model with a complete hint of the schedule, and the cost of that if it is sound."""
    peer, solver = kind.cpsat(schedule), cp.CpSolver()
    ranked = enumerate(reversed(peer.objectives))
    peer.model.minimize(sum(OUTWEIGHS**rank * objective for rank, objective in ranked))
    solver.parameters.fix_variables_to_their_hinted_value, solver.parameters.num_workers = True, 1
    if solver.solve(peer.model) != cp.OPTIMAL:
        return peer, None
    peer.model.clear_hints()
    for index, value in enumerate(solver.response_proto.solution):
        peer.model.add_hint(peer.model.get_int_var_from_proto_index(index), value)
    return peer, costs_in(peer, solver)


def by_cpsat(kind: Kind, seconds: float, workers: int, seed: int) -> Costs:
    peer, best = fixed(kind, kind.by_rule())
    assert best is not None
    for light in (False, True):
        solver = cp.CpSolver()
        settings = solver.parameters
        settings.max_time_in_seconds, settings.num_workers, settings.random_seed = (
            seconds,
            workers,
            seed,
        )
        if light:
            settings.cp_model_probing_level = settings.symmetry_level = 0
            settings.linearization_level, settings.max_presolve_iterations = 0, 1
        if solver.solve(peer.model) in (cp.OPTIMAL, cp.FEASIBLE):
            best = min(best, costs_in(peer, solver))
    return best


def by_cadenza(kind: Kind, seconds: float, workers: int, seed: int) -> Costs:
    m, tasks = kind.cadenza()
    result = m.solve(time_limit=seconds, workers=workers, seed=seed)
    if result.objective is None:
        sys.exit(f"Cadenza has no schedule: {result!r}")
    _, costs = fixed(kind, [Slot(result[task].start, result[task].mode) for task in tasks])
    if costs != result.objectives:
        sys.exit(f"WRONG: Cadenza claims {result.objectives}, and CP-SAT's model gives {costs}")
    return costs


def means(runs: list[Costs]) -> str:
    return ", then ".join(f"{fmean(column):,.0f}" for column in zip(*runs, strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(
        "python -m benchmarks.features",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=list(KINDS))
    parser.add_argument("--size", type=int, default=300, help="tasks (default: 300)")
    parser.add_argument("--seconds", type=float, default=10, help="time limit (default: 10)")
    parser.add_argument("--workers", type=int, default=2, help="for each solver (default: 2)")
    parser.add_argument("--seeds", type=int, default=3, help="models of each kind (default: 3)")
    chosen = parser.parse_args()
    print("| Kind | Cadenza | CP-SAT | Rule | Cadenza at least as good |\n|---|--:|--:|--:|--:|")
    for name in chosen.kinds:
        ours, theirs, rules = [], [], []
        for seed in range(chosen.seeds):
            kind = KINDS[name](Random(f"{name} {seed}"), chosen.size)
            ours.append(by_cadenza(kind, chosen.seconds, chosen.workers, seed))
            theirs.append(by_cpsat(kind, chosen.seconds, chosen.workers, seed))
            rules.append(fixed(kind, kind.by_rule())[1])
        wins = sum(a <= b for a, b in zip(ours, theirs, strict=True))
        cells = [name, means(ours), means(theirs), means(rules), f"{wins} of {chosen.seeds}"]
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
