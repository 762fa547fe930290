"""The ways in which a task can be done."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import timedelta
from types import MappingProxyType
from typing import Any, NamedTuple, SupportsIndex, TypeAlias

from cadenza.errors import ModelError, describe, instance, keyed
from cadenza.handles.tasks import Resource
from cadenza.handles.variables import IntVar, amount_of
from cadenza.model.tasks import ModeData, make_mode
from cadenza.time.calendars import Calendar
from cadenza.time.foreign import duration_of
from cadenza.time.reading import Length, is_temporal
from cadenza.time.timeline import Timeline

Uses: TypeAlias = Mapping[Resource, SupportsIndex | IntVar]


class Lengths(NamedTuple):
    """As they were given, before a timeline has turned them into periods."""

    duration: Any
    startup: Any


class Mode:
    """One way to do a task: its working time, and how much of each resource it uses.

    With `startup` the task may pause in breaks once it has worked that long; without, it must
    fit between breaks. The duration and each amount may be an `int_var`.
    """

    __slots__ = ("_data", "_given", "_resource", "_uses", "_variable")

    def __init__(
        self, duration: Length | IntVar, uses: Uses | None = None, startup: Length | None = None
    ) -> None:
        self._variable = duration if isinstance(duration, IntVar) else None
        uses = uses if uses is None or type(uses) is dict else _checked(uses)
        self._resource = next(iter(uses)) if uses else None  # it leads to the other handles
        self._uses: dict[Resource, int | IntVar] | None = None  # until it is asked for
        # Without a resource there is no timeline in sight, so a timedelta waits for the task.
        self._given: Lengths | None = None
        if self._resource is None and (is_temporal(duration) or is_temporal(startup)):
            self._given = Lengths(
                _unconverted(duration, "the duration"), _unconverted(startup, "the startup")
            )
            duration, startup = 0, None
        known = self._resource._data.owner.timeline if type(self._resource) is Resource else None
        self._data = mode_from(duration, uses, startup, known)

    @property
    def duration(self) -> int | IntVar:
        duration = self._data.duration
        if self._variable is not None:
            return self._variable
        assert isinstance(duration, int)
        return duration if self._given is None else self._given.duration

    @property
    def uses(self) -> Mapping[Resource, int | IntVar]:
        if self._resource is None:
            return MappingProxyType({})
        if self._uses is None:
            self._uses = self._resource._handles.uses(self._data)
        return MappingProxyType(self._uses)

    @property
    def startup(self) -> int | None:
        return self._data.startup if self._given is None else self._given.startup

    @property
    def calendar(self) -> Calendar | None:
        """When all of its resources work, or None if none of them has breaks."""
        return self._data.calendar

    def __repr__(self) -> str:
        if self._given is None:
            return repr(self._data)
        return f"Mode({self._given.duration!r}, startup={self._given.startup!r})"


def mode_of(mode: object, timeline: Timeline | None) -> ModeData:
    own = mode if type(mode) is Mode else instance(mode, Mode, "each mode")
    if own._given is None:
        return own._data
    own._data = mode_from(own._given.duration, None, own._given.startup, timeline)
    return own._data


def mode_from(
    duration: Length | IntVar, uses: Uses | None, startup: Length | None, timeline: Timeline | None
) -> ModeData:
    """From the arguments of `Mode`."""
    if type(uses) is dict and len(uses) == 1 and type(duration) is int:
        [(only, amount)] = uses.items()
        if (
            type(only) is Resource
            and type(amount) is int
            and (startup is None or type(startup) is int)
        ):
            known, key = only._modes, (duration, amount, startup)
            mode = known.get(key)
            if mode is None:
                mode = known[key] = make_mode(duration, {only._data: amount}, startup)
            return mode
    amounts = {}
    if uses is not None:
        for resource, amount in (uses if type(uses) is dict else _checked(uses)).items():
            if not isinstance(resource, Resource):
                raise TypeError(f"the keys of uses must be resources, not {describe(resource)}")
            if type(amount) is not int:
                amount = amount_of(amount, f"the use of {resource.name!r}")
            amounts[resource._data] = amount
    length = duration if type(duration) is int else amount_of(duration, "the duration")
    return make_mode(length, amounts, startup, timeline)


def _unconverted(length: Any, what: str) -> Any:
    """Refuse now what no timeline could read."""
    if is_temporal(length) and duration_of(length, what) < timedelta(0):
        raise ModelError(f"{what} must not be negative, but is {length}")
    return length


def _checked(uses: object) -> Uses:
    uses = keyed(uses)
    if not isinstance(uses, Mapping):
        raise TypeError(f"uses must be a dict like {{machine: 1}}, not {describe(uses)}")
    return uses
