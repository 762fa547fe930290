"""The progress of a shop's search where standard error is no terminal: a line now and then."""

import time

from cadenza.cli.common import note
from cadenza.solving.options import Progress

PAUSE_SECONDS, PAUSE_SHARE = 2.0, 0.15  # between lines: at least that, and this share of the time


def lines(began: float, goal: str) -> Progress:
    due = PAUSE_SECONDS / 2

    def show(objective: int | None, _: int | None) -> None:
        nonlocal due
        seconds = time.perf_counter() - began
        if seconds >= due:
            due = seconds + max(PAUSE_SECONDS, PAUSE_SHARE * seconds)
            best = "no plan yet" if objective is None else f"best {goal} so far {objective:,}"
            note(f"{seconds:.0f} s, {best}")

    return show
