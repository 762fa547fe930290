"""One worker's methods, which take turns. Each gets a share of the work by what it has gained."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from cadenza.search.board import NO_SOLUTION, Board
from cadenza.search.lns.method import Relaxing
from cadenza.search.optimiser import Constructing, Method, Proving
from cadenza.search.problem import Problem
from cadenza.search.tree.prover import Prover

if TYPE_CHECKING:
    from cadenza.search.local.method import Improving

# Work that the other methods do before LNS starts: most small models are closed by then.
LNS_DELAY, LNS_DELAY_WITH_HEURISTIC = 2_000_000, 50_000_000
# After this much work, a project is taken apart if it has no schedule yet or this many tasks.
DECOMPOSITION_DELAY, DECOMPOSITION_TASKS = 10_000_000, 150
CONSTRUCTED_TASKS = 300  # from here on, the engine builds its first schedule in batches
FAST = 1e-10  # a pace at which LNS may outdo the local search: about 1% a second
COOLING_TASKS = 150  # beyond this, LNS waits for a local search that cools by the clock
PROVABLE_TASKS = 120  # beyond this, a local search that suits the model gets most of the work


class Interleaving:
    """Methods may join at any time. A worker that `improves` proves little."""

    def __init__(self, board: Board, size: int, seed: int, improves: bool) -> None:
        self.board, self.size, self.seed, self.improves = board, size, seed, improves
        self.least_share = 1.0 if improves else min(1.0, 0.1 * max(1.0, size / 250) ** 2)
        self.excess = max(1.0, size / PROVABLE_TASKS) ** 4
        self.methods: list[Method] = []
        self.pending: list[tuple[Callable[[], bool], Callable[[], None]]] = []
        self.proving: Proving | None = None
        self.relaxing: Relaxing | None = None
        self.has_sum = False  # whether the objective has several terms, which makes proofs rare
        self.leader: Improving | None = None  # a local search that suits the model

    @property
    def spent(self) -> int:
        return sum(method.spent for method in self.methods)

    @property
    def local_share(self) -> float:
        """The least for a local search that suits the model."""
        return 1.0 if self.improves else min(1.0, 0.1 * self.excess)

    def when(self, condition: Callable[[], bool], action: Callable[[], None]) -> None:
        """Do it once, between two turns."""
        self.pending.append((condition, action))

    def add(self, method: Method, delay: int = 0) -> None:
        method.due = min((other.due for other in self.methods), default=0) + delay
        self.methods.insert(0, method)

    def add_prover(self, prover: Prover) -> None:
        self.proving = Proving(prover, 0.05 if self.improves else 1.0)
        self.add(self.proving)
        self.has_sum = len(prover.problem.better_low) > 1

    def add_lns(self, lean_problem: Callable[[], Problem]) -> None:
        """Add it after any makespan heuristic, to which it yields."""
        relaxing = Relaxing(self.board, lean_problem, self.size, self.seed, self.least_share)
        self.relaxing, delay = relaxing, LNS_DELAY
        if isinstance(self.methods[0], Constructing):
            relaxing.least_share /= 4
            relaxing.patience //= 4
            delay = LNS_DELAY_WITH_HEURISTIC
        self.add(relaxing, delay)
        if self.proving is not None:
            if self.has_sum:
                self.proving.least_share = max(0.05, self.proving.full_share / self.excess)
            self.proving.constructs = len(self.proving.prover.problem.jobs) >= CONSTRUCTED_TASKS

    def add_decomposition(self, build: Callable[[], Method]) -> None:
        def add() -> None:
            shortens = self.size > DECOMPOSITION_TASKS and not (self.leader or self.has_sum)
            if self.board.objective == NO_SOLUTION or shortens:
                self.add(build())

        self.when(lambda: self.spent >= DECOMPOSITION_DELAY, add)

    def defer_to(self, leader: Improving) -> None:
        """What the engine gains early on, annealing would mostly have gained anyway."""
        if self.proving is not None:
            self.proving.least_share = max(0.02, self.proving.full_share / self.excess)
            self.proving.near_share = max(self.proving.least_share, self.proving.full_share / 4)
        if self.relaxing is not None:
            fast = 0 if self.improves else 2 * self.relaxing.pace / FAST
            shares = (0.2, 2.0) if leader.is_quiet() else (0.02, max(0.15, min(fast, 2.0)))
            if self.size > COOLING_TASKS and not leader.is_cool():
                shares = 0.02, 0.04  # it gains fast on a hot schedule, but so will the cooling
            self.relaxing.least_share, self.relaxing.most_share = shares

    def run(self) -> None:
        """Until the board is closed, or a pulse raises."""
        while not self.board.closed:
            self.take_turn()

    def take_turn(self) -> int:
        """Run the method that is least in debt, and return the work that it did."""
        for entry in [entry for entry in self.pending if entry[0]()]:
            self.pending.remove(entry)
            entry[1]()
        if self.board.closed:
            return 0
        if self.leader is not None:
            self.defer_to(self.leader)
        method = min(self.methods, key=lambda method: method.due)
        if method is self.relaxing and self.board.plan is not None and self.proving is not None:
            prover, began = self.proving.prover, self.proving.prover.store.work
            prover.synchronise()  # which turns the plan into a solution
            method.due += (prover.store.work - began) / method.share()
        return method.take_turn()

    def stats(self) -> dict[str, Any]:
        if self.proving is None:
            return {}
        prover, lns = self.proving.prover, self.relaxing and self.relaxing.search
        by_name: dict[str, dict[str, float]] = {}
        for propagator in prover.engine.propagators:
            counts = by_name.setdefault(propagator.name, {})
            for key in ("calls", "prunings", "failures", *["seconds"] * prover.engine.timed):
                counts[key] = counts.get(key, 0) + getattr(propagator, key)
        return {
            "conflicts": prover.tree.conflicts,
            "decisions": prover.tree.decisions,
            "restarts": prover.restart_count,
            "lns_steps": lns.steps if lns else 0,
            "propagators": by_name,
        }
