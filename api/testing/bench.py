"""Drives a propagator through states of a real engine, and judges all that it does there."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations_with_replacement, permutations
from math import prod
from random import Random
from typing import NamedTuple

from cadenza.kernel.literals import Literal, literal_of
from cadenza.model.definitions import Before, is_derived
from cadenza.model.variables import VariableData
from cadenza.plugins.interface import Propagator
from cadenza.testing.spy import Claim, spy_on
from cadenza.testing.universe import Universe

MOST_BOXES = 20_000
DIVES = 300

Decision = tuple[VariableData | Before, str, int]  # >= or <=; an arc is `Before <= 0`
Path = list[list[Decision]]  # by level; the propagator runs once a level's decisions are all made


class Fault(NamedTuple):
    kind: str
    path: Path
    details: list[tuple[str, str]]

    def report(self, name: str) -> str:
        levels = [" and ".join(f"{v} {op} {k}" for v, op, k in level) for level in self.path]
        rows = [("decisions", ", then ".join(levels) or "none"), *self.details]
        return "\n".join([f"{name} {self.kind}", *(f"  {key}: {text}" for key, text in rows)])


class Bench:
    def __init__(self, universe: Universe, propagator: Propagator) -> None:
        self.universe, self.propagator = universe, propagator
        self.path: Path = []
        self.alive = [universe.wanted]  # by level: the rule's solutions that fit the decisions
        self.fault: Fault | None = None
        self.t = universe.translation(spy_on(propagator, self.judge))
        # Presence comes first, since the times of an absent task have no values to try.
        self.variables = sorted(
            universe.variables, key=lambda v: (is_derived(v.definition), v.task is not None)
        )
        self.consistent = self.settle()

    # Judging.

    def judge(self, claim: Claim) -> None:
        universe = self.universe
        cut = universe.wanted
        if narrowing := claim.narrowing():
            cut &= universe.breaking(*narrowing)
        if lost := cut & self.alive[-1]:
            self.blame("loses a solution", ("call", claim), ("solution", universe.example(lost)))
        elif claim.because is not None:
            for condition, presumed in zip(claim.because, claim.presumed, strict=True):
                cut &= universe.where(condition) | universe.without_any(presumed)
            if cut:
                example = "solution that fits the reason but not the call", universe.example(cut)
                self.blame("gives a bad explanation", ("call", claim), example)

    def judge_fixpoint(self) -> None:
        if next(self.open_variables(), None) is None:
            values = self.t.values(self.t.store.lows()[::2])
            place = self.universe.place.get(values[: len(self.variables)])
            if place is not None and not self.universe.wanted >> place & 1:
                self.blame("accepts a non-solution", ("values", self.universe.example(1 << place)))

    def blame(self, kind: str, *details: tuple[str, object]) -> None:
        if self.fault is None:
            self.fault = Fault(kind, self.path[:], [(key, str(text)) for key, text in details])

    # Moving about.

    def range_of(self, var: VariableData) -> range:
        """Of the values that are left; empty for a time of an absent task."""
        store, (signed, offset) = self.t.store, self.t.view(var)
        flag, least = literal_of(store.presence_of(signed))
        if store.max(flag) < least:
            return range(0)
        return range(store.min(signed) + offset, store.max(signed) + offset + 1)

    def open_variables(self) -> Iterator[VariableData]:
        return (var for var in self.variables if len(self.range_of(var)) > 1)

    def open_arcs(self) -> Iterator[Decision]:
        """Those that the graphs in use can still gain."""
        for graph in self.t.plugin_state.graphs.made.values():
            for first, second in permutations(graph.tasks, 2):
                order = Before(graph.resource, first, second)
                if any(self.t.store.min(f) < self.t.store.max(f) for f in self.flags_of(order)):
                    yield order, "<=", 0

    def flags_of(self, order: Before) -> list[int]:
        graph = self.t.plugin_state.graphs.of(order.resource)
        return graph.flags(graph.place(order.first), graph.place(order.second)) or []

    def literals_of(self, decision: Decision) -> list[Literal]:
        var, op, value = decision
        if isinstance(var, Before):
            return [literal_of(flag ^ 1) for flag in self.flags_of(var)]
        signed, offset = self.t.view(var)
        return [(signed, value - offset) if op == ">=" else (signed ^ 1, offset - value)]

    def settle(self) -> bool:
        """Propagate. False if there is no going on from here."""
        consistent = self.t.engine.propagate()
        if consistent:
            self.judge_fixpoint()
        return consistent and self.fault is None

    def enter(self, level: list[Decision]) -> bool:
        alive, consistent = self.alive[-1], True
        self.t.engine.open_level()
        for decision in level:
            for literal in self.literals_of(decision):
                consistent = consistent and self.t.engine.assume(*literal)
            alive &= ~self.universe.breaking(*decision)
        self.path.append(level)
        self.alive.append(alive)
        return consistent and self.settle()

    def back_to(self, depth: int) -> None:
        self.t.engine.backtrack(depth)
        del self.path[depth:], self.alive[depth + 1 :]

    # Exploring.

    def explore(self, rng: Random) -> Fault | None:
        if self.consistent:
            # An end that is a fixed distance from its start is the same variable to the engine.
            free = {self.t.var(var): var for var in list(self.open_variables())[::-1]}
            sizes = [len(self.range_of(var)) for var in free.values()]
            self.try_values()
            if prod(size * (size + 1) // 2 for size in sizes) <= MOST_BOXES:
                self.try_boxes(list(free.values()))
            for _ in range(DIVES):
                self.dive(rng)
        return self.fault

    def try_values(self) -> None:
        """Halving, so that a wide range with few values in it is no trouble."""
        var, depth = next(self.open_variables(), None), len(self.path)
        if var is not None:
            values = self.range_of(var)
            middle = values[len(values) // 2]
            for op, value in ("<=", middle - 1), (">=", middle):
                if self.fault is None and self.enter([(var, op, value)]):
                    self.try_values()
                self.back_to(depth)

    def try_boxes(self, variables: list[VariableData]) -> None:
        if variables:
            *others, var = variables
            depth = len(self.path)
            for low, high in combinations_with_replacement(self.range_of(var) or [0], 2):
                if self.fault is None and self.enter([(var, ">=", low), (var, "<=", high)]):
                    self.try_boxes(others)
                self.back_to(depth)

    def dive(self, rng: Random) -> None:
        while self.fault is None and (free := list(self.open_variables())):
            level: list[Decision] = []
            for var in rng.sample(free, rng.choice([1, rng.randint(1, len(free))])):
                value = rng.choice(self.range_of(var)[1:])
                level.append(rng.choice([(var, ">=", value), (var, "<=", value - 1)]))
            if (arcs := list(self.open_arcs())) and rng.random() < 0.5:
                level = rng.sample(arcs, rng.choice([1, 1, min(2, len(arcs))]))
            if not self.enter(level):
                break
        self.back_to(0)

    # Shrinking.

    def replay(self, path: Path) -> Fault | None:
        """What goes wrong along one path, with the propagator attached anew."""
        bench = Bench(self.universe, self.propagator)
        for level in path:
            bench.consistent = bench.consistent and bench.enter(level)
        return bench.fault

    def shrunk(self, fault: Fault) -> Fault:
        if self.replay(fault.path) is None:
            hint = "only after other branches were tried; is its state all in ctx.trailed cells?"
            return Fault(fault.kind, fault.path, [*fault.details, ("note", hint)])
        while smaller := next(filter(None, map(self.replay, shorter_paths(fault.path))), None):
            fault = smaller
        return fault


def shorter_paths(path: Path) -> Iterator[Path]:
    """Each way to drop one decision, or to make two levels one."""
    for depth, level in enumerate(path):
        for place in range(len(level)):
            rest = level[:place] + level[place + 1 :]
            yield path[:depth] + [rest] * bool(rest) + path[depth + 1 :]
    for depth in range(1, len(path)):
        yield [*path[: depth - 1], path[depth - 1] + path[depth], *path[depth + 1 :]]
