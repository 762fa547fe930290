"""The live line on standard error: best objective, bound, gap and time."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.live import Live
from rich.spinner import Spinner
from rich.text import Text

from cadenza.cli.display.report import gap
from cadenza.solving.options import Progress

SECONDS_BETWEEN_FRAMES = 0.08


@contextmanager
def live(began: float, goal: str | None) -> Iterator[Progress]:
    """Yield the function that updates the line, which is wiped at the end."""
    spinner = Spinner("line", line(None, None, time.perf_counter() - began, goal))
    console = Console(stderr=True)
    drawn = 0.0

    def show(objective: int | None, bound: int | None) -> None:
        nonlocal drawn
        now = time.perf_counter()
        if now - drawn >= SECONDS_BETWEEN_FRAMES:
            drawn = now
            spinner.update(text=line(objective, bound, now - began, goal))
            display.refresh()

    with Live(
        spinner, console=console, auto_refresh=False, transient=True, redirect_stdout=False
    ) as display:
        yield show


def line(objective: int | None, bound: int | None, seconds: float, goal: str | None = None) -> Text:
    """A shop has a `goal`, and its planner no use for the bound."""
    proof = f"   bound {'-' if bound is None else bound}   gap {gap(objective, bound)}"
    return Text.assemble(
        "best " if goal is None else f"best {goal} ",
        ("none yet" if objective is None else str(objective), "bold"),
        proof * (goal is None),
        f"   {seconds:.1f} s",
        ("   Ctrl-C stops and keeps the best", "dim"),
    )
