"""Tasks from the starts and durations on resources, and from the times linked to those."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cadenza.flatzinc.flat.model import FlatModel
from cadenza.flatzinc.flat.rules import AT_MOST, MAX, RESOURCE, Rule, Usage, usages_of
from cadenza.flatzinc.forms import ZERO, Form, constant, summed, variable
from cadenza.flatzinc.recovery.choices import Choice, Choices
from cadenza.model.plain import plain

if TYPE_CHECKING:
    from cadenza.time.calendars import Calendar


@plain
class FlatTask:
    """It has a mode for each option of its choice, in which all is fixed, or else one mode."""

    start: Form
    choice: Choice | None
    durations: list[Form]
    uses: list[dict[Rule, Form]]
    calendar: Calendar | None = None

    def take(self, resource: Rule, durations: list[Form], demands: list[Form]) -> bool:
        """Add a usage, unless it lasts otherwise than those that the task has."""
        for own, uses, duration, demand in zip(
            self.durations, self.uses, durations, demands, strict=True
        ):
            if own != duration and (self.calendar or (uses and ZERO not in (duration, demand))):
                return False
        for mode, (duration, demand) in enumerate(zip(durations, demands, strict=True)):
            if ZERO not in (duration, demand):
                uses, self.durations[mode] = self.uses[mode], duration
                uses[resource] = summed([uses[resource], demand]) if resource in uses else demand
        return True


def find_tasks(flat: FlatModel, choices: Choices) -> list[FlatTask]:
    groups: dict[tuple[Form, Calendar | None], list[tuple[Rule, Usage]]] = {}
    for rule in flat.rules:
        for usage in usages_of(rule) if rule.kind == RESOURCE else ():
            groups.setdefault((usage.start, usage.calendar), []).append((rule, usage))
    tasks: list[FlatTask] = []
    for (start, calendar), members in groups.items():
        forms = [form for _, usage in members for form in (usage.duration, usage.demand)]
        variables = list(dict.fromkeys([var for form in forms for var, _ in form.terms]))
        choice = choices.find(variables) if variables else None
        first = len(tasks)
        for rule, usage in members:
            durations, demands = by_mode(usage.duration, choice), by_mode(usage.demand, choice)
            if not any(task.take(rule, durations, demands) for task in tasks[first:]):
                tasks.append(FlatTask(start, choice, durations[:], [{} for _ in demands], calendar))
                tasks[-1].take(rule, durations, demands)
    return tasks + linked_tasks(flat, tasks, choices) if tasks else []


def by_mode(form: Form, choice: Choice | None) -> list[Form]:
    return [form] if choice is None else [constant(form.at(values)) for values in choice.options]


def linked_tasks(flat: FlatModel, tasks: list[FlatTask], choices: Choices) -> list[FlatTask]:
    """Tasks that need no resource. Each lasts until the makespan or the next task may come."""
    links: dict[int, list[int]] = {}
    lags: dict[int, int] = {}
    tails: dict[int, int] = {}
    others = {*choices.of, *[var for var, _ in (flat.cost or ZERO).terms]}
    for rule in flat.rules:
        terms = rule.items[0].terms if rule.items else ()
        if rule.target is not None:
            others.update([var for var, _ in rule.target.terms])
        elif rule.kind == RESOURCE:
            others.update(rule.variables())
        elif rule.kind == AT_MOST and [factor for _, factor in terms] in ([1, -1], [-1, 1]):
            (early, _), (late, _) = terms if terms[0][1] > 0 else terms[::-1]
            links.setdefault(early, []).append(late)
            links.setdefault(late, []).append(early)
            lags[early] = min(rule.items[0].constant, lags.get(early, rule.items[0].constant))
        for item in rule.items if rule.kind == MAX and len(rule.items) > 2 else ():
            if len(item.terms) == 1 and item.factor == 1:
                tails[item.var] = item.constant
    found = []
    pending = [var for task in tasks for var, _ in task.start.terms]
    while pending:
        for var in links.get(pending.pop(), ()):
            if var not in others and flat.high[var] - flat.low[var] > 1:
                others.add(var)
                pending.append(var)
                duration = constant(max(0, tails.get(var, lags.get(var, 0))))
                found.append(FlatTask(variable(var), None, [duration], [{}]))
    return found
