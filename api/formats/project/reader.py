"""Reading a project file: its parts here, and its rules in `rule_reader`."""

from typing import Any

from cadenza.errors import ModelError
from cadenza.formats import json_values as js
from cadenza.formats.errors import FormatError, quoted
from cadenza.formats.limits import check_size
from cadenza.formats.project.entries import (
    Entry,
    flag_at,
    given,
    list_at,
    mapping_at,
    name_at,
    number_at,
    pairs,
    read_each,
    signed_at,
    table_at,
)
from cadenza.formats.project.rule_reader import RuleReader, named_calendar
from cadenza.formats.project.stocks_and_states import read_reservoir, read_state
from cadenza.formats.project.times import read_calendar, read_timeline
from cadenza.formats.project.variables import amount_of, read_variable
from cadenza.limits import MAX_VALUE
from cadenza.model.constraints import add_comparison
from cadenza.model.data import ModelData
from cadenza.model.linear import Compared, Term, merged
from cadenza.model.resources import ResourceData, add_resource, set_changeovers, set_setup_time
from cadenza.model.tasks import ModeData, add_span, add_task, make_mode
from cadenza.model.variables import IntVarData
from cadenza.time.calendars import Calendar

VERSION = 2  # the newest that this release reads
PROJECT = frozenset({
    "$schema", "version", "horizon", "timeline", "calendars", "variables", "resources", "budgets",
    "tasks", "reservoirs", "states", "definitions", "precedences", "lags", "same_orders",
    "tariffs", "constraints", "minimize", "maximize", "frozen_until",
})  # fmt: skip
RESOURCE = frozenset(
    {"name", "capacity", "calendar", "held_in_breaks", "rules", "changeovers", "setups", "batch"}
)
CHANGEOVERS = frozenset({"times", "default", "initial", "in_breaks"})
BUDGET = frozenset({"name", "at_least", "at_most"})
MODE = frozenset({"duration", "startup", "demands", "spends"})
NOTES = frozenset({"due", "weight", "job", "columns"})
SPAN = NOTES | {"name", "span", "spends"}
TASK = MODE | SPAN | {"modes", "release", "deadline", "optional", "family", "calendar"}


def parse(text: str) -> ModelData:
    top = js.mapping(js.load(text), "the project")
    version = 1 if top.get("version") is None else js.integer(top["version"], "'version'", 1)
    if version > VERSION:
        raise FormatError(
            f"'version' is {version}, so a newer Cadenza wrote this file; "
            f"this release reads versions up to {VERSION}"
        )
    if "status" in top and "tasks" in top:
        raise FormatError("this is a result, not a project: it has a 'status'")
    return ProjectReader(js.record(top, PROJECT, "tasks")).model


