"""Every solution of a model, each excluded by a clause once it is found."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from time import perf_counter
from typing import TYPE_CHECKING

from cadenza.kernel.literals import Literal, literal_of, negation
from cadenza.model.definitions import is_derived
from cadenza.model.snapshot import Snapshot
from cadenza.plugins.attaching import translate_with_plugins
from cadenza.results.data import ResultData, Status
from cadenza.search.board import Stop
from cadenza.search.tree.creep import Creep
from cadenza.search.tree.outcomes import PAUSED, SOLVED
from cadenza.search.tree.tree import Tree
from cadenza.solving.guards import checked
from cadenza.translate.translation import Translation

if TYPE_CHECKING:
    from cadenza.model.data import ModelData
    from cadenza.model.variables import VariableData
    from cadenza.search.tree.brancher import Brancher
    from cadenza.solving.options import Phase

KEPT_CLAUSES = 5000


def solutions(
    data: ModelData,
    time_limit: float | None,
    learning: bool = True,
    phases: Sequence[Phase] = (),
    distinct_on: Sequence[VariableData] | None = None,
    stop: Callable[[], bool] | None = None,
    seed: int = 0,
) -> Iterator[ResultData]:
    """Raises TimeoutError at the time limit, so that a partial list is never taken for all.

    So it does once `stop` says True. Any two solutions differ in a variable of `distinct_on`.
    """
    began = perf_counter()

    def pulse() -> None:
        if (time_limit is not None and perf_counter() - began >= time_limit) or (stop and stop()):
            raise Stop

    try:
        model = Snapshot(data)
        t = translate_with_plugins(model, pulse, every_solution=True)
        model.freeze()
        engine, tree = t.engine, Tree(t.problem, seed, learning)
        brancher: Brancher = tree.activity
        if phases:
            from cadenza.solving.phases import phase_brancher

            brancher = phase_brancher(t, phases, tree, seed)
        if distinct_on is None:
            distinct_on = [var for var in model.variables if not is_derived(var.definition)]
        size = size_of(data)
        found, creep = 0, Creep(t.problem, tree, may_restart=learning)
        while engine.propagate():
            if found & (found - 1) == 0 or engine.clauses.learnt > 2 * KEPT_CLAUSES:
                tree.tidy(KEPT_CLAUSES)
            outcome = creep.run(brancher, 1000)
            if outcome == PAUSED:
                creep.review(found > 0)
                continue
            if outcome != SOLVED:
                return
            found += 1
            values, objective = t.values(tree.solution()), t.store.min(t.problem.objective)
            difference = differences(t, distinct_on)
            tree.follow()
            engine.backtrack(0)
            engine.add_clause(difference)
            result = ResultData(
                model,
                Status.FEASIBLE,
                values,
                objective=t.data.as_stated(objective),
                stats={"conflicts": tree.conflicts, "solutions": found},
                seconds=perf_counter() - began,
            )
            checked(result).model = data
            yield result
            if size != size_of(data):
                raise RuntimeError("the model was changed while its solutions were being listed")
            pulse()
    except Stop:
        raise TimeoutError(f"not all solutions were listed within {time_limit} s") from None


def size_of(data: ModelData) -> tuple[int, ...]:
    """An expression that is made in order to ask a result for its value changes no solution."""
    return len(data.tasks), len(data.variable_named), len(data.constraints)


def differences(t: Translation, variables: Sequence[VariableData]) -> list[Literal]:
    """The literals of which one holds in any solution other than that in the store."""
    store, literals = t.store, []
    for var in variables:
        if (view := t.views[var.index]) is None:
            continue
        present = literal_of(store.presence_of(view[0]))
        if store.min(present[0]) >= present[1]:
            literals += [negation((side, store.min(side))) for side in (view[0], view[0] ^ 1)]
    return literals
