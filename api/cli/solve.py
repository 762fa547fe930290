"""`cadenza solve`: search for the best schedule, print it and save it."""

from __future__ import annotations

import sys
from contextlib import ExitStack, suppress
from typing import TYPE_CHECKING, Any

from cadenza.cli import common
from cadenza.cli.common import UsageError, elapsed, read_problem, say, settings_of, time_left
from cadenza.errors import how_to_install, printable
from cadenza.public.model import model_over
from cadenza.results.data import ResultData, Status
from cadenza.results.exporting import json_text
from cadenza.solving.options import SEARCHES, Options

if TYPE_CHECKING:
    from argparse import Namespace

    from cadenza.formats import Reading
    from cadenza.model.data import ModelData
    from cadenza.results.hint import Hint

PRINTING_SECONDS_PER_TASK = 1e-5
EXPLAINING_SECONDS = 10.0
CONNECTING_SECONDS = 10.0
# A shop without --time-limit: seconds without a gain, without any plan, and in all.
PATIENCE, FIRST_PLAN, LONGEST = 3.0, 20.0, 120.0
TASKS_THAT_DOUBLE_THEM = 300, 5000, 20_000


def run(arguments: Namespace) -> int:
    if arguments.search not in (None, *SEARCHES):
        raise UsageError(f"unknown search {arguments.search!r}; choose from {', '.join(SEARCHES)}")
    paths = list(
        dict.fromkeys([*arguments.out, *[arguments.gantt] * (arguments.gantt is not None)])
    )
    if paths:
        from cadenza.cli import outputs

        outputs.prepare(paths, arguments)
    if arguments.previous is None and arguments.now is None:
        reading, before, hint = read_problem(arguments, settings_of(arguments)), {}, None
    else:
        from cadenza.cli.again import read_with_the_past

        reading, match, hint = read_with_the_past(arguments)
        before = match.placements
    tasks, is_shop = len(reading.model.tasks), bool(reading.objectives)
    reserve = PRINTING_SECONDS_PER_TASK * tasks + (outputs.seconds(paths, tasks) if paths else 0)
    result, obstacles = ResultData(reading.model, Status.INFEASIBLE), []
    if is_shop:
        from cadenza.cli import no_plan, shop_report

        obstacles = no_plan.impossible_operations(reading.model)
    if not obstacles:
        result = _solve(reading, hint, reserve, arguments)
    result.seconds = elapsed(arguments)

    written = outputs.save(result, paths) if paths else []
    if arguments.json:
        say(json_text(result))
    elif is_shop:
        lines = shop_report.report(result, in_full=not written) + [""] * result.has_schedule
        lines += shop_report.changes(result, before)
        lines += shop_report.why_it_stopped(result, arguments.time_limit is not None)
        say("\n".join(lines + [printable(f"Wrote {path}") for path in written]).rstrip())
    else:
        from cadenza.cli.report import report

        say(report(result))
    if result.has_schedule:
        return common.SUCCESS if written == paths else common.BAD_INPUT
    with suppress(KeyboardInterrupt, TimeoutError):  # the answer itself is already printed
        if is_shop:
            _explain_shop(result, obstacles, arguments)
        elif result.status == Status.INFEASIBLE and not arguments.json:
            _explain(reading.model, arguments)
    return common.INFEASIBLE if result.status == Status.INFEASIBLE else common.NONE_IN_TIME


def _solve(reading: Reading, hint: Hint | None, reserve: float, arguments: Namespace) -> ResultData:
    from cadenza.solving.solve import solve

    with ExitStack() as stack:
        client = show = None
        if arguments.cluster is not None:
            client = stack.enter_context(_connect(arguments))
        if sys.stderr is not None and not arguments.log:
            goal = reading.objectives[0] if reading.objectives else None
            if sys.stderr.isatty():
                from cadenza.cli.live import live

                show = stack.enter_context(live(arguments.began, goal))
            elif goal and not arguments.json:
                from cadenza.cli.progress import lines

                show = lines(arguments.began, goal)
        limit, patience, stop, found = time_left(arguments, reserve), None, None, False
        if limit is None and reading.objectives:
            patience, first_plan, limit = (
                seconds * (1 + len(reading.model.tasks) / tasks)
                for seconds, tasks in zip(
                    (PATIENCE, FIRST_PLAN, LONGEST), TASKS_THAT_DOUBLE_THEM, strict=True
                )
            )
            patience, first_plan = min(patience, limit / 6), first_plan + elapsed(arguments)

            def stop() -> bool:
                return not found and elapsed(arguments) > first_plan

        def watch(objective: int | None, bound: int | None) -> None:
            nonlocal found
            found = objective is not None
            if show is not None:
                show(objective, bound)

        options = Options(
            time_limit=limit,
            workers=arguments.workers,
            seed=arguments.seed,
            search=arguments.search,
            hint=hint,
            client=client,
            gap=arguments.gap,
            log=sys.stderr if arguments.log else None,
            patience=patience,
            stop=stop,
        )
        return solve(reading.model, options, watch if show or stop else None)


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


def _explaining_seconds(arguments: Namespace) -> float:
    return min(time_left(arguments) or EXPLAINING_SECONDS, EXPLAINING_SECONDS)


def _explain(model: ModelData, arguments: Namespace) -> None:
    from cadenza.cli.report import conflict
    from cadenza.public.conflict import NOT_MINIMAL

    if rules := model_over(model).explain_infeasibility(_explaining_seconds(arguments)):
        say(conflict([rule.name for rule in rules]))
        if not rules.minimal:
            say(NOT_MINIMAL)


def _explain_shop(result: ResultData, lines: list[str], arguments: Namespace) -> None:
    from cadenza.cli import no_plan

    if not lines and result.status == Status.INFEASIBLE:
        lines = no_plan.conflict(result.model, _explaining_seconds(arguments) * 0.7)
    if not lines:
        lines = no_plan.missed_deadlines(result.model, _explaining_seconds(arguments))
    text = "\n".join(map(printable, lines))
    if text and arguments.json:
        print(text, file=sys.stderr)
    elif text:
        say("\n" + text)
