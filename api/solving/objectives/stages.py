"""Which objective is searched when, and what has been proved of each.

A stage minimises one objective, under limits on those before it. Without a time limit it runs until
it is done. With one it makes way for the others even so, but the first that is open has most time.
"""

from __future__ import annotations

from bisect import bisect_left

from cadenza.kernel.literals import INFINITY
from cadenza.results.data import relative_gap
from cadenza.search.board import Board
from cadenza.solving.objectives.best import Found
from cadenza.solving.options import Options

NEVER = float("inf")
# Shares of the time left that the later objectives get: usually, and where stages start slowly.
USUAL_RESERVE, MOST_RESERVE = 0.1, 0.25
# While an objective would gain more than `TRIFLE` in their time, they get no more than this share.
LEAST_RESERVE = 0.03
SETUPS = 6  # a stage should last this many times what it took to set up
TRIFLE = 0.01  # of an objective
SHORTEST = 0.25  # seconds before a stage starts again under tighter limits
# A stage has stalled after this share of the time limit, if it is this many times as old as it was
# at its last gain. Annealing gains nothing while it is hot, so that must be many times.
STALLED_SHARE, STALLED_AGE = 0.3, 15


class Stage:
    def __init__(self, limits: tuple[int, ...], board: Board, now: float) -> None:
        self.limits, self.level, self.board = limits, len(limits), board
        self.is_settled = not limits  # whether the limits are proved, so that none can be beaten
        self.began, self.setup = now, 0.0
        self.gained = now  # when it was set up, or last improved the best
        self.waiting: Found | None = None  # better than the best, and taken when the stage ends
        self.course: list[tuple[float, int]] = []  # when it had each better cost
        self.ends = NEVER  # when it makes way, if there is another objective to search

    def would_gain(self, now: float, seconds: float) -> bool:
        """Whether so much more time is worth more than a trifle, by its pace over twice as long."""
        place = bisect_left(self.course, (now - 2 * seconds,))
        return bool(self.course) and (
            relative_gap(self.course[-1][1], self.course[max(0, place - 1)][1]) > 2 * TRIFLE
        )

    def claims(self) -> dict[int, int]:
        """What is known of the costs of the board's schedule, by level."""
        earlier = dict(enumerate(self.limits)) if self.is_settled else {}
        return earlier | {self.level: self.board.objective}

    def prefers(self, found: Found, best: Found) -> bool:
        if self.is_settled:
            return found.cost(self.level) < best.cost(self.level)
        return found.costs < best.costs

    def may_wait(self, found: Found, best: Found) -> bool:
        """Whether it gains only a trifle in earlier objectives.

        The search will spend that slack on its own objective. Taking the trifle at once would bar
        all that follows, so only the last such schedule counts.
        """
        new, old = found.before(self.level), best.before(self.level)
        return new != old and all(
            relative_gap(b, a) < TRIFLE for a, b in zip(new, old, strict=True)
        )

    def is_outdated(self, best: Found) -> bool:
        """Whether it has improved an earlier objective by chance, so that its limits are slack."""
        return best.before(self.level) != self.limits


class Agenda:
    def __init__(self, levels: int, options: Options, first: Stage, deadline: float) -> None:
        self.levels, self.options, self.deadline = levels, options, deadline
        self.stages = [first]
        self.given_up: set[int] = set()  # levels that have stopped improving

    # What is known.

    def bound(self, level: int, best: Found | None) -> int:
        """On the cost at that level, of schedules that are no worse than the best before it."""
        costs = () if best is None else best.before(level)
        bounds = [
            stage.board.bound
            for stage in self.stages
            if stage.level == level and all(map(int.__le__, costs, stage.limits))
        ]
        return max(bounds, default=-INFINITY)

    def proves(self, best: Found, levels: int) -> bool:
        return all(self.bound(level, best) >= best.cost(level) for level in range(levels))

    def is_near(self, level: int, best: Found) -> bool:
        """Whether it is proved, or within the gap."""
        bound, gap = self.bound(level, best), self.options.gap
        if bound >= best.cost(level):
            return True
        return (
            gap is not None and bound > -INFINITY and relative_gap(best.cost(level), bound) <= gap
        )

    def open_levels(self, best: Found) -> list[int]:
        levels = range(self.levels)
        return [own for own in levels if own not in self.given_up and not self.is_near(own, best)]

    # What to do.

    def begin(self, level: int, best: Found, board: Board, now: float) -> Stage:
        stage = Stage(best.before(level), board, now)
        stage.is_settled = self.proves(best, level)
        self.stages.append(stage)
        return stage

    def allot(self, now: float, best: Found | None) -> None:
        """Give the newest stage its time, once it is set up."""
        stage = self.stages[-1]
        stage.setup, stage.gained, left = now - stage.began, now, self.deadline - stage.began
        if left == NEVER or stage.level == self.levels - 1:
            stage.ends = self.deadline
        elif best is not None and min(self.open_levels(best), default=stage.level) < stage.level:
            stage.ends = stage.began + left / (self.levels - stage.level)
        elif stage.setup > MOST_RESERVE * left:
            stage.ends = self.deadline
        else:
            reserve = min(max(USUAL_RESERVE * left, SETUPS * stage.setup), MOST_RESERVE * left)
            stage.ends = self.deadline - reserve

    def is_over(self, now: float, best: Found) -> bool:
        """Whether the newest stage should end."""
        stage, patience = self.stages[-1], self.options.patience
        if self.is_near(stage.level, stage.waiting or best):
            return True
        if patience is not None and now - stage.gained >= max(patience, stage.gained - stage.began):
            self.given_up.add(stage.level)
            return True
        if self.levels == 1:
            return False
        if self.must_make_way(stage, now) or self.has_stalled(stage, now):
            return any(level != stage.level for level in self.open_levels(best))
        shortest = max(SHORTEST, SETUPS * stage.setup)
        return (
            now - stage.began >= shortest
            and stage.ends - now >= shortest
            and stage.is_outdated(best)
        )

    def must_make_way(self, stage: Stage, now: float) -> bool:
        left = self.deadline - now
        return now >= stage.ends and (
            left <= LEAST_RESERVE * (self.deadline - stage.began)
            or not (stage.is_settled and stage.would_gain(now, left))
        )

    def has_stalled(self, stage: Stage, now: float) -> bool:
        age, whole = now - stage.began, self.deadline - self.stages[0].began
        return age >= max(STALLED_SHARE * whole, STALLED_AGE * (stage.gained - stage.began))

    def next_level(self, now: float, best: Found) -> int | None:
        stage, levels = self.stages[-1], self.open_levels(best)
        if stage.level in levels and now < stage.ends and stage.is_outdated(best):
            return stage.level
        return next((level for level in levels if level > stage.level), min(levels, default=None))
