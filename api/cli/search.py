"""The search of `cadenza solve`: where it runs, what it shows, and when a shop's search ends."""

from __future__ import annotations

import sys
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

from attrs import evolve

from cadenza.cli.common import UsageError, elapsed, time_left
from cadenza.errors import how_to_install
from cadenza.solving.options import Options, Progress
from cadenza.solving.solve import solve

if TYPE_CHECKING:
    from argparse import Namespace

    from cadenza.model.data import ModelData
    from cadenza.results.data import ResultData
    from cadenza.results.hint import Hint

CONNECTING_SECONDS = 10.0
# For a shop without --time-limit: seconds, and the number of operations that adds as many again.
PATIENCE = 3.0, 300  # without a better plan
FIRST_PLAN = 20.0, 5000  # without any plan
LONGEST = 120.0, 20_000  # in all


def search(
    model: ModelData, goal: str | None, hint: Hint | None, reserve: float, arguments: Namespace
) -> ResultData:
    """A shop has a `goal`: the name of what is minimised."""
    with ExitStack() as stack:
        client = None if arguments.cluster is None else stack.enter_context(_connect(arguments))
        show = _display(goal, arguments, stack)
        options = Options(
            time_limit=time_left(arguments, reserve),
            workers=arguments.workers,
            seed=arguments.seed,
            search=arguments.search,
            hint=hint,
            client=client,
            gap=arguments.gap,
            log=sys.stderr if arguments.log else None,
        )
        if goal is None or options.time_limit is not None:
            return solve(model, options, show)
        return _until_it_stalls(model, options, show, arguments)


def _until_it_stalls(
    model: ModelData, options: Options, show: Progress | None, arguments: Namespace
) -> ResultData:
    patience, first_plan, longest = (
        seconds * (1 + len(model.tasks) / tasks)
        for seconds, tasks in (PATIENCE, FIRST_PLAN, LONGEST)
    )
    gives_up = elapsed(arguments) + first_plan
    has_deadlines = any(task.deadline is not None for task in model.tasks)
    has_plan = False

    def watch(objective: int | None, bound: int | None) -> None:
        nonlocal has_plan
        has_plan = objective is not None
        if show is not None:
            show(objective, bound)

    def is_hopeless() -> bool:
        return has_deadlines and not has_plan and elapsed(arguments) > gives_up

    patience = min(patience, longest / 6)
    return solve(
        model, evolve(options, time_limit=longest, patience=patience, stop=is_hopeless), watch
    )


def _display(goal: str | None, arguments: Namespace, stack: ExitStack) -> Progress | None:
    if sys.stderr is None or arguments.log:
        return None
    if sys.stderr.isatty():
        from cadenza.cli.display.live import live

        return stack.enter_context(live(arguments.began, goal))
    if goal is None or arguments.time_limit is not None:
        return None
    from cadenza.cli.display.progress import lines

    return lines(arguments.began, goal)


def _connect(arguments: Namespace) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise UsageError("--cluster needs dask: " + how_to_install("cluster")) from None
    if not arguments.cluster.strip():  # dask would start a cluster of its own
        raise UsageError("--cluster needs the address of a scheduler")
    patience = min(time_left(arguments) or CONNECTING_SECONDS, CONNECTING_SECONDS)
    connect: Any = Client
    try:
        return connect(arguments.cluster, timeout=patience, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UsageError(f"cannot use the cluster at {arguments.cluster!r}: {error}") from None
