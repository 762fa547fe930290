"""Formulations, searches and TTEF on RCPSP/max-cal: python benchmarks/formulations.py FOLDER

The tables follow those of Kreter, Schutt and Stuckey, section 5. They count the instances proved
optimal (opt), left with a schedule (feas), proved infeasible (inf) and left open (unk). `build` is
the mean seconds of time planning and modelling; `solve` and `conflicts` are means over the
instances that every row proves (cmp), and over all. The exit status is 1 if two rows disagree.

The folder holds project files. The formulations, whose tables grow with the horizon, run on the
small ones. Searches and TTEF run on the larger ones, in the native model.
"""

import sys
from argparse import ArgumentParser
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from statistics import fmean
from time import perf_counter
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).parents[1]))

from cadenza import Model
from examples.formulations import FORMULATIONS, Project, formulate, native_model, read_project

STATUSES = ("optimal", "feasible", "infeasible", "unknown")
SMALL, LARGE, LONGEST_HORIZON = 25, 110, 2000  # in tasks, tasks and periods


class Variant(NamedTuple):
    build: Callable[[Project], Model | None]
    search: str | None = None


class Run(NamedTuple):
    status: str
    objective: int | None
    building: float
    solving: float
    conflicts: int

    @property
    def proved(self) -> bool:
        return self.status in ("optimal", "infeasible")


TABLES = {
    "formulation": {
        **{name: Variant(partial(formulate, name)) for name in FORMULATIONS},
        "native": Variant(native_model),
    },
    "search": {
        name or "default": Variant(native_model, name)
        for name in ("ff", "vsids", "hs", "alt", None)
    },
    "TTEF": {
        "off": Variant(partial(native_model, rules=["timetable"])),
        "check": Variant(partial(native_model, rules=["timetable", "ttef_check"])),
        "filtering": Variant(partial(native_model, rules=["timetable", "ttef"])),
    },
}


def run(variant: Variant, project: Project, time_limit: float) -> Run:
    began = perf_counter()
    model = variant.build(project)
    building = perf_counter() - began
    if model is None:
        return Run("infeasible", None, building, 0.0, 0)
    result = model.solve(time_limit=time_limit, workers=1, search=variant.search)
    conflicts = result.stats.get("conflicts", 0)
    return Run(result.status, result.objective, building, result.seconds, conflicts)


def agree(runs: Sequence[Run]) -> bool:
    """Whether no row has a schedule that another's proof rules out."""
    best = min((run.objective for run in runs if run.objective is not None), default=None)
    return all(run.objective == best for run in runs if run.proved)


def means(runs: Sequence[Run]) -> list[str]:
    if not runs:
        return ["-", "-"]
    return [f"{fmean(r.solving for r in runs):.3f}", f"{fmean(r.conflicts for r in runs):,.0f}"]


def compare(title: str, projects: dict[str, Project], time_limit: float) -> bool:
    """Print one table, and tell whether its rows agree."""
    variants = TABLES[title]
    runs = {
        name: {row: run(variant, project, time_limit) for row, variant in variants.items()}
        for name, project in projects.items()
    }
    common = [name for name, own in runs.items() if all(r.proved for r in own.values())]
    print(f"\n{', '.join(projects)}; one worker and {time_limit:g} s each.\n")
    heads = [title, "opt", "feas", "inf", "unk", "build"]
    for part in f"cmp({len(common)})", f"all({len(runs)})":
        heads += [f"solve, {part}", f"conflicts, {part}"]
    print(f"| {' | '.join(heads)} |\n|{'---|' * len(heads)}")
    for row in variants:
        own = [runs[name][row] for name in runs]
        cells = [row, *(str(sum(r.status == status for r in own)) for status in STATUSES)]
        cells += [f"{fmean(r.building for r in own):.3f}"]
        cells += means([runs[name][row] for name in common]) + means(own)
        print(f"| {' | '.join(cells)} |", flush=True)
    disputed = [name for name, own in runs.items() if not agree(list(own.values()))]
    for name in disputed:
        print(f"\nTHE ROWS DISAGREE on {name}: {runs[name]}")
    return not disputed


def spread(projects: dict[str, Project], sizes: range, count: int) -> dict[str, Project]:
    """Up to `count` of those with that many tasks, evenly spaced in the order of their names."""
    names = [name for name, project in projects.items() if len(project.activities) in sizes]
    count = min(count, len(names))
    chosen = (names[k * len(names) // count] for k in range(count))
    return {name: projects[name] for name in chosen}


def main(arguments: list[str] | None = None) -> int:
    parser = ArgumentParser(description=__doc__.split(":")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--table", choices=TABLES, help="print only this one")
    parser.add_argument("--count", type=int, default=13, help="instances for each table")
    parser.add_argument("--time-limit", type=float, default=5, metavar="S")
    options = parser.parse_args(arguments)
    try:
        projects = {path.stem: read_project(path) for path in sorted(options.folder.glob("*.json"))}
    except ValueError as error:
        parser.error(str(error))
    projects = {name: p for name, p in projects.items() if p.horizon <= LONGEST_HORIZON}
    small = spread(projects, range(SMALL + 1), options.count)
    large = spread(projects, range(SMALL + 1, LARGE + 1), options.count) or small
    if not large:
        parser.error(f"{options.folder} holds no project file of up to {LARGE} tasks")
    agreed = [
        compare(title, chosen, options.time_limit)
        for title, chosen in zip(TABLES, (small, large, large), strict=True)
        if chosen and options.table in (None, title)
    ]
    return int(not all(agreed))


if __name__ == "__main__":
    sys.exit(main())
