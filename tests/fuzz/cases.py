"""A case is Python source: a model `m`, the `options` of its solve and the `settings` to patch."""

import random
from functools import partial

from fuzz.harness import NEARER
from fuzz.models.departments import department
from fuzz.models.families import line, order_book, project, shop
from fuzz.models.mixed import Mixed, rules
from fuzz.models.plant import Plant
from fuzz.models.planted import planted
from fuzz.models.timed_plant import timed_plant
from fuzz.spellings import Spelt
from fuzz.timed import timed


def tiny(rng):
    tasks = rng.choice((0, 1, 2, 2, 2, 3, 3, 3, 3, 4))
    return Mixed(rng, tasks, rng.randint(5, 9 if tasks < 3 else 7), 2 + (tasks < 3)).source()


def medium(rng):
    tasks, longest = rng.randint(4, 8), rng.randint(3, 5)
    return Mixed(rng, tasks, tasks * longest * rng.randint(5, 9) // 10 + 4, longest).source()


def spelt(rng):
    return Spelt(rng, rng.randint(2, 5), rng.randint(9, 16), 3).source()


def open_ended(rng):
    """No horizon, so that the solver has to pick one."""
    return Mixed(rng, rng.randint(1, 4), rng.choice((6, 12, 25)), 4, bounded=False).source()


def tiny_plant(rng):
    tasks = rng.choice((1, 2, 2, 2, 3, 3, 3, 3, 4))
    return Plant(rng, tasks, rng.randint(5, 9 if tasks < 3 else 7), 2 + (tasks < 3)).source()


def medium_plant(rng):
    tasks, longest = rng.randint(3, 7), rng.randint(2, 4)
    return Plant(rng, tasks, tasks * longest * rng.randint(6, 10) // 10 + 4, longest).source()


def open_plant(rng):
    return Plant(rng, rng.randint(1, 4), rng.choice((6, 12, 25)), 4, bounded=False).source()


def planted_plant(rng, fewest, most):
    tasks, longest = rng.randint(fewest, most), rng.randint(2, 5)
    return planted(rng, Plant(rng, tasks, tasks * longest // 2 + 4, longest).source())


PLANT_FAMILIES = {  # with their shares
    "tiny_plant": (tiny_plant, 40),
    "medium_plant": (medium_plant, 14),
    "open_plant": (open_plant, 10),
    "timed_plant": (timed_plant, 6),
    "department": (department, 6),
    "planted": (partial(planted_plant, fewest=2, most=8), 24),
    "large_planted": (partial(planted_plant, fewest=15, most=40), 1),
}
FAMILIES = {
    "tiny": (tiny, 50),
    "spelt": (spelt, 8),
    "medium": (medium, 14),
    "open": (open_ended, 10),
    "job_shop": (partial(shop, flexible=False), 2),
    "flexible": (partial(shop, flexible=True), 2),
    "timed": (timed, 10),
    "line": (line, 8),
    "order_book": (order_book, 8),
    "rcpsp": (project, 2),
    "rcpsp_max": (partial(project, lags=True), 2),
    "rcpsp_max_cal": (partial(project, lags=True, calendars=True), 2),
} | PLANT_FAMILIES

# Values at which the methods meant for large models and long searches act on small ones.
LOWERED = {
    "search.interleaving.LNS_DELAY": (0,),
    "search.interleaving.LNS_DELAY_WITH_HEURISTIC": (0,),
    "search.interleaving.DECOMPOSITION_DELAY": (0,),
    "solving.worker.LOCAL_FIRST_TASKS": (0, 0, 100),
    "solving.worker.HEURISTIC_TASKS": (0, 0, 8),
    "solving.worker.LOCAL_DELAY": (0,),
    "solving.local.PINNED_SHARE": (1,),
    "solving.local.REPAIRED_TASKS": (0, 100),
    "solving.worker.LOCAL_DELAY_WITH_LAGS": (0,),
    "solving.worker.ENGINE_DELAY": (0, 20_000),
    "search.interleaving.DECOMPOSITION_TASKS": (0, 150),
    "kernel.climbs.PATIENCE": (2, 256),
    "kernel.climbs.LAPS": (2, 3),
    "kernel.climbs.FAR": (1,),
    "translate.resources.posting.ORDERED_TASKS": (0, 2, 300),
    "translate.resources.posting.ORDERED_PAIRS": (3, 10**5, 10**5),
    "translate.resources.posting.CLASHING_TASKS": (0, 150),
    "translate.resources.clashes.CLIQUE": (2,),
    "constraints.cumulative.dense.LONGEST": (0, 40),
    "translate.functions.values.WIDE_RANGE": (2, 1000),
    "translate.builder.FLAGGED_RANGE": (2, 1000),
    "translate.builder.FEW_VALUES": (0, 32),
    "translate.functions.piecewise.FEW_LINES": (1, 8),
    "translate.functions.piecewise.WIDE_PIECE": (1, 1000),
    "translate.functions.values.VALUE_FLAGS": (0, 40_000),
    "translate.implied.LOOSE_ON_A_SLOPE": (0, 500),
    "translate.functions.products.WIDE_RANGE": (0, 1000),
    "translate.functions.products.FEW_VALUES": (0, 8),
    "translate.functions.selection.FLAGGED_NUMBERS": (0, 256),
    "translate.resources.levels.PEAK_USERS": (0, 60),
    "translate.resources.levels.COVER_USERS": (0, 16),
    "search.aiming.TRIAL": (100, 20_000),
    "translate.resources.groups.rules.PAIRED_MEMBERS": (0, 40),
    "translate.resources.levels.FEW_RANGES": (0, 6),
    "translate.sequences.succession.ARCS": (0, 40_000),
    "translate.sequences.succession.ORDER_CLAUSES": (0, 30_000),
    "constraints.grouping.campaigns.MOST_LEVELS": (1, 64),
    "constraints.sequence.changeovers.DENSE_FAMILIES": (0, 1024),
    "constraints.sequence.succession.total.PATH_KINDS": (0, 400),
    "translate.local.settings.SAMPLES": (2, 6),
    "translate.sequences.changeovers.PAIRED_TASKS": (0, 0, 50),
    "translate.sequences.same_order.PAIRED_JOBS": (0, 0, 100),
    "translate.reservoirs.PAIRED_CHANGES": (0, 100),
    "translate.reservoirs.LOOSE": (0, 8),
    "constraints.sequence.detours.CLOSED_KINDS": (0, 128, 128),
    "constraints.sequence.bounds.family_paths.EXACT_KINDS": (0, 12),
    "search.interleaving.CONSTRUCTED_TASKS": (0, 300),
    "search.lns.annealing.PATIENCE": (0, 20_000),
    "search.lns.construction.SMALLEST_BATCH": (1, 3),
    "search.lns.regions.ties.FEW": (1, 3, 32),
    "search.lns.search.SMALLEST_REGION": (1, 2, 4),
    "solving.worker.TIED_TASKS": (0, 0, 30),
    "search.optimiser.SLICE": (100, 2000, 20_000),
    "search.cycle_structures.SLICE": (2000, 500_000),
    "search.local.method.SLICE": (100, 20_000),
    "search.local.method.PULSE": (2000,),
    "search.local.annealing.search.STEP": (2000,),
    "translate.FIRST_WORK": (0,),
    "translate.PLAIN_WORK": (0,),
    "translate.resources.relaxations.BUSY": (0, 0, 0.9),
    "translate.resources.relaxations.TTEF_USERS": (0, 300),
    "search.tree.probing.FIRST_WORK": (0,),
    "search.tree.probing.BATCH": (0, 1000),
    "search.tree.creep.FIRST_STRETCH": (1, 3, 100),
    "translate.implied.LOOSE": (0, 0, 8),
    "translate.implied.splits.WHOLE": (0, 32),
    "translate.implied.divisibility.WIDE": (0, 16),
    "translate.implied.lagged_sums.WIDE": (1, 1000),
    "search.tree.prover.FIRST_KEPT": (0, 3),
    "search.tree.prover.MORE_KEPT": (1,),
    "solving.enumeration.KEPT_CLAUSES": (2,),
}


def case(seed, family=None):
    """The family's name and the source. The same arguments give the same case."""
    rng = random.Random(seed)
    pool = PLANT_FAMILIES if family == "plants" else FAMILIES
    [drawn] = rng.choices(list(pool), [share for _, share in pool.values()])
    family = family if family in FAMILIES else drawn
    is_open = family.startswith("open")
    lines = FAMILIES[family][0](rng)
    options = {"seed": rng.randrange(100)}
    for key, value, chance in [
        ("search", rng.choice(("ff", "vsids", "hs", "alt")), 0.3),
        ("learning", False, 0.3 if family.startswith("tiny") else 0.08),
        ("brancher", True, 0.06),
        ("hint", rng.randint(len(lines) // 2, len(lines)), 0.15),  # solves that many lines first
        ("rank", rng.randint(1, 4), 0.2),  # searches as that worker of a portfolio would
        ("workers", rng.randint(2, 3), 0 if is_open else 0.002),
        ("restart", rng.choice((1, 2, 5)), 0.5),  # conflicts in the shortest descent
        ("bound_rules", rules(rng), 0.5),
        ("shave", True, 0.4),
        ("split", True, 0.3),  # dives on an engine with all the flags of a search that creeps
        ("own_hint", rng.choice(("whole", "partial", "wild")), 0.25),
        ("gap", rng.choice((0, 0.05, 0.3, 2)), 0.1),
        ("unlimited", True, 0.5),  # no time limit, which changes when ranked objectives take turns
        ("reread", True, 0.2),  # also solves what its project file reads back as
        ("explain", True, 0.05),  # asks for a conflict though there is none
    ]:
        if rng.random() < chance:
            options[key] = value
    lines.append(f"options = {options}")
    settings = {key: rng.choice(values) for key, values in LOWERED.items()}
    if rng.random() >= 0.6:
        settings = {}
    if any("Before(" in line for line in lines):  # these plug-ins are refused on a long machine
        settings.pop("translate.resources.posting.ORDERED_TASKS", None)
    if "workers" not in options:  # other processes would translate without the patches
        lines.append(f"settings = {settings | (NEARER if is_open else {})}")
    return family, "\n".join(lines)
