"""`--previous` and `--now`: plan on from an earlier plan."""

from __future__ import annotations

from argparse import Namespace
from datetime import date, datetime

from cadenza.cli.common import UsageError, note, read_problem, settings_of
from cadenza.errors import ModelError
from cadenza.formats.errors import FormatError
from cadenza.formats.plans import reading as plans
from cadenza.formats.plans.matching import Match
from cadenza.formats.plans.replanning import Replanning
from cadenza.formats.reading import Reading
from cadenza.formats.tables.faults import some
from cadenza.formats.tables.shop.clock import option_moment
from cadenza.formats.text import label
from cadenza.model.data import ModelData
from cadenza.time.wording import time_words


def read_with_the_past(arguments: Namespace) -> tuple[Reading, Replanning]:
    if arguments.file == arguments.previous == "-":
        raise UsageError("only one of the two files can be standard input")
    settings, now = settings_of(arguments), _given_now(arguments)
    plan = (
        plans.SavedPlan([])
        if arguments.previous is None
        else plans.read(arguments.previous, settings)
    )
    settings = plan.settings(settings)._replace(present=now if isinstance(now, date) else None)
    reading = read_problem(arguments, settings)
    model = reading.model
    match = Match(plan, model)
    if arguments.previous is not None and not match.placements:
        causes = [words for _, words in match.faults] + match.strangers_in_words()
        why = causes[0] if causes else "it holds no plan"
        raise FormatError(f"nothing in it fits the problem: {why}", file=label(arguments.previous))
    start = option_moment(settings.start, "--start", reading.day_first)
    until = max(0, _periods(model, now), 0 if start is None else _periods(model, start))
    if now is None:
        note(f"now is taken to be {time_words(model.timeline, until)}; --now gives another time")
    again = Replanning(model, match, until, next(iter(reading.objectives), None))
    notices = {
        "left out, as no longer in the problem": [entry.name for entry in match.strangers],
        "planned anew": [words for task, words in match.faults if task not in again.before],
        "planned anew, as its machine now stops before it is done": [t.name for t in again.stopped],
        "kept as it happened, though against the rules": [task.name for task in again.excused],
    }
    for words, names in notices.items():
        if names:
            note(f"{words}: {some(names)}")
    return reading, again


def _given_now(arguments: Namespace) -> date | int | None:
    text = arguments.now
    if text is not None and text.isdecimal() and len(text) <= 15:
        return int(text)
    return option_moment(text, "--now", arguments.day_first)


def _periods(model: ModelData, moment: date | int | None) -> int:
    timeline = model.timeline
    if isinstance(moment, int) or (moment is None and timeline is None):
        return moment or 0
    if timeline is None:
        raise UsageError("--now is a date, but the problem has none; give a number, or --start")
    try:
        return timeline.to_time(moment or datetime.now(timeline.zone), "up")
    except ModelError as error:
        raise UsageError(f"--now: {error}") from None
