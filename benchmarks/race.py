"""Race Cadenza against CP-SAT and Chuffed on instance files, and check every answer.

    python benchmarks/race.py examples/instances --seconds 10 --seeds 3

Each argument is an instance, a folder of instances, or @FILE for a list of them, one on each line
and relative to the list. CP-SAT needs the ortools package. Chuffed runs when $CHUFFED names its
fzn-chuffed program.

Cadenza is timed as a whole process, and the peers without the building of their models. Time is a
geometric mean, in which a run that proves nothing counts as twice the limit. Gap is the mean
distance above the best schedule of the race, at most 100%, which is also what no schedule counts.
The exit status is 1 if any answer is wrong.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from statistics import fmean, geometric_mean

from peers.problem import Answer, Unsupported, restate

import cadenza

SOLVERS = ("cadenza", "cpsat", "chuffed")
NOT_INSTANCES = (".md", ".csv")


@dataclass
class Run:
    instance: Path
    solver: str
    status: str
    objective: int | None
    bound: int | None
    seconds: float
    faults: list[str]
    gap: float = 0.0

    @property
    def proved(self) -> bool:
        return self.status in ("optimal", "infeasible") and not self.faults


def instances(names: list[str]) -> Iterator[Path]:
    for name in names:
        if name.startswith("@"):
            listing = Path(name[1:])
            lines = [line.strip() for line in listing.read_text(encoding="utf-8-sig").splitlines()]
            yield from (listing.parent / line for line in lines if line and line[0] != "#")
        elif Path(name).is_dir():
            files = sorted(path for path in Path(name).glob("[!.]*") if path.is_file())
            yield from (path for path in files if path.suffix.lower() not in NOT_INSTANCES)
        else:
            yield Path(name)


def solve_with_cadenza(path: Path, seconds: float, workers: int, seed: int) -> Answer:
    flags = ["--json", f"--time-limit={seconds}", f"--workers={workers}", f"--seed={seed}"]
    command = [sys.executable, "-m", "cadenza", "solve", *flags, "--", str(path)]
    began = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    taken = time.perf_counter() - began
    if not done.stdout:
        sys.exit(f"cadenza gave no result on {path}: {done.stderr.strip()}")
    answer: Answer = json.loads(done.stdout)
    return answer | {"seconds": taken}


def run(
    path: Path, model: cadenza.Model, solver: str, seconds: float, workers: int, seed: int
) -> Run:
    if solver == "cadenza":
        answer = solve_with_cadenza(path, seconds, workers, seed)
    else:
        answer = import_module(f"peers.{solver}").solve(restate(model), seconds, workers, seed)
    status = answer["status"]
    broken = model.check(cadenza.Result.from_json(model, json.dumps(answer)))
    objective, bound = answer["objective"], answer.get("bound")
    return Run(path, solver, status, objective, bound, answer["seconds"], broken)


def judge(runs: list[Run]) -> None:
    """Hold the claims of all runs on one instance against the best checked schedule."""
    best = min(
        (r.objective for r in runs if r.objective is not None and not r.faults), default=None
    )
    for each in runs:
        if best is None:
            each.gap = 0.0 if each.proved else 1.0
            continue
        bound = each.objective if each.status == "optimal" else each.bound
        if each.status == "infeasible" or (bound is not None and bound > best):
            each.faults.append(f"it rules out a schedule of makespan {best}, and there is one")
        if each.objective is None or each.faults:
            each.gap = 1.0
        else:
            each.gap = min((each.objective - best) / max(best, 1), 1.0)


def summary(runs: list[Run], solvers: list[str], limit: float) -> Iterator[str]:
    """One line for each solver, over the instances that all of them ran."""
    shared = set.intersection(*({r.instance for r in runs if r.solver == s} for s in solvers))
    yield f"instances that every solver ran: {len(shared)}"
    if shared:
        yield f"{'solver':8} {'proved':>9} {'time':>10} {'ratio':>7} {'gap':>8} {'unanswered':>10}"
    first = None
    for solver in solvers if shared else []:
        own = [r for r in runs if r.solver == solver and r.instance in shared]
        mean = geometric_mean(r.seconds if r.proved else 2 * limit for r in own)
        first = first or mean
        proved = f"{sum(r.proved for r in own)}/{len(own)}"
        gap, unanswered = fmean(r.gap for r in own), sum(r.status == "unknown" for r in own)
        yield f"{solver:8} {proved:>9} {mean:8.3f} s {mean / first:7.2f} {gap:8.2%} {unanswered:10}"


def options(argv: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    available = SOLVERS if os.environ.get("CHUFFED") else SOLVERS[:2]
    parser.add_argument("instances", nargs="+", metavar="FILE|FOLDER|@LIST")
    parser.add_argument("--seconds", type=float, default=30, help="time limit (default: 30)")
    parser.add_argument("--workers", type=int, default=1, help="for each solver (default: 1)")
    parser.add_argument("--seeds", type=int, default=3, help="runs per instance (default: 3)")
    parser.add_argument("--solvers", default=",".join(available), help="default: %(default)s")
    chosen = parser.parse_args(argv)
    chosen.solvers = chosen.solvers.split(",")
    if not set(chosen.solvers) <= set(available):
        parser.error(f"the solvers here are {', '.join(available)}; chuffed needs $CHUFFED")
    if not (chosen.seconds > 0 and chosen.workers > 0 and chosen.seeds > 0):
        parser.error("--seconds, --workers and --seeds must be above 0")
    return chosen


def main(argv: list[str] | None = None) -> int:
    chosen, every = options(argv), []
    for path in instances(chosen.instances):
        model, runs = cadenza.read(path), []
        for solver in chosen.solvers:
            try:
                for seed in range(chosen.seeds):
                    runs.append(run(path, model, solver, chosen.seconds, chosen.workers, seed))
            except Unsupported as reason:
                print(f"{path.name:20} {solver:8} skipped: {reason}")
        judge(runs)
        for each in runs:
            objective = "-" if each.objective is None else each.objective
            wrong = f"  WRONG: {each.faults[0]}" if each.faults else ""
            outcome = f"{each.status:10} {objective:>8} {each.seconds:8.3f} s{wrong}"
            print(f"{path.name:20} {each.solver:8} {outcome}", flush=True)
        every += runs
    print("", *summary(every, chosen.solvers, chosen.seconds), sep="\n")
    return int(any(each.faults for each in every))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (cadenza.FormatError, OSError) as error:
        print(f"race.py: {error}", file=sys.stderr)
        sys.exit(2)
