"""Fits rounds of annealing, each longer than the last, to a time limit if there is one."""

from __future__ import annotations

from collections.abc import Callable, Iterator

GROWTH = 3  # from one round to the next
LAST_ROUND, FINISH = 0.04, 0.98  # a round of this share of the time is stretched up to that share


class Pacing:
    def __init__(self, work: Callable[[], int], shortest: int) -> None:
        self.work, self.shortest = work, shortest
        self.length = shortest  # of this round, in work
        # The share of the time that had passed, and the work done: when first told, and last.
        self.first = self.last = 0.0, 0

    def note(self, fraction: float) -> None:
        self.last = fraction, self.work()
        if not self.first[0]:
            self.first = self.last

    def next_round(self) -> None:
        self.length = self.shortest if self.last[0] >= FINISH else GROWTH * self.length

    def until_limit(self) -> float | None:
        """The work that is left, if this round is to be the last."""
        (began, before), (now, work) = self.first, self.last
        if not began + 0.002 < now < FINISH or work == before:
            return None
        whole = (work - before) / (now - began)
        return whole * (FINISH - now) if self.length >= LAST_ROUND * whole else None

    def round_work(self) -> float:
        return self.until_limit() or self.length

    def progress(self) -> Iterator[float]:
        """From 0 towards 1, as the caller works through the round."""
        done = 0.0
        while done < 1:
            began, then = self.work(), self.last[0]
            yield done
            if self.last[0] >= FINISH and self.length > self.shortest:
                return
            if self.until_limit() is None:
                done += (self.work() - began) / self.length
            else:
                done += (1 - done) * (self.last[0] - then) / (FINISH - then)
