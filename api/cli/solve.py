"""`cadenza solve`: search for the best schedule, print it and save it."""

from __future__ import annotations

import sys
from contextlib import suppress
from typing import TYPE_CHECKING

from cadenza.cli import common
from cadenza.cli.common import UsageError, elapsed, read_problem, say, settings_of, time_left
from cadenza.errors import printable
from cadenza.results.data import ResultData, Status
from cadenza.results.exporting import json_text
from cadenza.solving.options import SEARCHES

if TYPE_CHECKING:
    from argparse import Namespace

    from cadenza.formats.plans.replanning import Replanning
    from cadenza.formats.reading import Reading
    from cadenza.model.data import ModelData

PRINTING_SECONDS_PER_TASK = 1e-5
EXPLAINING_SECONDS = 10.0


def run(arguments: Namespace) -> int:
    if arguments.search not in (None, *SEARCHES):
        raise UsageError(f"unknown search {arguments.search!r}; choose from {', '.join(SEARCHES)}")
    paths = [path for path in dict.fromkeys([*arguments.out, arguments.gantt]) if path is not None]
    if paths:
        from cadenza.cli import outputs

        outputs.prepare(paths, arguments)
    reading, again = _read(arguments)
    tasks = len(reading.model.tasks)
    reserve = PRINTING_SECONDS_PER_TASK * tasks + (outputs.seconds(paths, tasks) if paths else 0)
    result, obstacles = _solve(reading, again, reserve, arguments)
    result.seconds = elapsed(arguments)
    written = outputs.save(result, paths) if paths else []

    if arguments.json:
        say(json_text(result))
        if reading.objectives and arguments.time_limit is None:
            from cadenza.cli.display.shop_report import why_it_stopped

            for line in why_it_stopped(result, has_time_limit=False):
                common.note(line)
    elif reading.objectives:
        from cadenza.cli.display import shop_report

        before = {} if again is None else again.before
        say(shop_report.report(result, before, written, arguments.time_limit is not None))
    else:
        from cadenza.cli.display.report import report

        say(report(result))
    if result.has_schedule:
        return common.SUCCESS if written == paths else common.BAD_INPUT
    with suppress(KeyboardInterrupt, TimeoutError):  # the answer itself is already printed
        if reading.objectives:
            _explain_shop(result, obstacles, arguments)
        elif result.status == Status.INFEASIBLE and not arguments.json:
            _explain(reading.model, arguments)
    return common.INFEASIBLE if result.status == Status.INFEASIBLE else common.NONE_IN_TIME


def _read(arguments: Namespace) -> tuple[Reading, Replanning | None]:
    if arguments.previous is None and arguments.now is None:
        return read_problem(arguments, settings_of(arguments)), None
    from cadenza.cli.again import read_with_the_past

    return read_with_the_past(arguments)


def _solve(
    reading: Reading, again: Replanning | None, reserve: float, arguments: Namespace
) -> tuple[ResultData, list[str]]:
    """With the result, what rules out a shop's plan before any search."""
    from cadenza.cli.search import search  # it loads the engine, which bad input need not wait for

    model, goal = reading.model, next(iter(reading.objectives), None)
    if goal is not None:
        from cadenza.cli.display.no_plan import impossible_operations

        if obstacles := impossible_operations(model):
            return ResultData(model, Status.INFEASIBLE), obstacles
    if again is None:
        return search(model, goal, None, reserve, arguments), []
    goal = "score" if again.is_blended else goal
    return again.result(search(model, goal, again.hint, reserve, arguments)), []


def _explaining_seconds(arguments: Namespace) -> float:
    return min(time_left(arguments) or EXPLAINING_SECONDS, EXPLAINING_SECONDS)


def _explain(model: ModelData, arguments: Namespace) -> None:
    from cadenza.cli.display.report import conflict
    from cadenza.public.conflict import NOT_MINIMAL
    from cadenza.public.model import model_over

    if rules := model_over(model).explain_infeasibility(_explaining_seconds(arguments)):
        say(conflict([rule.name for rule in rules]))
        if not rules.minimal:
            say(NOT_MINIMAL)


def _explain_shop(result: ResultData, lines: list[str], arguments: Namespace) -> None:
    from cadenza.cli.display import no_plan

    if not lines and result.status == Status.INFEASIBLE:
        lines = no_plan.conflict(result.model, _explaining_seconds(arguments) * 0.7)
    if not lines:
        lines = no_plan.missed_deadlines(result.model, _explaining_seconds(arguments))
    if not lines and arguments.time_limit is not None:
        lines = ["Without --time-limit, it takes the time to find a plan, or to say why not."]
    text = "\n".join(map(printable, lines))
    if text and arguments.json:
        print(text, file=sys.stderr)
    elif text:
        say("\n" + text)
