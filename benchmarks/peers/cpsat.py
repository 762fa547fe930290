"""CP-SAT with its global scheduling constraints, and without its LP, which slows it down here.

It has no calendars. Working time is tied to real time by two literals for each break. A resource
that paused tasks release gets a cumulative for each set of calendars that work together, on
their clock.
"""

import time
from functools import reduce
from operator import and_
from typing import Any

from ortools.sat.python import cp_model

from cadenza import Calendar, Resource, Task
from peers.problem import Answer, Problem, Use, pause_calendar, work, working

STATUSES = {
    cp_model.OPTIMAL: "optimal",
    cp_model.FEASIBLE: "feasible",
    cp_model.INFEASIBLE: "infeasible",
    cp_model.UNKNOWN: "unknown",
}


def solve(problem: Problem, seconds: float, workers: int, seed: int) -> Answer:
    built = Formulation(problem)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = workers
    solver.parameters.random_seed = seed
    solver.parameters.linearization_level = 0
    if workers > 1:
        solver.parameters.subsolvers.extend(["no_lp", "quick_restart_no_lp"])
    began = time.perf_counter()
    status = STATUSES[solver.solve(built.model)]
    taken = time.perf_counter() - began
    placed = [
        (
            solver.value(built.start[task]),
            solver.value(built.end[task]),
            [solver.value(chosen) for chosen in built.chosen[task]].index(1),
        )
        for task in (problem.tasks if status in ("optimal", "feasible") else [])
    ]
    return problem.answer(status, placed, taken)


class Formulation:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.model = model = cp_model.CpModel()
        self.start: dict[Task, Any] = {}
        self.end: dict[Task, Any] = {}
        self.chosen: dict[Task, list[Any]] = {}
        self._intervals: dict[tuple[Task, int, Calendar | None], Any] = {}
        self._readings: dict[tuple[Task, Calendar, bool], Any] = {}

        for task in problem.tasks:
            self._add_task(task)
        for arc in problem.arcs:
            early = self._time(arc.first, arc.calendar, arc.from_end)
            model.add(early + arc.delay <= self._time(arc.second, arc.calendar))
        for budget in problem.budgets:
            spent = sum(n * self.chosen[task][mode] for task, mode, n in budget.amounts)
            model.add(spent <= budget.at_most)
        for resource, uses in problem.uses.items():
            self._add_resource(resource, uses)
        makespan = self._new_time()
        for task in problem.last_tasks():
            model.add(self.end[task] <= makespan)
        model.minimize(makespan)

    def _new_time(self) -> Any:
        return self.model.new_int_var(0, self.problem.horizon, "")

    def _add_task(self, task: Task) -> None:
        model, durations = self.model, [work(task, k) for k in range(len(task.modes))]
        start = self.start[task] = self._new_time()
        end, self.chosen[task] = start + durations[0], [1]
        if len(durations) > 1:
            chosen = self.chosen[task] = [model.new_bool_var("") for _ in durations]
            model.add_exactly_one(chosen)
            size = model.new_int_var_from_domain(cp_model.Domain.from_values(durations), "")
            end = self._new_time()
            model.new_interval_var(start, size, end, "")
            for literal, duration in zip(chosen, durations, strict=True):
                model.add(size == duration).only_enforce_if(literal)
        elif task.modes[0].calendar:
            ends = self.problem.ends(task)
            model.add_linear_expression_in_domain(start, cp_model.Domain.from_values(list(ends)))
            if (calendar := pause_calendar(task)) and ends:
                spans = [finish - begin for begin, finish in ends.items()]
                size = model.new_int_var(min(spans), max(spans), "")
                possible = cp_model.Domain.from_values(list(ends.values()))
                end = self.end[task] = model.new_int_var_from_domain(possible, "")
                self._intervals[task, 0, None] = model.new_interval_var(start, size, end, "")
                self._tie(end, self._time(task, calendar, at_end=True), calendar)
        self.end[task] = end
        model.add(start >= task.release)
        model.add(end <= self.problem.latest_end(task))

    def _time(self, task: Task, calendar: Calendar | None, at_end: bool = False) -> Any:
        """The task's start or end on the clock that runs while the calendar works."""
        real = self.end[task] if at_end else self.start[task]
        if calendar is None:
            return real
        if at_end and calendar == task.modes[0].calendar:
            return self._time(task, calendar) + work(task)
        if (task, calendar, at_end) not in self._readings:
            reading = self._readings[task, calendar, at_end] = self._new_time()
            self._tie(real, reading, calendar)
        return self._readings[task, calendar, at_end]

    def _tie(self, real: Any, reading: Any, calendar: Calendar) -> None:
        """The reading stands still in each break, and keeps pace with real time between them."""
        model, lost = self.model, 0
        for begin, end in calendar.breaks_between(0, self.problem.horizon):
            reached, passed = self._at_least(real, begin), self._at_least(real, end)
            model.add(real - reading <= lost).only_enforce_if(~reached)
            model.add(reading >= begin - lost).only_enforce_if(reached)
            model.add(reading <= begin - lost).only_enforce_if(~passed)
            lost += end - begin
            model.add(real - reading >= lost).only_enforce_if(passed)
        model.add_linear_constraint(real - reading, 0, lost)

    def _at_least(self, real: Any, moment: int) -> Any:
        """A new literal each time: the presolve merges those that say the same."""
        literal = self.model.new_bool_var("")
        self.model.add(real >= moment).only_enforce_if(literal)
        self.model.add(real < moment).only_enforce_if(~literal)
        return literal

    def _interval(self, use: Use, calendar: Calendar | None) -> Any:
        task, model, key = use.task, self.model, (use.task, use.mode, calendar)
        if key not in self._intervals:
            start, duration = self._time(task, calendar), work(task, use.mode)
            if len(task.modes) > 1:
                chosen = self.chosen[task][use.mode]
                size = duration if calendar is None else self._new_time()
                end = start + duration if calendar is None else self._time(task, calendar, True)
                interval = model.new_optional_interval_var(start, size, end, chosen, "")
            elif calendar is None or calendar == task.modes[0].calendar:
                interval = model.new_fixed_size_interval_var(start, duration, "")
            else:
                size = model.new_int_var(0, duration, "")
                interval = model.new_interval_var(start, size, self._time(task, calendar, True), "")
            self._intervals[key] = interval
        return self._intervals[key]

    def _add_resource(self, resource: Resource, uses: list[Use]) -> None:
        if resource.held_in_breaks or not any(pause_calendar(use.task) for use in uses):
            self._limit(resource, uses, None)
            return
        calendars = list(dict.fromkeys(use.task.modes[0].calendar for use in uses))
        periods = zip(*(working(c, self.problem.horizon) for c in calendars), strict=True)
        for works in sorted(set(periods)):
            together = [c for c, on in zip(calendars, works, strict=True) if on]
            limited = [c for c in together if c is not None]
            active = [use for use in uses if use.task.modes[0].calendar in together]
            self._limit(resource, active, reduce(and_, limited) if limited else None)

    def _limit(self, resource: Resource, uses: list[Use], calendar: Calendar | None) -> None:
        amounts = [use.amount for use in uses]
        if sum(amounts) <= resource.capacity:
            return
        intervals = [self._interval(use, calendar) for use in uses]
        # no_overlap also keeps empty intervals out of the others, which another clock may make.
        if calendar is None and set(amounts) == {resource.capacity}:
            self.model.add_no_overlap(intervals)
        else:
            self.model.add_cumulative(intervals, amounts, resource.capacity)
