"""`Model.lower_bound`: the destructive bound on a model's objective, within a time limit."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from contextlib import suppress
from itertools import chain
from time import perf_counter

from cadenza.errors import ModelError
from cadenza.model.collector import no_full_collections
from cadenza.model.data import ModelData
from cadenza.plugins.attaching import translate_with_plugins
from cadenza.search.board import Stop
from cadenza.search.tree.destructive import rising_bounds, searched_bounds
from cadenza.translate.tasks import post_latest_end
from cadenza.translate.translation import Translation

UNARY_RULES = ("overload", "detectable_precedences", "not_first_not_last", "edge_finding")
CUMULATIVE_RULES = ("timetable", "ttef")


def lower_bound(
    data: ModelData, rules: Collection[str] | None, shave: bool, time_limit: float | None
) -> int | None:
    return Bounding(data, time_limit).run(rules, shave)


class Bounding:
    def __init__(self, data: ModelData, time_limit: float | None) -> None:
        self.data = data
        self.deadline = None if time_limit is None else perf_counter() + time_limit
        # Until there is a bound to return, the work goes on.
        self.has_bound = is_makespan(data)
        self.bound: int | None = 0

    def run(self, rules: Collection[str] | None, shave: bool) -> int | None:
        try:
            with no_full_collections(self.data), suppress(Stop):
                self.raise_bound(rules, shave)
        except KeyboardInterrupt:
            if not self.has_bound:
                raise
        return self.bound

    def pulse(self) -> None:
        if self.has_bound and self.deadline is not None and perf_counter() >= self.deadline:
            raise Stop

    def raise_bound(self, rules: Collection[str] | None, shave: bool) -> None:
        t = self.translation(strongest_rules(self.data) if rules is None else rules)
        problem, honest = t.problem, least_honest_bound(t)
        shaved = [job.start for job in problem.jobs] + problem.declared if shave else []
        bounds = rising_bounds(t.engine, problem.objective, shaved)
        low = self.follow(t, chain([t.store.min(problem.objective)], bounds), honest)
        if not self.has_bound:
            raise ModelError(
                "the objective has no bound that holds however long tasks are delayed; "
                "give the model a horizon, or the tasks deadlines"
            )
        if low is not None and rules is None and self.deadline is not None:
            t = self.translation(None)
            self.follow(t, searched_bounds(t.problem, low), honest)

    def follow(self, t: Translation, bounds: Iterable[int | None], honest: int) -> int | None:
        """Keep each bound as it is proved. Returns the last, in the engine's terms."""
        for bound in bounds:
            if bound is None or bound >= honest:
                self.bound = bound if self.data.objective is None else t.data.as_stated(bound)
                self.has_bound = True
            self.pulse()
        return bound

    def translation(self, rules: Collection[str] | None) -> Translation:
        t = translate_with_plugins(self.data, self.pulse, only_rules=rules)
        if self.data.objective is None:
            t.problem.objective = t.new_var(0, t.horizon.latest)
            t.problem.unbranched.add(t.problem.objective)
            post_latest_end(t, t.problem.objective, exact=False)
        return t


def is_makespan(data: ModelData) -> bool:
    if data.objective is None:
        return True
    alone = [(var is data.makespan, factor) for var, factor in data.objective.terms] == [(True, 1)]
    return alone and data.objective.constant == 0 and not data.maximize


def strongest_rules(data: ModelData) -> Collection[str] | None:
    """None if the user has picked rules for a resource, which then stand."""
    if any(resource.rules is not None for resource in data.resources):
        return None
    plain = all(
        r.capacity == 1 == len(r.steps)
        and not (r.calendar or r.variable_capacity or r.has_variable_uses)
        for r in data.resources
    )
    return UNARY_RULES if plain else UNARY_RULES + CUMULATIVE_RULES


def least_honest_bound(t: Translation) -> int:
    """A lower one leans on the solver's own horizon, and so is no bound on the model."""
    engine, objective = t.engine, t.problem.objective
    least = t.store.min(objective)
    if t.horizon.wants_late and engine.propagate():
        engine.open_level()
        if (
            all(engine.assume(job.start ^ 1, -t.horizon.trusted) for job in t.problem.jobs)
            and engine.propagate()
        ):
            least = t.store.min(objective)
        engine.backtrack(0)
    return least
