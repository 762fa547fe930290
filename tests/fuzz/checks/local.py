"""Runs the local search alone, with no engine to mend what it gets wrong."""

from cadenza import Result
from cadenza.search.board import NO_SOLUTION
from cadenza.search.local.annealing import search as annealing
from cadenza.search.local.insertion import insertion_search
from cadenza.search.local.selection import search as selection
from cadenza.search.local.selection import selection_search
from cadenza.translate.horizon import horizon_of
from cadenza.translate.local import LocalTranslation, minimised
from cadenza.translate.ranges import least_value
from fuzz import harness

WORK_PER_TASK = 8000


def local_results(model, rng):
    """Each better plan, if the search holds the whole model."""
    data, seed = model._data, rng.randrange(100)
    horizon = horizon_of(data).latest
    local = LocalTranslation(data, horizon, lambda: None)
    if not (data.tasks and local.is_whole and local.fits_in_64_bits()):
        return []
    floor, best, found = least_value(data, minimised(data), horizon), NO_SOLUTION, []
    modules, names = (annealing, selection), ("STEP", "FIRST_ROUND")
    with harness.replaced([(module, name, 2000) for module in modules for name in names]):
        search = insertion_search(local.problem, seed) if rng.random() < 0.3 else None
        search = search or (selection_search(local.problem, seed) if rng.random() < 0.8 else None)
        search = search or annealing.AnnealingSearch(local.problem, seed, rng.random() < 0.5)
        while search.work < WORK_PER_TASK * len(data.tasks) and best > floor:
            search.run(2000)
            if search.best < best:
                best, values = search.best, local.values(search.plan())
                found.append(Result(model, "feasible", values, objective=data.as_stated(best)))
    assert best >= floor, "the bound without an engine is too high"
    return found
