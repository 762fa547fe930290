"""Writing a project file. A plug-in is refused, never dropped."""

import json
from typing import Any

from cadenza.formats.project.entries import (
    Entry,
    given,
    nested,
)
from cadenza.formats.project.expression_writer import ExpressionWriter
from cadenza.formats.project.rule_writer import RuleWriter
from cadenza.formats.project.stocks_and_states import reservoir_entry, state_entry
from cadenza.formats.project.times import calendar_entry, timeline_entry
from cadenza.formats.project.variables import amount_entry, variable_entry
from cadenza.formats.text import decode
from cadenza.model.data import ModelData
from cadenza.model.resources import ResourceData
from cadenza.model.resources.setups import ChangeoverTable, Setups
from cadenza.model.tasks import ModeData, TaskData
from cadenza.time.calendars import Calendar

# What the first release reads: the keys of the project, and of the entries that have gained some.
FIRST_PROJECT = {"horizon", "calendars", "resources", "budgets", "tasks", "precedences", "lags"}
FIRST_ENTRIES = {
    "resources": {"name", "capacity", "calendar", "held_in_breaks", "rules"},
    "tasks": {
        "name",
        "duration",
        "startup",
        "demands",
        "spends",
        "modes",
        "release",
        "deadline",
        "optional",
    },
    "lags": {"name", "from", "to", "lag", "max_lag", "calendar", "calendar_of"},
}


def dumps(model: ModelData) -> str:
    """The file's text, with a line for each entry."""
    project = ProjectWriter(model).project
    text = (
        "{\n" + ",\n".join(f' "{key}": {_block(part)}' for key, part in project.items()) + "\n}\n"
    )
    # A lone surrogate becomes its JSON escape, and a file past the reader's limits is refused.
    return decode(text.replace("\ufeff", "\\ufeff").encode("utf-8", "backslashreplace"))


class ProjectWriter:
    def __init__(self, data: ModelData) -> None:
        self._data = data
        self._calendars: dict[Calendar, str] = {}
        resources = [self._resource(resource) for resource in data.resources]
        expressions = ExpressionWriter(data)
        rules = RuleWriter(data, expressions, self._calendar_name)
        self._spends = rules.spends
        tasks = [self._task(task) for task in data.tasks]
        goals = expressions.expressions(data.objectives)
        project = given(
            horizon=data.horizon,
            timeline=None if data.timeline is None else timeline_entry(data.timeline),
            frozen_until=data.frozen_until or None,
            calendars={
                name: calendar_entry(calendar) for calendar, name in self._calendars.items()
            },
            variables=list(map(variable_entry, data.variable_named.values())) or None,
            resources=resources,
            budgets=list(rules.budgets.values()) or None,
            tasks=tasks,
            reservoirs=[reservoir_entry(*item) for item in data.stock_changes.items()] or None,
            states=[state_entry(*item) for item in data.required_states.items()] or None,
            tariffs={name: steps for steps, name in expressions.tariffs.items()} or None,
            definitions=expressions.definitions or None,
            precedences=rules.precedences or None,
            lags=rules.lags,
            same_orders=rules.same_orders or None,
            constraints=rules.constraints or None,
            minimize=None if data.maximize or goals == [{"makespan": []}] else goals,
            maximize=goals if data.maximize else None,
        )
        self.project = {"version": _version(project)} | project

    def _resource(self, resource: ResourceData) -> Entry:
        setups = self._data.setups.get(resource, Setups())
        capacity = amount_entry(resource.variable_capacity or resource.capacity)
        return given(
            name=resource.name,
            capacity=capacity if len(resource.steps) == 1 else resource.steps,
            calendar=None if resource.calendar is None else self._calendar_name(resource.calendar),
            held_in_breaks=resource.held_in_breaks or None,
            rules=resource.rules,
            batch=resource.batch or None,
            changeovers=None if setups.table is None else _changeovers(setups.table),
            setups=self._pairs(setups) or None,
        )

    def _pairs(self, setups: Setups) -> Entry:
        tasks = self._data.tasks
        return {
            tasks[first].name: {tasks[second].name: time for second, time in row.items()}
            for first, row in setups.pairs.items()
        }

    def _task(self, task: TaskData) -> Entry:
        if task.members:
            members = [member.name for member in task.members]
            work = given(span=members, spends=self._spends.get((task, 0)))
        else:
            modes = [self._mode(task, index, mode) for index, mode in enumerate(task.modes)]
            work = modes[0] if len(modes) == 1 else {"modes": modes}
        return given(
            name=task.name,
            **work,
            release=task.release or None,
            deadline=task.deadline,
            optional=(task.optional and not task.members) or None,
            family=task.family,
            calendar=None if task.calendar is None else self._calendar_name(task.calendar),
            due=task.due,
            weight=None if task.weight == 1 else task.weight,
            job=task.job,
            columns=task.columns or None,
        )

    def _mode(self, task: TaskData, index: int, mode: ModeData) -> Entry:
        amounts = mode.uses | mode.variable_uses
        return given(
            duration=amount_entry(mode.duration),
            startup=mode.startup,
            demands={used.name: amount_entry(amount) for used, amount in amounts.items()} or None,
            spends=self._spends.get((task, index)),
        )

    def _calendar_name(self, calendar: Calendar) -> str:
        return self._calendars.setdefault(calendar, f"calendar {len(self._calendars) + 1}")


def _version(project: Entry) -> int:
    """The oldest that holds the model, so that as many releases as can be will read it."""
    entries = ((keys, entry) for part, keys in FIRST_ENTRIES.items() for entry in project[part])
    fits = project.keys() <= FIRST_PROJECT and all(entry.keys() <= keys for keys, entry in entries)
    return 1 if fits else 2


def _changeovers(table: ChangeoverTable) -> Entry:
    return given(
        default=table.default or None,
        initial=table.initial,
        in_breaks=None if table.in_breaks else False,
        times=nested(table.times),
    )


def _block(part: Any) -> str:
    line = json.JSONEncoder(ensure_ascii=False).encode
    if isinstance(part, dict) and part:
        return "{\n  " + ",\n  ".join(f"{line(k)}: {line(v)}" for k, v in part.items()) + "\n }"
    if isinstance(part, list) and part:
        return "[\n  " + ",\n  ".join(map(line, part)) + "\n ]"
    return line(part)
