"""Resources, which tasks borrow. Reservoirs and states have modules of their own here."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, SupportsIndex

from cadenza.errors import (
    ModelError,
    flag,
    instance,
    integer,
    keyed,
    listed,
    suggestion,
    text,
    within,
)
from cadenza.limits import MAX_RESOURCES, MAX_VALUE
from cadenza.model.data import ModelData, new_name
from cadenza.model.definitions import Before
from cadenza.model.plain import plain
from cadenza.model.resources.setups import ChangeoverTable, Setups, family_name, pair_table
from cadenza.model.tasks import TaskData, largest_amount
from cadenza.model.variables import BoolVarData, IntVarData, add_derived_literal
from cadenza.time.calendars import Calendar
from cadenza.time.reading import Length, from_time_zero, is_temporal, length_of, steps_of
from cadenza.time.timeline import Timeline

RULES = (
    "overload",
    "detectable_precedences",
    "not_first_not_last",
    "edge_finding",
    "precedence_energy",
    "precedence_graph",
    "timetable",
    "ttef_check",
    "ttef",
)


@plain
class ResourceData:
    owner: ModelData
    index: int
    name: str
    capacity: int  # the peak of the steps
    steps: tuple[tuple[int, int], ...]  # (from this time, capacity), the first at 0
    calendar: Calendar | None
    held_in_breaks: bool
    rules: tuple[str, ...] | None
    batch: bool = False  # tasks that overlap start and end together, and are of one family
    variable_capacity: IntVarData | None = None  # `capacity` is then its largest value
    # These two exclude each other, whichever comes first.
    has_variable_uses: bool = False
    sequenced: bool = False  # it has changeovers, or a variable speaks of its order

    def __repr__(self) -> str:
        fixed = self.capacity if len(self.steps) == 1 else dict(self.steps)
        capacity = self.variable_capacity or fixed
        return f"<Resource {self.name!r}, capacity {capacity}>"


def add_resource(
    model: ModelData,
    name: str,
    capacity: SupportsIndex | Mapping[Any, int] | IntVarData = 1,
    calendar: Calendar | None = None,
    held_in_breaks: bool = False,
    rules: Iterable[str] | None = None,
    batch: bool = False,
) -> ResourceData:
    name = new_name(name, "resource", model.resource_named, MAX_RESOURCES)
    try:
        variable = None
        if isinstance(capacity, IntVarData):
            model.own(variable := capacity)
            capacity = largest_amount(variable, "the capacity")
        steps, batch = capacity_steps(capacity, model.timeline), flag(batch, "batch")
        if calendar is not None:
            instance(calendar, Calendar, "the calendar")
        held, chosen = flag(held_in_breaks, "held_in_breaks"), rule_names(rules)
    except (ModelError, TypeError) as error:
        raise within(f"resource {name!r}", error) from None
    peak = max(level for _, level in steps)
    resource = ResourceData(
        model, len(model.resources), name, peak, steps, calendar, held, chosen, batch, variable
    )
    model.resources.append(resource)
    model.resource_named[name] = resource
    return resource


def order_literal(resource: ResourceData, first: TaskData, second: TaskData) -> BoolVarData:
    model, key = resource.owner, (resource, first, second)
    literal = model.orders.get(key)
    if literal is None:
        check_pair(resource, first, second, "before()")
        mark_sequenced(resource, "before()")
        literal = model.orders[key] = add_derived_literal(model, Before(*key))
    return literal


def set_setup_time(resource: ResourceData, first: TaskData, second: TaskData, time: Length) -> None:
    check_pair(resource, first, second, "setup_time()")
    if type(time) is not int or not 0 <= time <= MAX_VALUE:
        what = f"the setup time from {first.name!r} to {second.name!r} on {resource.name!r}"
        time = length_of(resource.owner.timeline, time, what)
    pairs = _setups_to_change(resource, "setup_time()").pairs
    if first.index in pairs:
        pairs[first.index][second.index] = time
    else:
        pairs[first.index] = {second.index: time}


def set_changeovers(
    resource: ResourceData,
    times: Mapping[tuple[str, str], Length],
    default: Length = 0,
    initial: str | None = None,
    in_breaks: bool = True,
) -> None:
    check_unary_or_batch(resource, "changeovers()")
    length = partial(length_of, resource.owner.timeline)
    try:
        table = ChangeoverTable(
            pair_table(times, "time", family_name, length),
            length(default, "the default"),
            None if initial is None else text(initial, "the initial family"),
            flag(in_breaks, "in_breaks"),
        )
    except (ModelError, TypeError) as error:
        raise within(f"the changeovers of {resource.name!r}", error) from None
    _setups_to_change(resource, "changeovers()").table = table


def _setups_to_change(resource: ResourceData, what: str) -> Setups:
    setups = resource.owner.setups.get(resource)
    if setups is None or setups.shared:
        mark_sequenced(resource, what)
        setups = resource.owner.setups[resource] = Setups() if setups is None else setups.copy()
    return setups


def check_user(resource: ResourceData, task: TaskData, what: str) -> None:
    resource.owner.own(task)
    for mode in task.modes:
        if resource in mode.uses:
            return
    raise ModelError(f"{what}: task {task.name!r} does not use {resource.name!r}")


def mark_sequenced(resource: ResourceData, what: str) -> None:
    _check_fixed(resource, what)
    resource.sequenced = True


def _check_fixed(resource: ResourceData, what: str) -> None:
    if resource.variable_capacity is not None:
        raise ModelError(f"{what} needs a fixed capacity, but {resource.name!r} has a variable one")
    if resource.has_variable_uses:
        raise ModelError(
            f"{what} needs fixed amounts, but a task uses a variable amount of {resource.name!r}"
        )


def check_unary_or_batch(resource: ResourceData, what: str) -> None:
    if not resource.batch:
        check_unary(resource, what)


def check_unary(resource: ResourceData, what: str) -> None:
    _check_fixed(resource, what)
    if resource.capacity > 1:
        raise ModelError(
            f"{what} needs a unary resource, but {resource.name!r} has capacity {resource.capacity}"
        )


def check_pair(resource: ResourceData, first: TaskData, second: TaskData, what: str) -> None:
    common = resource in first.modes[0].uses and resource in second.modes[0].uses
    if common and resource.capacity <= 1 and first is not second:  # quick, for a million pairs
        return
    check_unary(resource, what)
    check_user(resource, first, what)
    check_user(resource, second, what)
    if first is second:
        raise ModelError(f"{what} needs two different tasks, not {first.name!r} twice")


def capacity_steps(
    capacity: object, timeline: Timeline | None = None
) -> tuple[tuple[int, int], ...]:
    capacity = keyed(capacity)
    if not isinstance(capacity, Mapping):
        return ((0, integer(capacity, "the capacity", 0)),)
    for time in capacity:
        if not is_temporal(time):  # only a date may lie in the past
            integer(time, "the time of a capacity step", 0)
    given = steps_of(timeline, capacity, "the capacity")
    if not given or given[0][0] > 0:
        raise ModelError("the capacity must be given from time 0, as in {0: 2, 40: 3}")
    return from_time_zero([(time, integer(level, "the capacity", 0)) for time, level in given])


def rule_names(rules: Iterable[str] | None) -> tuple[str, ...] | None:
    if rules is None:
        return None
    names = [text(rule, "a rule") for rule in listed(rules, "rules")]
    for name in names:
        if name not in RULES:
            hint = suggestion(name, RULES) or f"; the rules are {', '.join(RULES)}"
            raise ModelError(f"unknown rule {name!r}{hint}")
    return tuple(dict.fromkeys(names))
