"""What the engine asks of a propagator."""

from typing import Any

from cython import longlong as i64

from cadenza.kernel.literals import INFINITY, Literal
from cadenza.kernel.store import Store


class Propagator:
    """A rule that narrows bounds, passing its `index` as their cause. `Engine.add` sets it up."""

    name: str
    index: int
    job: int
    priority: int
    retired: int
    calls: int
    prunings: int
    failures: int
    seconds: float

    def propagate(self, store: Store) -> bool:
        """Run once at the start, and once after any number of changes. False is a conflict."""
        return True

    def on_change(self, store: Store, tag: i64) -> bool:
        """React to the one change that was subscribed to under `tag`."""
        raise NotImplementedError

    def explain(self, store: Store, var: i64, value: i64, data: i64) -> None:
        """Cite literals, true at `store.moment`, that imply `var >= value`.

        `value` is the weakest bound that the caller needs, so it may be below the one inferred.
        """
        raise NotImplementedError

    def carried(self, var: i64, data: i64, shifts: dict[int, int]) -> int:
        """How much higher an event's bound on `var` would surely be if those that it cites were
        higher by `shifts`, given by variable. Any multiple of the shifts must carry that multiple.
        """
        return 0

    def may_carry(self) -> bool:
        """False if `carried` is always 0, so that its reasons need not be asked for."""
        return type(self).carried is not Propagator.carried

    def rhythm(self, data: i64, reason: list[Literal], bound: i64) -> tuple[int, int]:
        """A period and a distance: `carried` holds for whole periods, up to that distance."""
        return 1, 4 * INFINITY

    def leeway(self, data: i64, reason: list[Literal]) -> int:
        """Up to this distance, `carried` also holds for parts of a period."""
        return 0

    def narrow(self, engine: Any, in_scope: Any) -> None:
        """Add to the engine what is left of this rule if only the variables `in_scope` change.

        A local search retires a rule that overrides this, and checks its results with the rule
        itself. A variable that is out of scope and not fixed is one that the search ignores.
        """
        raise NotImplementedError

    def retire(self, store: Store) -> bool:
        """Take no more calls until the search backtracks: the papers' "exit"."""
        store.set_cell(self.retired, 1)
        return True


class Follower(Propagator):
    """A propagator that reads every event from the trail, so that it needs no triggers."""

    def __init__(self) -> None:
        self.head = 0  # the first event not yet read
