"""The rules that only proofs need. They are posted once a search has proved not to be short."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from cadenza.translate.resources.amounts import limit_of
from cadenza.translate.resources.completion import post_completion
from cadenza.translate.resources.implied import clique, rounded
from cadenza.translate.resources.knapsacks import post_knapsacks
from cadenza.translate.resources.pools import Pool, pools_of
from cadenza.translate.resources.sharing import is_held, is_unary, shared_activities
from cadenza.translate.resources.workloads import loads_of, utilisation
from cadenza.translate.translation import Translation

if TYPE_CHECKING:
    from cadenza.constraints.relaxations.load import Load
    from cadenza.constraints.relaxations.redundant import Redundant
    from cadenza.model.resources import ResourceData


BUSY = 0.85  # the utilisation from which energy reasoning pays in the search too
TTEF_USERS = 300  # it is quadratic


class Relaxations:
    """A resource whose rules the user has picked is left to those."""

    def __init__(self, t: Translation) -> None:
        self.t = t
        self.waiting: list[tuple[Pool, list[Load], Redundant]] = []  # not in the search yet
        pools = [p for p in pools_of(t) if all(r.rules is None for r in p.resources)]
        post_completion(t, pools)
        post_knapsacks(t, pools)
        crews = [p for p in pools if len(p.resources) == 1 and not is_unary(t, p.resources[0])]
        joined = [pool for pool in pools if len(pool.resources) > 1]
        implied = [pool for crew in crews for pool in rounded(crew)]
        for pool in [*crews, *joined, *implied, *clique(t, crews)]:
            with suppress(OverflowError):
                self.post_energy(pool)

    def post_energy(self, pool: Pool) -> None:
        """TTEF sees more, but only the overload check knows open modes and held breaks."""
        from cadenza.constraints.relaxations.workload import Workload

        t, loads = self.t, list(loads_of(self.t, pool))
        if loads:
            limits = [t.problem.objective ^ 1]
            rule: Redundant = Workload(t.engine, loads, pool.capacity, pool.clock, limits)
            if len(pool.resources) == 1:
                rule = self.post_ttef(pool.resources[0]) or rule
            if len(pool.resources) <= 1:
                self.waiting.append((pool, loads, rule))

    def post_ttef(self, resource: ResourceData) -> Redundant | None:
        from cadenza.constraints.cumulative import energy_fits
        from cadenza.constraints.cumulative.ttef import TimetableEdgeFinding
        from cadenza.constraints.cumulative.users import Users

        t = self.t
        if len(t.users[resource]) + len(resource.steps) > TTEF_USERS:
            return None
        activities, calendar = shared_activities(t, resource)
        if not energy_fits(t.store, activities, resource.capacity):
            return None
        held, limit = is_held(t, resource), limit_of(t, resource)
        users = Users(t.store, activities, resource.capacity, held, calendar, limit)
        return TimetableEdgeFinding(t.engine, users, True, [t.problem.objective ^ 1])

    def review(self) -> None:
        """At the root: bring the rules of the resources that have become busy into the search."""
        idle = []
        for pool, loads, rule in self.waiting:
            if utilisation(self.t, pool, loads) < BUSY:
                idle.append((pool, loads, rule))
            else:
                rule.join_search()
        self.waiting = idle
