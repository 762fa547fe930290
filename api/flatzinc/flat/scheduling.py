"""The scheduling globals as rules. An optional start comes as a time and a presence."""

from __future__ import annotations

from itertools import combinations, groupby

from cadenza.flatzinc.flat.model import FlatModel
from cadenza.flatzinc.flat.rules import AT_MOST, ELEMENT, EQUAL, MAX, PRODUCT, Usage, resource
from cadenza.flatzinc.flat.signatures import Mismatch, same_length
from cadenza.flatzinc.forms import FAR, ONE, Form, constant, summed
from cadenza.time.calendars import Calendar

Forms = list[Form]


def cumulative(
    flat: FlatModel,
    starts: Forms,
    durations: Forms,
    demands: Forms,
    capacity: Form,
    presences: Forms | None = None,
    calendars: list[Calendar | None] | None = None,
    held: bool = False,
) -> None:
    presences = [ONE] * len(starts) if presences is None else presences
    calendars = [None] * len(starts) if calendars is None else calendars
    same_length(starts, durations, demands, presences, calendars)
    if starts:
        for form in (capacity, *durations, *demands):
            if flat.extent(form)[0] < 0:
                flat.confine(form, 0, FAR)
        amounts = [
            demand if there == ONE else flat.function(PRODUCT, [there, demand])
            for there, demand in zip(presences, demands, strict=True)
        ]
        usages = list(map(Usage, starts, durations, amounts, calendars))
        flat.rules.append(resource(capacity, usages, held))


def disjunctive(
    flat: FlatModel, starts: Forms, durations: Forms, presences: Forms | None = None
) -> None:
    cumulative(flat, starts, durations, [ONE] * len(starts), ONE, presences)


def disjunctive_strict(
    flat: FlatModel, starts: Forms, durations: Forms, presences: Forms | None = None
) -> None:
    """A task of duration 0 occupies nothing, so clauses keep it out of the others."""
    disjunctive(flat, starts, durations, presences)
    may_vanish = [flat.extent(duration)[0] <= 0 for duration in durations]
    for pair in combinations(range(len(starts)) if any(may_vanish) else (), 2):
        if any(may_vanish[task] for task in pair):
            orders = [
                flat.holds(AT_MOST, summed([starts[a], durations[a]]).minus(starts[b]))
                for a, b in (pair, reversed(pair))
            ]
            flat.clause(orders + [presences[task].negated() for task in pair if presences])


def cumulative_calendar(
    flat: FlatModel,
    starts: Forms,
    durations: Forms,
    demands: Forms,
    capacity: Form,
    periods: int,
    works: list[int],
    rows: list[int],
    held: int,
) -> None:
    """`works` has a row of `periods` cells for each calendar, and `rows` counts those from 1."""
    if periods < 1 or not all(1 <= row <= len(works) // periods for row in rows):
        raise Mismatch("a task names a calendar that is not in the table")
    made = {row: calendar_of(works[(row - 1) * periods : row * periods]) for row in set(rows)}
    calendars = [made[row] for row in rows]
    cumulative(flat, starts, durations, demands, capacity, None, calendars, bool(held))
    for start in starts:
        flat.confine(start, 0, FAR)


def calendar_of(works: list[int]) -> Calendar | None:
    breaks, time = [], 0
    for working, run in groupby(works, bool):
        begin, time = time, time + len(list(run))
        if not working:
            breaks.append((begin, time))
    return Calendar(breaks) if breaks else None


def alternative(
    flat: FlatModel,
    start: Form,
    duration: Form,
    presence: Form,
    starts: Forms,
    durations: Forms,
    presences: Forms,
) -> None:
    same_length(starts, durations, presences)
    flat.equate(summed(presences), presence)
    flat.require(EQUAL, duration, [presence])
    for own_start, own_duration, chosen in zip(starts, durations, presences, strict=True):
        flat.require(EQUAL, start.minus(own_start), [chosen.negated()])
        flat.require(EQUAL, duration.minus(own_duration), [chosen.negated()])


def span(
    flat: FlatModel,
    start: Form,
    duration: Form,
    presence: Form,
    starts: Forms,
    durations: Forms,
    presences: Forms,
) -> None:
    same_length(starts, durations, presences)
    flat.equate(flat.holds(AT_MOST, summed(presences).negated()), presence)
    flat.require(EQUAL, duration, [presence])
    if not starts:
        return
    ends = [summed(parts) for parts in zip(starts, durations, strict=True)]
    negated_starts = [each.times(-1) for each in starts]
    for own, times in (summed([start, duration]), ends), (start.times(-1), negated_starts):
        floor = constant(min(flat.extent(time)[0] for time in times))
        if floor.constant < -FAR >> 1:  # no constant is low enough
            floor = own.plus(-1)
        items = [
            flat.function(ELEMENT, [there, floor, time])
            for there, time in zip(presences, times, strict=True)
        ]
        flat.require(EQUAL, flat.function(MAX, items).minus(own), [presence.negated()])
