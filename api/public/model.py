"""The model: what to schedule, under which rules, and to what end."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from copy import deepcopy
from typing import Any, TextIO

from cadenza.errors import ModelError, describe, flag, instance, integer
from cadenza.handles.constraints import Constraint
from cadenza.handles.registry import Handles
from cadenza.model.data import ModelData
from cadenza.model.freezing import freeze
from cadenza.model.resources import rule_names
from cadenza.plugins.interface import Brancher
from cadenza.public.conflict import Conflict
from cadenza.public.findings import Domains, TimePlan
from cadenza.public.hints import hint_of
from cadenza.public.model_rules import ModelRules
from cadenza.public.result import Result, result_of, result_over
from cadenza.results.data import ResultData
from cadenza.results.past import started_before
from cadenza.solving.options import (
    SEARCHES,
    Options,
    callback,
    gap_limit,
    log_stream,
    seconds,
    writer,
)
from cadenza.time.reading import Time, start_of


class Model(ModelRules):
    """A scheduling problem: resources, tasks, variables, constraints and an objective.

    Times are integers from 0. With a `horizon`, every task ends by it. With a `timeline`, any
    time may be a date or datetime and any length a timedelta, and results also give dates.
    """

    def freeze(self, result: Result, until: Time) -> None:
        """Fix what had started before `until` in `result`, and keep all else from starting earlier.

        A started task keeps its mode, start and end. The rest includes tasks that are added later.
        Tasks are matched by name, so the result may be of another model.
        """
        earlier = result_of(result, "what is frozen")
        now = start_of(self._data.timeline, until, "until")
        freeze(self._data, started_before(earlier, now, self._data.timeline), now)

    # Solving and analysis. These rooms load the engine, so each is imported when it is needed.

    def solve(
        self,
        *,
        time_limit: float | None = None,
        workers: int | None = None,
        seed: int = 0,
        search: str | None = None,
        hint: Result | Mapping[Any, Any] | None = None,
        on_solution: Callable[[Result], object] | None = None,
        learning: bool = True,
        brancher: Brancher | None = None,
        client: Any = None,
        profile: bool = False,
        trace: Callable[[str], object] | None = None,
        gap: float | None = None,
        log: bool | TextIO = False,
        on_bound: Callable[[int], object] | None = None,
    ) -> Result:
        """Search for the best schedule, for at most `time_limit` seconds.

        `workers` is the number of processes, here or on the cluster of a dask `client`. With one
        worker, the same `seed` gives the same search. `search` ("ff", "vsids", "hs" or "alt") or
        a `brancher` replaces the solver's own strategy. `hint` is where to start: an earlier
        result, or a dict from some tasks to a start or (start, mode).

        `on_solution` is called with each better result, and `on_bound` with each better bound;
        either stops the search by returning True. `gap` stops it once `result.gap` is at most
        that. `log`, True or a stream, shows the progress.

        `profile` times each propagator. `trace`, such as `print`, is called with a line for each
        bound that moves in this process's complete search: what moved it, and why.
        If your own code raises, the exception has the best schedule so far as its `best_result`.
        """
        if search is not None and instance(search, str, "search") not in SEARCHES:
            raise ModelError(f"unknown search {search!r}; the searches are {', '.join(SEARCHES)}")
        if on_solution is not None and not callable(on_solution):
            raise TypeError(f"on_solution must be a function, not {describe(on_solution)}")
        options = Options(
            time_limit=seconds(time_limit),
            workers=None if workers is None else integer(workers, "workers", 1),
            seed=integer(seed, "the seed"),
            search=search,
            hint=hint_of(self._data, hint),
            on_solution=None
            if on_solution is None
            else lambda found: on_solution(result_over(self, found)),
            on_error=self._attach_best,
            learning=flag(learning, "learning"),
            brancher=None if brancher is None else instance(brancher, Brancher, "the brancher"),
            client=client,
            profile=flag(profile, "profile"),
            trace=writer(trace),
            gap=gap_limit(gap),
            log=log_stream(log),
            on_bound=callback(on_bound, "on_bound"),
        )
        from cadenza.solving.solve import solve

        return result_over(self, solve(self._data, options))

    def solutions(self, time_limit: float | None = None) -> Iterator[Result]:
        """Iterate over all solutions."""
        from cadenza.solving.enumeration import solutions

        return (result_over(self, found) for found in solutions(self._data, seconds(time_limit)))

    def propagate(self, *, trace: Callable[[str], object] | None = None) -> Domains | None:
        """What the rules deduce with no search, or None if they find that there is no schedule.

        `trace` is as in `solve`.
        """
        from cadenza.analysis.domains import propagate

        found = propagate(self._data, writer(trace))
        return None if found is None else Domains(found, self._handles)

    def time_plan(self) -> TimePlan | None:
        """When tasks can start if capacities, setups, stocks and plug-ins are left aside.

        None if there is no schedule even then.
        """
        from cadenza.analysis.time_planning import time_plan

        found = time_plan(self._data)
        return None if found is None else TimePlan(found)

    def lower_bound(
        self,
        rules: Iterable[str] | None = None,
        shave: bool = False,
        time_limit: float | None = None,
    ) -> int | None:
        """The best objective that propagation cannot refute, or None if it refutes them all.

        That is an upper bound when maximizing, and a bound on the makespan with no objective.
        With `rules`, exactly those act on the resources. `shave` also probes each task's window.
        Given a `time_limit` and no `rules`, the time left goes into refuting values by search.
        The time limit and Ctrl-C return the bound proved so far.
        """
        from cadenza.analysis.bounds import lower_bound

        return lower_bound(self._data, rule_names(rules), flag(shave, "shave"), seconds(time_limit))

    def explain_infeasibility(self, time_limit: float | None = 60) -> Conflict:
        """A minimal list of the model's rules that cannot all hold; empty if it has a schedule.

        The time limit and Ctrl-C return the shortest list so far, with `minimal` False. If the
        model is not yet proved infeasible by then, they raise TimeoutError or KeyboardInterrupt.
        """
        from cadenza.analysis.infeasibility import explain
        from cadenza.analysis.rules import Limit

        rules, minimal = explain(self._data, seconds(time_limit))
        handles = self._handles  # a limit is no item of the model, so its handle is not kept
        return Conflict(
            [
                Constraint(r, handles) if isinstance(r, Limit) else handles.constraint(r)
                for r in rules
            ],
            minimal,
        )

    def check(self, result: Result) -> list[str]:
        """The rules that the result's schedule breaks, in words. Plug-ins are not checked."""
        from cadenza.results.checker import check

        return check(self._data, result_of(result, "what is checked"))

    def __repr__(self) -> str:
        return repr(self._data)

    def __copy__(self) -> Model:
        """A model of its own, since every task and variable belongs to one model."""
        return deepcopy(self)

    def _attach_best(self, error: Exception, best: ResultData) -> None:
        vars(error)["best_result"] = result_over(self, best)
        error.add_note("The best schedule so far is this exception's `best_result`.")


def model_over(data: ModelData) -> Model:
    model = Model.__new__(Model)
    model._data, model._handles = data, Handles(data)
    return model


def model_of(model: object, what: str) -> ModelData:
    return instance(model, Model, what)._data
