"""The model: what to schedule, under which rules, and to what end."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, SupportsIndex

from cadenza.data import ModelData
from cadenza.errors import ModelError, describe, flag, instance, integer
from cadenza.expressions import Operand
from cadenza.model_tasks import ModelTasks
from cadenza.options import SEARCHES, Options, seconds, writer
from cadenza.propagator import Brancher
from cadenza.resources import rule_names
from cadenza.result import Result
from cadenza.timeline import Timeline

if TYPE_CHECKING:
    from cadenza.conflict import Conflict
    from cadenza.domains import Domains
    from cadenza.time_planning import TimePlan


class Model(ModelTasks):
    """A scheduling problem: resources, tasks, variables, constraints and an objective.

    Times are integers from 0. With a `horizon`, every task ends by it. With a `timeline`,
    results also give dates and times of day.
    """

    def __init__(
        self, horizon: SupportsIndex | None = None, *, timeline: Timeline | None = None
    ) -> None:
        self._data = ModelData()
        self.horizon = horizon
        self.timeline = timeline

    @property
    def horizon(self) -> int | None:
        return self._data.horizon

    @horizon.setter
    def horizon(self, horizon: SupportsIndex | None) -> None:
        self._data.horizon = None if horizon is None else integer(horizon, "the horizon", 0)

    @property
    def timeline(self) -> Timeline | None:
        return self._data.timeline

    @timeline.setter
    def timeline(self, timeline: Timeline | None) -> None:
        if timeline is not None:
            instance(timeline, Timeline, "the timeline")
        self._data.timeline = timeline

    def minimize(self, objective: Operand) -> None:
        """Set the objective, replacing any other. Times of absent tasks count as 0 in it."""
        self._data.objective, self._data.maximize = self._data.own_linear(objective), False

    def maximize(self, objective: Operand) -> None:
        """Set the objective, replacing any other. Times of absent tasks count as 0 in it."""
        self._data.objective, self._data.maximize = self._data.own_linear(objective), True

    def solve(
        self,
        *,
        time_limit: float | None = None,
        workers: int | None = None,
        seed: int = 0,
        search: str | None = None,
        hint: Result | None = None,
        on_solution: Callable[[Result], object] | None = None,
        learning: bool = True,
        brancher: Brancher | None = None,
        client: Any = None,
        profile: bool = False,
        trace: Callable[[str], object] | None = None,
    ) -> Result:
        """Search for the best schedule, for at most `time_limit` seconds.

        `workers` is the number of processes, here or on the cluster of a dask `client`. With one
        worker, the same `seed` gives the same search. `search` ("ff", "vsids", "hs" or "alt") or
        a `brancher` replaces the solver's own strategy. `hint` is an earlier result to start
        from, and `on_solution` is called with each better one; it stops the search by returning
        True. `profile` times each propagator. `trace`, such as `print`, is called with a line for
        each bound that moves in this process's complete search: what moved it, and why.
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
            hint=None if hint is None else instance(hint, Result, "the hint"),
            on_solution=on_solution,
            learning=flag(learning, "learning"),
            brancher=None if brancher is None else instance(brancher, Brancher, "the brancher"),
            client=client,
            profile=flag(profile, "profile"),
            trace=writer(trace),
        )
        from cadenza.solving import solve

        return solve(self, options)

    def solutions(self, time_limit: float | None = None) -> Iterator[Result]:
        """Iterate over all solutions."""
        limit = seconds(time_limit)
        from cadenza.enumeration import solutions

        return solutions(self, limit)

    def propagate(self, *, trace: Callable[[str], object] | None = None) -> Domains | None:
        """What the rules deduce with no search, or None if they find that there is no schedule.

        `trace` is as in `solve`.
        """
        from cadenza.domains import propagate

        return propagate(self._data, writer(trace))

    def time_plan(self) -> TimePlan | None:
        """When tasks can start if capacities, setups, stocks and plug-ins are left aside.

        None if there is no schedule even then.
        """
        from cadenza.time_planning import time_plan

        return time_plan(self._data)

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
        arguments = rule_names(rules), flag(shave, "shave"), seconds(time_limit)
        from cadenza.bounds import lower_bound

        return lower_bound(self._data, *arguments)

    def explain_infeasibility(self, time_limit: float | None = 60) -> Conflict:
        """A minimal list of the model's rules that cannot all hold; empty if it has a schedule.

        The time limit and Ctrl-C return the shortest list so far, with `minimal` False. If the
        model is not yet proved infeasible by then, they raise TimeoutError or KeyboardInterrupt.
        """
        limit = seconds(time_limit)
        from cadenza.infeasibility import explain

        return explain(self._data, limit)

    def check(self, result: Result) -> list[str]:
        """The rules that the result's schedule breaks, in words. Plug-ins are not checked."""
        from cadenza.checker import check

        return check(self, instance(result, Result, "what is checked"))

    def __repr__(self) -> str:
        data = self._data
        counts = {
            "task": len(data.tasks),
            "resource": len(data.resources),
            "reservoir": len(data.reservoirs),
            "variable": len(data.variable_named),
            "constraint": len(data.constraints),
        }
        parts = [f"{n} {kind}{'s' * (n != 1)}" for kind, n in counts.items() if n]
        if data.horizon is not None:
            parts.append(f"horizon {data.horizon}")
        if data.objective is not None:
            parts.append(f"{'maximize' if data.maximize else 'minimize'} {data.objective}")
        return f"<Model: {', '.join(parts) or 'empty'}>"
