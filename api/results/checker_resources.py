"""The checker's rules for resources, reservoirs and states."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from cadenza.model.constraints import AtLeast
from cadenza.model.data import ModelData
from cadenza.model.definitions import listing
from cadenza.model.resources import ResourceData
from cadenza.results.loads import Placed, levels, peak_without_pauses, stretches, works
from cadenza.results.schedule import Schedule
from cadenza.results.sequences import changeover_faults
from cadenza.time.wording import length_words, time_words


def resource_faults(data: ModelData, schedule: Schedule) -> Iterator[str]:
    for resource, users in schedule.occupants().items():
        yield from _overloads(resource, users, schedule)
        if resource.batch:
            yield from _batch_faults(resource, users)
        if (setups := data.setups.get(resource)) is not None:
            yield from changeover_faults(resource, users, setups)


def _overloads(resource: ResourceData, users: list[Placed], schedule: Schedule) -> Iterator[str]:
    """One message for each stretch of time in which the load is too high."""
    steps, capacity, reported = dict(schedule.capacity_steps(resource)), 0, False
    if peak_without_pauses(resource, users) <= min(steps.values()):  # a quick answer for most
        return
    held = schedule.is_held(resource)
    for start, end, total, loads, running in stretches(resource, users, held, steps):
        capacity = steps.get(start, capacity)
        seen = levels(loads, start, end) if total > capacity else ()
        overload = next(((when, load) for when, load in seen if load > capacity), None)
        if overload is not None and not reported:
            when, load = overload
            working = (repr(task.name) for task, own in running.items() if works(own, when))
            names = list(islice(working, 9))
            yield (
                f"resource {resource.name!r} has load {load} {_at(resource.owner, when)}, over "
                f"its capacity {capacity}: {listing(names[:8])}{', ...' * (len(names) > 8)}"
            )
        reported = overload is not None


def _batch_faults(resource: ResourceData, users: list[Placed]) -> Iterator[str]:
    latest = users[0]
    for placed in users[1:]:
        if placed.start < latest.end:
            pair = f"{latest.task.name!r} and {placed.task.name!r}"
            pair += f" overlap on the batch resource {resource.name!r}"
            if (placed.start, placed.end) != (latest.start, latest.end):
                yield f"tasks {pair}, but do not start and end together"
            elif placed.task.family != latest.task.family:
                families = f"{latest.task.family!r} and {placed.task.family!r}"
                yield f"tasks {pair}, but are of the families {families}"
        if placed.end > latest.end:
            latest = placed


def shortfall(rule: AtLeast, schedule: Schedule) -> str | None:
    """None if the load is high enough; else the evidence, as the end of a sentence."""
    resource, calendar = rule.resource, rule.resource.calendar
    users = schedule.occupants().get(resource, [])
    users = [placed for placed in users if placed.start < rule.end and placed.end > rule.start]
    for stretch in stretches(resource, users, schedule.is_held(resource), (rule.start, rule.end)):
        if rule.start <= stretch.start < rule.end:
            loads = {calendar: 0} | stretch.loads  # so that its own breaks are visited too
            for time, load in levels(loads, stretch.start, stretch.end, rising=False):
                if load < rule.amount and works(calendar, time):
                    return f": the load is {load} {_at(resource.owner, time)}"
    return None


def state_faults(data: ModelData, schedule: Schedule) -> Iterator[str]:
    for state, values in data.required_states.items():
        present = filter(None, map(schedule.place, values))
        users = sorted((own for own in present if own.end > own.start), key=lambda own: own.start)
        # Whatever a task overlaps also overlaps `latest`, or else there is an earlier fault.
        latest = None
        for placed in users:
            if latest is not None and values[latest.task] != values[placed.task]:
                before, after = values[latest.task], values[placed.task]
                gap, needed = placed.start - latest.end, state.time(before, after)
                if gap < 0:
                    yield (
                        f"state {state.name!r} must be both {before!r} for {latest.task.name!r} "
                        f"and {after!r} for {placed.task.name!r} {_at(data, placed.start)}"
                    )
                elif gap < needed:
                    yield (
                        f"state {state.name!r} needs {length_words(data.timeline, needed)} to go "
                        f"from {before!r} to {after!r} between {latest.task.name!r} and "
                        f"{placed.task.name!r}, but the gap is {length_words(data.timeline, gap)}"
                    )
            if latest is None or placed.end > latest.end:
                latest = placed


def reservoir_faults(data: ModelData, schedule: Schedule) -> Iterator[str]:
    for reservoir, changes in data.stock_changes.items():
        net = Counter({0: reservoir.initial})
        for task, amount, at_end, variable in changes:
            if variable is not None:
                amount = schedule.values[variable.index] * (-1 if amount < 0 else 1)
            time = schedule.values[(task.end if at_end else task.start).index]
            if time is not None:
                net[time] += amount
        level, reported = 0, None
        for time in sorted(net):
            level += net[time]
            limit = None
            if level < reservoir.minimum:
                limit = f"below its minimum {reservoir.minimum}"
            elif reservoir.maximum is not None and level > reservoir.maximum:
                limit = f"above its maximum {reservoir.maximum}"
            if limit not in (None, reported):
                yield f"reservoir {reservoir.name!r} has level {level} {_at(data, time)}, {limit}"
            reported = limit


def _at(data: ModelData, time: int) -> str:
    return f"at {time_words(data.timeline, time, 'time ')}"