class ProjectReader:
    """Builds the model, one entry at a time. An error names the entry and the key at fault."""

    def __init__(self, top: Entry) -> None:
        model = self.model = ModelData()
        model.set_horizon(number_at(top, "horizon"))
        self._calendars: dict[str, Calendar] = {}
        self._resources, self._tasks = model.resource_named, model.task_named
        self._limits: dict[str, tuple[int | None, int | None]] = {}
        self._spending: dict[str, list[Term]] = {}

        check_size(len(list_at(top, "tasks")), len(list_at(top, "resources")))
        self._times(top)
        read_each(top, "variables", lambda value: read_variable(model, value))
        read_each(top, "resources", self._resource)
        read_each(top, "budgets", self._budget)
        read_each(top, "tasks", self._task)
        read_each(top, "resources", self._setups)
        read_each(top, "reservoirs", lambda value: read_reservoir(model, value))
        read_each(top, "states", lambda value: read_state(model, value))
        rules = RuleReader(model, self._calendars)
        rules.read_rules(top)
        self._post_budgets()
        rules.read_objectives(top)
        model.frozen_until = number_at(top, "frozen_until") or 0

    def _times(self, top: Entry) -> None:
        for name, entry in mapping_at(top, "calendars").items():
            try:
                self._calendars[name] = read_calendar(entry)
            except (FormatError, ModelError) as error:
                raise FormatError(f"calendar {quoted(name)}: {error}") from None
        if top.get("timeline") is not None:
            try:
                self.model.timeline = read_timeline(top["timeline"])
            except (FormatError, ModelError) as error:
                raise FormatError(f"the timeline: {error}") from None

    def _resource(self, value: Any) -> None:
        entry = js.record(value, RESOURCE, "name")
        name = js.new_name(entry["name"], self._resources)
        rules = None if entry.get("rules") is None else list_at(entry, "rules")
        resource = add_resource(
            self.model,
            name,
            _capacity(self.model, entry.get("capacity")),
            calendar=named_calendar(entry, self._calendars),
            held_in_breaks=flag_at(entry, "held_in_breaks"),
            rules=rules and [js.name(rule, "each of 'rules'") for rule in rules],
            batch=flag_at(entry, "batch"),
        )
        if entry.get("changeovers") is not None:
            _changeovers(resource, js.record(mapping_at(entry, "changeovers"), CHANGEOVERS))

    def _setups(self, entry: Entry) -> None:
        resource = self._resources[js.name(entry["name"], "'name'")]
        for pair, time in table_at(entry, "setups", "setup time").items():
            first, second = (js.lookup(name, "'setups'", "task", self._tasks) for name in pair)
            set_setup_time(resource, first, second, time)

    def _budget(self, value: Any) -> None:
        entry = js.record(value, BUDGET, "name")
        name = js.new_name(entry["name"], self._limits)
        limits = signed_at(entry, "at_least"), signed_at(entry, "at_most")
        if limits == (None, None):
            raise FormatError("'at_most' or 'at_least' is missing")
        self._limits[name], self._spending[name] = limits, []

    def _task(self, value: Any) -> None:
        entry = js.record(value, TASK, "name")
        name = js.new_name(entry["name"], self._tasks)
        ways = [entry]
        if entry.get("span") is not None:
            listed = list_at(js.record(entry, SPAN), "span")
            members = [js.lookup(member, "'span'", "task", self._tasks) for member in listed]
            task = add_span(self.model, name, members, **_notes(entry))
        else:
            modes: list[ModeData] = []
            if entry.get("modes") is None:
                modes.append(self._mode(entry))
            elif misplaced := [key for key in sorted(MODE) if entry.get(key) is not None]:
                raise FormatError(f"with 'modes', {misplaced[0]!r} belongs in each mode")
            elif not (ways := list_at(entry, "modes")):
                raise FormatError("'modes' is empty")
            else:
                read_each(
                    entry, "modes", lambda way: modes.append(self._mode(js.record(way, MODE)))
                )
            task = add_task(
                self.model,
                name,
                tuple(modes),
                release=number_at(entry, "release") or 0,
                deadline=number_at(entry, "deadline"),
                optional=flag_at(entry, "optional"),
                family=name_at(entry, "family"),
                calendar=named_calendar(entry, self._calendars),
                **_notes(entry),
            )
        for index, way in enumerate(ways):
            for budget, amount in mapping_at(way, "spends").items():
                terms = js.lookup(budget, "'spends'", "budget", self._spending)
                amount = js.integer(amount, f"what it spends of {quoted(budget)}", -MAX_VALUE)
                terms.append((task.in_mode[index], amount))

    def _mode(self, entry: Entry) -> ModeData:
        if entry.get("duration") is None:
            raise FormatError("'duration' is missing")
        duration = amount_of(self.model, entry["duration"], "'duration'")
        uses = {}
        for name, amount in mapping_at(entry, "demands").items():
            resource = js.lookup(name, "'demands'", "resource", self._resources)
            if resource in uses:
                raise FormatError(f"'demands' names {quoted(name)} twice")
            uses[resource] = amount_of(self.model, amount, f"the demand for {quoted(name)}")
        # The order of an object's keys means nothing, so it must not steer the search.
        ordered = dict(sorted(uses.items(), key=lambda use: use[0].index))
        return make_mode(duration, ordered, number_at(entry, "startup"))

    def _post_budgets(self) -> None:
        for name, (low, high) in self._limits.items():
            spent = merged(self._spending[name])
            if low is not None:
                add_comparison(
                    self.model, Compared(spent, "==" if low == high else ">=", low), name
                )
            if high is not None and low != high:
                add_comparison(self.model, Compared(spent, "<=", high), name)


def _notes(entry: Entry) -> Entry:
    """The arguments of `add_task` that constrain nothing."""
    if NOTES.isdisjoint(entry):
        return {}
    columns = mapping_at(entry, "columns")
    for heading, cell in columns.items():
        if not isinstance(cell, str):
            raise js.mismatch(cell, f"the column {quoted(heading)}", "text in quotes")
    due, weight, job = signed_at(entry, "due"), number_at(entry, "weight"), name_at(entry, "job")
    return given(due=due, weight=weight, job=job, columns=columns or None)


def _changeovers(resource: ResourceData, entry: Entry) -> None:
    times = table_at(entry, "times", "time")
    default, initial = number_at(entry, "default") or 0, name_at(entry, "initial")
    in_breaks = entry.get("in_breaks") is None or flag_at(entry, "in_breaks")
    set_changeovers(resource, times, default, initial, in_breaks)


def _capacity(model: ModelData, value: Any) -> int | IntVarData | dict[int, int]:
    if not isinstance(value, list):
        return 1 if value is None else amount_of(model, value, "'capacity'")
    steps = dict(pairs(value, "'capacity'"))
    if len(steps) < len(value) or 0 not in steps:
        raise FormatError("the steps of 'capacity' need different times, and one must be 0")
    return steps
