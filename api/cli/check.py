"""`cadenza check`: hold a saved schedule, or a plan that has been edited, against its problem."""

from __future__ import annotations

import json
from argparse import Namespace

from cadenza.cli.common import BROKEN_SCHEDULE, SUCCESS, UsageError, read_problem, say, settings_of
from cadenza.cli.display.report import objective_name
from cadenza.errors import ModelError, printable
from cadenza.formats.errors import FormatError
from cadenza.formats.plans import reading as plans
from cadenza.formats.plans.matching import Match
from cadenza.formats.text import label
from cadenza.model.data import ModelData
from cadenza.results import importing
from cadenza.results.checker import check
from cadenza.results.data import ResultData


def run(arguments: Namespace) -> int:
    if arguments.file == arguments.result == "-":
        raise UsageError("only one of the two files can be standard input")
    settings = settings_of(arguments)
    plan = plans.read(arguments.result, settings)
    settings = plan.settings(settings)
    if settings.start or plan.time_zero:  # nothing may then lie before it
        settings = settings._replace(latest_start=None)
    reading = read_problem(arguments, settings)
    model = reading.model
    try:
        result, faults = _of_rows(model, plan) if plan.json is None else _of_json(model, plan.json)
    except ModelError as error:
        raise FormatError(str(error), file=label(arguments.result)) from None
    value = None if faults else _value(result)
    if arguments.json:
        say(json.dumps({"valid": not faults, "objective": value, "faults": faults}))
    elif faults:
        heading = f"The schedule breaks {len(faults)} rule{'s' * (len(faults) > 1)}:"
        say("\n  ".join([heading, *map(printable, faults)]))
    else:
        name = reading.objectives[0] if reading.objectives else objective_name(model)
        scale = 1 if name in ("makespan", "changeovers") else model.weight_scale
        shown = value if scale == 1 else f"{(value or 0) / scale:.15g}"
        say(f"The schedule is valid, with {name.replace('lateness', 'weighted lateness')} {shown}.")
    return BROKEN_SCHEDULE if faults else SUCCESS


def _of_json(model: ModelData, text: str) -> tuple[ResultData, list[str]]:
    result = importing.from_json(model, text)
    if not result.has_schedule:
        raise ModelError(f"there is no schedule to check: the status is {result.status}")
    return result, check(model, result)


def _of_rows(model: ModelData, plan: plans.SavedPlan) -> tuple[ResultData, list[str]]:
    match = Match(plan, model)
    placed = dict(match.placements)
    faults = match.strangers_in_words() + [words for _, words in match.faults]
    for task in match.undecided:
        del placed[task]
        faults.append(
            f"{match.places[task]}: {task.name!r} has a choice; fill in Machine and Also needs"
        )
    missing = [task for task in model.tasks if task not in match.places and not task.optional]
    faults += [f"{task.name!r} is not in the plan" for task in missing]
    tasks = [{"name": task.name, **own._asdict()} for task, own in placed.items()]
    result = importing.from_document(model, {"tasks": tasks})
    told = {f"task {task.name!r} is absent, but is not optional" for task in model.tasks}
    return result, faults + [fault for fault in check(model, result) if fault not in told]


def _value(result: ResultData) -> int:
    """The first objective, or without one, the makespan."""
    if result.model.objective is not None:
        return result.total(result.model.objective)
    return max((placed.end for placed in result.schedule().placed()), default=0)
