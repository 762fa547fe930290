"""A hint as a plan for the local search. It fills in what is missing, and may break any rule."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cadenza.search.local.problem import Mode, Plan, Problem

if TYPE_CHECKING:
    from cadenza.results.hint import Hint, HintedTask
    from cadenza.translate.local import LocalTranslation
    from cadenza.translate.local.settings import Setting
    from cadenza.translate.local.tasks import Way


def hinted_plan(local: LocalTranslation, hint: Hint) -> Plan:
    problem, count = local.problem, len(local.problem.tasks)
    plan = Plan([0] * count, [0] * count, [0] * count)
    options: dict[int, tuple[list[int], HintedTask | None]] = {}  # by present task
    for number, (task, ways) in enumerate(zip(problem.tasks, local.tasks.ways, strict=True)):
        choices, hinted = _choices(ways, hint)
        if hinted is None and task.optional:
            plan.choices[number] = len(ways)
            continue
        settings = local.tasks.chosen[number]
        choices = [own for own in choices if _agrees(settings[own], hint)] or choices
        options[number] = choices, hinted
        start = task.release if hinted is None or hinted.start is None else hinted.start
        plan.starts[number] = start = max(0, min(start, local.horizon))
        plan.ends[number] = start + task.modes[choices[0]].duration
    untimed = {own for own, (_, hinted) in options.items() if not hinted or hinted.start is None}
    _follow_links(problem, plan, untimed)
    _choose_modes(problem, plan, options)
    return plan


def keeps_variables(local: LocalTranslation, plan: Plan, hint: Hint) -> bool:
    """The search has only a few values for a variable amount or duration, and one while its
    mode is not chosen."""
    tasks = local.tasks
    taken = {var: tasks.resting(var) for var in tasks.owner if var in tasks.settings.valued}
    for settings, choice in zip(tasks.chosen, plan.choices, strict=True):
        taken |= settings[choice] if choice < len(settings) else {}
    return _agrees(taken, hint)


def _agrees(setting: Setting, hint: Hint) -> bool:
    return all(hint.variables.get(var.name, value) == value for var, value in setting.items())


def _choices(ways: list[Way], hint: Hint) -> tuple[list[int], HintedTask | None]:
    """Those that agree with the hint, or else all; and what it says, if it has the task present."""
    choices, found = [], None
    for choice, (task, mode) in enumerate(ways):
        hinted = hint.tasks.get(task.name)
        if hinted is not None and hinted.present:
            found = hinted
            if hinted.mode in (None, mode):
                choices.append(choice)
    return choices or list(range(len(ways))), found


def _follow_links(problem: Problem, plan: Plan, untimed: set[int]) -> None:
    """One pass gives a rough place among the others, which is all that the search reads."""
    links = [link for link in problem.links if link.target >> 1 in untimed and not link.target & 1]
    for link in sorted(links, key=lambda link: link.target):
        task = link.target >> 1
        delay = max(0, plan[link.source & 1][link.source >> 1] + link.lag - plan.starts[task])
        delay = min(delay, max(0, problem.tasks[task].deadline - plan.starts[task]))
        plan.starts[task] += delay
        plan.ends[task] += delay


def _choose_modes(
    problem: Problem, plan: Plan, options: dict[int, tuple[list[int], HintedTask | None]]
) -> None:
    """In the order of the starts: the hinted length, then a free machine, then the shortest."""
    machines = [k for k, own in enumerate(problem.resources) if max(c for _, c in own.steps) == 1]
    free_at = dict.fromkeys(machines, 0)
    for number in sorted(options, key=plan.starts.__getitem__):
        (choices, hinted), start = options[number], plan.starts[number]
        modes, wanted = problem.tasks[number].modes, hinted.end if hinted else None
        ranked = []
        for choice in choices:
            end = _end(modes[choice], start, wanted)
            free = max([start, *[free_at.get(use[0], 0) for use in modes[choice].uses]])
            ranked.append((end != wanted, free, end, choice))
        *_, plan.ends[number], plan.choices[number] = min(ranked)
        for use in modes[plan.choices[number]].uses:
            if use[0] in free_at:
                free_at[use[0]] = plan.ends[number]


def _end(mode: Mode, start: int, wanted: int | None) -> int:
    if mode.clock is not None:
        return mode.clock.reach(mode.clock.worked(start) + mode.duration)
    end = start + mode.duration
    return end if wanted is None else max(end, min(wanted, end + mode.stretch))
