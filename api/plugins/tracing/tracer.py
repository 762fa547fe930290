"""A line of text for each bound that moves and each conflict: what did it, and why."""

from collections.abc import Callable
from typing import Any

from cython import longlong as i64

from cadenza.kernel.literals import DECISION, Literal
from cadenza.kernel.propagator import Propagator
from cadenza.plugins.tracing.naming import Names


class Tracer:
    """A variable of the solver's own gets no line. Reasons name what it follows from instead."""

    def __init__(self, translation: Any, write: Callable[[str], object], source: str) -> None:
        """`source` is what later sets bounds at the root, with no reason."""
        self.engine, self.store = translation.engine, translation.store
        self.names, self.write = Names(translation), write
        self.grounds: list[list[str]] = []  # by event: the words that stand for it, if unnamed
        self.cursor_cell = self.store.new_cell(0)  # the first event that has had no line
        self.root_cause, self.source = "the model", source
        self.engine.on_run = self.report

    def report(self, runner: Propagator, consistent: bool) -> None:
        store = self.store
        first = store.cells.data[self.cursor_cell]
        if first > store.size:  # a long trail at the root is dropped
            first = 0
        store.set_cell(self.cursor_cell, store.size)
        del self.grounds[first:]
        for event in range(first, store.size):
            self.grounds.append(self.report_event(event, runner.name))
        if not consistent:
            self.line(store.level, f"conflict in {runner.name}", self.words(self.engine.conflict()))
        self.root_cause = self.source

    def report_event(self, event: i64, runner: str) -> list[str]:
        var, _, bound, cause = self.engine.event(event)
        level, fact = self.store.event_level.data[event], self.names.of(var, bound)
        if cause == DECISION:
            if fact is None:
                return [f"an internal decision on level {level}"] if level else []
            self.line(level, f"{fact} by {'decision' if level else self.root_cause}", [])
            return []
        reason = self.words(self.engine.reason(event, bound))
        if fact is None:
            return reason
        author = self.engine.propagators[cause].name if cause >= 0 else runner
        self.line(level, f"{fact} by {author}", reason)
        return []

    def words(self, literals: list[Literal]) -> list[str]:
        words: list[str] = []
        for var, bound in literals:
            fact, event = self.names.of(var, bound), self.store.event_of(var, bound)
            if fact is not None:
                words.append(fact)
            elif event >= 0:
                words += self.grounds[event]
        return list(dict.fromkeys(words))

    def line(self, level: i64, text: str, reason: list[str]) -> None:
        self.write(f"level {level}: {text}" + (f", because {', '.join(reason)}" if reason else ""))
