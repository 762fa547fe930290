"""Keeps the boards of two workers in step, without ever making either wait."""

from __future__ import annotations

import pickle
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread
from typing import Any, NamedTuple, Protocol

from cadenza.kernel.literals import INFINITY
from cadenza.search.board import NO_SOLUTION, Board
from cadenza.search.local.problem import Plan
from cadenza.search.problem import Solution

# The pause after a message: a fixed part, and a part for each value in it.
NEWS_SECONDS, NEWS_SECONDS_PER_VALUE = 0.005, 2e-6
FACTS_SECONDS, FACTS_SECONDS_PER_VALUE = 0.1, 1e-5


class Channel(Protocol):
    """Carries messages both ways. Both methods may block, and raise once the other end is gone."""

    def send(self, message: bytes) -> None: ...
    def receive(self) -> bytes: ...


class Seat(Channel, Protocol):
    """A place where a worker runs."""

    def stop(self) -> None: ...
    def wait(self) -> None: ...


class News(NamedTuple):
    """A worker's state. A message has None for what the other end knows already."""

    objective: int = NO_SOLUTION
    bound: int = -INFINITY
    solution: Plan | Solution | None = None
    facts: list[int] | None = None
    stats: dict[str, Any] | None = None
    failure: bytes | None = None

    def after(self, older: News) -> News:
        merged: list[Any] = [
            old if new is None else new for new, old in zip(self, older, strict=True)
        ]
        return News(*merged)


class Link:
    """Two threads do the waiting. Later news replaces earlier, so nothing piles up at either end.

    The pauses between messages grow with `crowd`, the number of links that the hub serves.
    """

    def __init__(
        self, channel: Channel, crowd: int, on_loss: Callable[[], object] = lambda: None
    ) -> None:
        self.channel, self.crowd, self.on_loss = channel, crowd, on_loss
        self.heard = self.applied = News()
        self.objective, self.bound = NO_SOLUTION, -INFINITY  # what the other end knows
        self.facts: list[int] | None = None
        self.news_due = self.facts_due = 0.0
        self.outbox: SimpleQueue[bytes | None] = SimpleQueue()
        self.posted = self.sent = 0
        self.threads = [
            Thread(target=job, name="cadenza-link", daemon=True)
            for job in (self.keep_sending, self.keep_receiving)
        ]

    def start(self) -> None:
        for thread in self.threads:
            thread.start()

    def post(self, message: bytes) -> None:
        self.posted += 1
        self.outbox.put(message)

    def close(self) -> None:
        self.outbox.put(None)

    def listen(self, board: Board) -> None:
        """Put what has arrived on the board."""
        news, before = self.heard, self.applied
        if news is before:
            return
        self.applied = news
        self.objective = min(self.objective, news.objective)
        self.bound = max(self.bound, news.bound)
        board.prove(news.bound)  # never above the sender's objective, so it holds for all solutions
        if news.solution is not None and news.solution is not before.solution:
            if isinstance(news.solution, Plan):
                board.offer_plan(news.solution, news.objective)
            else:
                board.offer(news.solution, news.objective)
        if news.facts and news.facts is not before.facts:
            self.facts = news.facts
            board.add_facts(news.facts)

    def ready(self, now: float) -> bool:
        return now >= self.news_due and self.sent == self.posted

    def tell(self, board: Board, now: float, stats: dict[str, Any] | None = None) -> None:
        """Send what the other end lacks. Facts never travel ahead of the solution they rest on."""
        solution = board.plan or board.solution if board.objective < self.objective else None
        facts = None
        if board.facts and now >= self.facts_due and not board.closed:
            pause = FACTS_SECONDS + FACTS_SECONDS_PER_VALUE * len(board.facts) * self.crowd
            self.facts_due = now + pause
            if board.facts != self.facts:
                facts = self.facts = board.facts
        if solution is None and board.bound <= self.bound and not facts and stats is None:
            return
        self.objective = min(self.objective, board.objective)
        self.bound = max(self.bound, board.bound)
        values = sum(map(len, solution)) if isinstance(solution, Plan) else len(solution or ())
        pause = NEWS_SECONDS + NEWS_SECONDS_PER_VALUE * values * self.crowd
        self.news_due = now + pause
        self.post(pickle.dumps(News(board.objective, board.bound, solution, facts, stats)))

    def keep_sending(self) -> None:
        with suppress(Exception):  # the other end is gone, as the receiving thread will find
            while (message := self.outbox.get()) is not None:
                self.channel.send(message)
                self.sent += 1

    def keep_receiving(self) -> None:
        with suppress(Exception):
            while True:
                self.heard = pickle.loads(self.channel.receive()).after(self.heard)
        self.on_loss()
