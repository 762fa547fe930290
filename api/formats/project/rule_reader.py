"""Reading the rules and objectives of a project file, once its tasks and resources are there."""

from collections.abc import Mapping
from typing import Any

from cadenza.formats import json_values as js
from cadenza.formats.errors import FormatError
from cadenza.formats.project.entries import (
    Entry,
    list_at,
    mapping_at,
    name_at,
    one_key,
    read_each,
    signed_at,
    signed_numbers,
)
from cadenza.formats.project.expression_reader import ExpressionReader
from cadenza.model.constraints import (
    AllDifferent,
    ConstraintData,
    allowed,
    lag,
    post,
    requirement,
    same_order,
)
from cadenza.model.data import ModelData
from cadenza.model.linear import Compared, Linear, linear
from cadenza.model.resources.usage import at_least
from cadenza.model.tasks import TaskData, shared_calendar
from cadenza.model.variables import makespan_of
from cadenza.time.calendars import Calendar

PRECEDENCE = frozenset({"from", "to", "gap", "name", "only_if"})
LAG = frozenset({"from", "to", "lag", "max_lag", "calendar", "calendar_of", "name", "only_if"})
SAME_ORDER = frozenset({"jobs", "name"})
CONSTRAINTS = {  # the keys of each kind
    "require": frozenset({"require", "name", "only_if"}),
    "all_different": frozenset({"all_different", "name", "only_if"}),
    "allowed": frozenset({"allowed", "rows", "name", "only_if"}),
    "at_least": frozenset({"at_least", "resource", "start", "end", "name"}),
}
ANY_CONSTRAINT = frozenset[str]().union(*CONSTRAINTS.values())


class RuleReader:
    def __init__(self, model: ModelData, calendars: Mapping[str, Calendar]) -> None:
        self.model, self._calendars = model, calendars
        self._resources, self._tasks = model.resource_named, model.task_named
        self._expressions = ExpressionReader(model)
        self._shared: dict[tuple[str, ...], Calendar | None] = {}

    def read_rules(self, top: Entry) -> None:
        self._expressions.name_tariffs(mapping_at(top, "tariffs"))
        read_each(top, "definitions", self._expressions.define)
        read_each(top, "precedences", self._precedence)
        read_each(top, "lags", self._lag)
        read_each(top, "same_orders", self._same_order)
        read_each(top, "constraints", self._constraint)

    def read_objectives(self, top: Entry) -> None:
        if top.get("minimize") is None and top.get("maximize") is None:
            self.model.set_objective(linear(makespan_of(self.model)))
            return
        sense, forms = one_key(top, "minimize", "maximize"), []
        read_each(top, sense, lambda value: forms.append(self._expressions.form(value)))
        if forms:
            self.model.set_objective(forms[0], sense == "maximize", forms[1:])

    def _precedence(self, value: Any) -> None:
        entry = js.record(value, PRECEDENCE, "from", "to")
        first, second = self._ends(entry)
        gap = signed_at(entry, "gap")
        ready = Linear(((first.end, 1),), gap) if gap else first.end
        self._post(requirement(self.model, Compared(ready, "<=", second.start)), entry)

    def _lag(self, value: Any) -> None:
        entry = js.record(value, LAG, "from", "to")
        first, second = self._ends(entry)
        low, high = signed_at(entry, "lag"), signed_at(entry, "max_lag")
        if low is None and high is None:
            raise FormatError("'lag' is missing")
        calendar = named_calendar(entry, self._calendars)
        if names := list_at(entry, "calendar_of"):
            if calendar is not None:
                raise FormatError("give 'calendar' or 'calendar_of', not both")
            calendar = self._calendar_of(names)
        self._post(lag(self.model, first, second, low, high, calendar), entry)

    def _same_order(self, value: Any) -> None:
        entry = js.record(value, SAME_ORDER, "jobs")
        jobs = [js.sequence(job, "each of 'jobs'") for job in list_at(entry, "jobs")]
        rows = [[js.lookup(name, "'jobs'", "task", self._tasks) for name in job] for job in jobs]
        self._post(same_order(self.model, rows), entry)

    def _constraint(self, value: Any) -> None:
        kind = one_key(js.record(value, ANY_CONSTRAINT), *CONSTRAINTS)
        required = CONSTRAINTS[kind] - {"name", "only_if"}
        entry, expressions = (
            js.record(value, CONSTRAINTS[kind], *sorted(required)),
            self._expressions,
        )
        rule: ConstraintData
        if kind == "require":
            rule = requirement(self.model, expressions.condition(entry[kind]))
        elif kind == "all_different":
            rule = AllDifferent(expressions.forms(entry[kind]))
        elif kind == "allowed":
            rows = [signed_numbers(row, "a row") for row in list_at(entry, "rows")]
            rule = allowed(self.model, expressions.forms(entry[kind]), rows)
        else:
            resource = js.lookup(entry["resource"], "'resource'", "resource", self._resources)
            numbers = [js.integer(entry[key], repr(key)) for key in (kind, "start", "end")]
            rule = at_least(resource, *numbers)
        self._post(rule, entry)

    def _post(self, rule: ConstraintData, entry: Entry) -> None:
        post(self.model, rule, self._expressions.only_if(entry), name_at(entry))

    def _ends(self, entry: Entry) -> tuple[TaskData, TaskData]:
        first = js.lookup(entry["from"], "'from'", "task", self._tasks)
        return first, js.lookup(entry["to"], "'to'", "task", self._tasks)

    def _calendar_of(self, names: list[Any]) -> Calendar | None:
        """When all of these resources work."""
        key = tuple([js.name(name, "each of 'calendar_of'") for name in names])
        if key not in self._shared:
            uses = {js.lookup(n, "'calendar_of'", "resource", self._resources): 1 for n in key}
            self._shared[key] = shared_calendar(uses)
        return self._shared[key]


def named_calendar(entry: Entry, calendars: Mapping[str, Calendar]) -> Calendar | None:
    if entry.get("calendar") is None:
        return None
    return js.lookup(entry["calendar"], "'calendar'", "calendar", calendars)
