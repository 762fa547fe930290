"""Destructive lower bounds (Vilím 2004, §7): the least objective that propagation cannot refute.

Shaving strengthens a refutation: a bound of a variable is cut off if assuming it fails.
"""

from collections.abc import Generator, Sequence

from cadenza.kernel.climbs import Creeping
from cadenza.kernel.engine import Engine
from cadenza.kernel.literals import literal_of
from cadenza.search.problem import Problem
from cadenza.search.tree.creep import Creep
from cadenza.search.tree.outcomes import REFUTED, SOLVED
from cadenza.search.tree.restarts import luby
from cadenza.search.tree.tree import Tree

KEPT_CLAUSES = 5000
EASY_CONFLICTS = 100


def rising_bounds(
    engine: Engine, objective_var: int, shaved: Sequence[int] = (), hasty: bool = False
) -> Generator[int | None, None, None]:
    """Ever better bounds, and None last if there is no solution.

    Leave the engine alone until this ends, raises or is closed. It is then back on its level.
    If `hasty`, a value whose refutation would creep is let through.
    """
    store, level = engine.store, engine.store.level
    if not engine.propagate():
        yield None
        return
    low, most = store.min(objective_var), store.max(objective_var)
    yield low
    try:
        store.thorough = True
        # Plain propagation goes first, as it gets most of the way at a fraction of the cost.
        for variables in [(), shaved] if shaved else [()]:
            high = most + 1  # the least value known to survive
            while low < high:
                middle = (low + high - 1) // 2
                if survives(engine, objective_var, middle, variables, hasty):
                    high = middle
                else:
                    low = middle + 1
                    yield low if low <= most else None
            engine.backtrack(level)
    finally:
        store.thorough = False
        engine.backtrack(level)


def survives(engine: Engine, var: int, most: int, shaved: Sequence[int], hasty: bool) -> bool:
    """Whether `var <= most` is not refuted. Its level then stays, as later trials are tighter."""

    def give_up(_: set[int]) -> None:
        raise Creeping

    level = engine.store.level
    engine.open_level()
    try:
        engine.on_creep = give_up if hasty else None
        if enforce(engine, var ^ 1, -most) and shave(engine, shaved):
            return True
    except Creeping:
        engine.backtrack(level)
        return True
    finally:
        engine.on_creep = None
    engine.backtrack(level)
    return False


def searched_bounds(problem: Problem, low: int) -> Generator[int | None, None, None]:
    """Bounds above `low`, each proved by a complete search, up to the optimum (Kreter, Schutt and
    Stuckey, "Lower bound computation"). None comes last if there is no solution.

    The paper rises by 1. Here the step doubles while refutations are easy, so that the unit of
    time does not matter.
    """
    engine, store, objective = problem.engine, problem.engine.store, problem.objective
    tree, best, step = Tree(problem, 0), None, 1
    restarts, tidy_at, creep = luby(EASY_CONFLICTS), 0, Creep(problem, tree)
    while enforce(engine, objective, low):
        if store.min(objective) > low:
            low = store.min(objective)
            yield low
        if engine.clauses.learnt >= tidy_at:
            tree.tidy(KEPT_CLAUSES)
            tidy_at = engine.clauses.learnt + KEPT_CLAUSES
        tree.probe(objective ^ 1, 1 - low - step)
        outcome = creep.run(tree.activity, next(restarts))
        if outcome == REFUTED:
            break
        if outcome == SOLVED:
            best = store.min(objective)
            tree.follow()
            engine.backtrack(0)
            engine.assume(objective ^ 1, 1 - best)
        step = 2 * step if store.min(objective) >= low + step else max(1, step // 2)
        creep.review(best is not None)
    yield best


def shave(engine: Engine, variables: Sequence[int]) -> bool:
    """Shave both bounds of each variable until none moves. False is a conflict."""
    sides = [var ^ side for var in variables for side in (0, 1)]
    turn = quiet = 0
    while quiet < len(sides):
        var = sides[turn % len(sides)]
        bound = first_survivor(engine, var)
        if bound == engine.store.min(var):
            turn, quiet = turn + 1, quiet + 1
        elif enforce(engine, var, bound):
            quiet = 0
        else:
            return False
    return True


def first_survivor(engine: Engine, var: int) -> int:
    """The least value for which `var <= value` is not refuted. Most shaves are thin, so gallop."""
    low, high = engine.store.min(var), engine.store.max(var)
    if is_absent(engine, var):
        return low
    step = 1
    while low < high:
        trial = min(low + step - 1, (low + high) // 2)
        engine.open_level()
        if enforce(engine, var ^ 1, -trial) and not is_absent(engine, var):
            high = trial
        else:
            low, step = trial + 1, 2 * step
        engine.backtrack(engine.store.level - 1)
    return low


def enforce(engine: Engine, var: int, value: int) -> bool:
    return engine.assume(var, value) and engine.propagate()


def is_absent(engine: Engine, var: int) -> bool:
    flag, value = literal_of(engine.store.presence_of(var))
    return engine.store.max(flag) < value
