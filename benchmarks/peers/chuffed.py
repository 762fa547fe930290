"""Chuffed, through the fzn-chuffed program that $CHUFFED names. It has one worker.

It runs free search with solution phase saving. Calendars use the cumulative_cal propagator of
Kreter, Schutt and Stuckey with time-tabling only, and an element constraint for each working time.
"""

import os
import re
import subprocess
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

from cadenza import Calendar, Resource, Task
from peers.problem import Answer, Problem, Use, clock, pause_calendar, work, working

GRACE_SECONDS = 60  # Chuffed does not look at the clock while it builds its model


def solve(problem: Problem, seconds: float, workers: int, seed: int) -> Answer:
    source = FlatZinc(problem)
    flags = ["-f", "--sbps", "on", "--rnd-seed", str(seed + 1), "-t", str(round(seconds * 1000))]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.fzn")
        path.write_text(source.text(), encoding="ascii")
        command = [os.environ["CHUFFED"], *flags, str(path)]
        began = time.perf_counter()
        try:
            output = subprocess.check_output(
                command, text=True, stderr=subprocess.DEVNULL, timeout=seconds + GRACE_SECONDS
            )
        except subprocess.TimeoutExpired:
            output = ""
        taken = time.perf_counter() - began

    values = {name: int(value) for name, value in re.findall(r"(\w+) = (-?\d+);", output)}
    if not values:
        return problem.answer("infeasible" if "UNSATISFIABLE" in output else "unknown", [], taken)
    placed = []
    for task in problem.tasks:
        start = values[source.start[task]]
        mode = values[source.mode[task]] - 1 if task in source.mode else 0
        calendar, duration = task.modes[mode].calendar, work(task, mode)
        end = calendar.finish(start, duration) if calendar else start + duration
        assert end is not None
        placed.append((start, end, mode))
    return problem.answer("optimal" if "==========" in output else "feasible", placed, taken)


def listed(items: Iterable[object]) -> str:
    return f"[{','.join(map(str, items))}]"


class FlatZinc:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.start: dict[Task, str] = {}
        self.mode: dict[Task, str] = {}
        self._size: dict[Task, str | int] = {}
        self._successor: dict[Task, str] = {}  # start + 1
        self._readings: dict[tuple[Task, Calendar], str | int] = {}
        self._tables: dict[tuple[int, ...], str] = {}
        self._variables: list[str] = []
        self._constraints: list[str] = []

        self._makespan = self._variable(f"0..{problem.horizon}")
        for task in problem.tasks:
            self._add_task(task)
        for task in problem.last_tasks():
            self._at_most([*self._end(task), (-1, self._makespan)], 0)
        for first, second, delay, from_end, calendar in problem.arcs:
            early = self._end(first) if from_end else [(1, self._time(first, calendar))]
            self._at_most([*early, (-1, self._time(second, calendar))], -delay)
        for budget in problem.budgets:
            self._at_most([(1, n) for n in self._by_task(budget.amounts).values()], budget.at_most)
        for resource, uses in problem.uses.items():
            self._add_resource(resource, uses)

    def text(self) -> str:
        tables = [
            f"array [1..{len(t)}] of int: {n} = {listed(t)};" for t, n in self._tables.items()
        ]
        starts = f"int_search({listed(self.start.values())},smallest,indomain_min,complete)"
        modes = f"int_search({listed(self.mode.values())},input_order,indomain_min,complete)"
        last = f"int_search([{self._makespan}],input_order,indomain_min,complete)"
        goal = f"solve :: seq_search([{modes},{starts},{last}]) minimize {self._makespan};"
        return "\n".join([*tables, *self._variables, *self._constraints, goal, ""])

    def _variable(self, domain: str | Iterable[int], shown: bool = False) -> str:
        name = f"x{len(self._variables)}"
        if not isinstance(domain, str):
            domain = f"{{{','.join(map(str, sorted(set(domain))))}}}"
        self._variables.append(f"var {domain}: {name}{' :: output_var' * shown};")
        return name

    def _post(self, predicate: str, *arguments: object, notes: str = "") -> None:
        self._constraints.append(f"constraint {predicate}({','.join(map(str, arguments))}){notes};")

    def _table(self, values: Iterable[int]) -> str:
        return self._tables.setdefault(tuple(values), f"t{len(self._tables)}")

    def _at_most(self, terms: list[tuple[int, str | int]], limit: int) -> None:
        limit -= sum(factor * term for factor, term in terms if isinstance(term, int))
        factors: dict[str, int] = {}
        for factor, term in terms:
            if isinstance(term, str):
                factors[term] = factors.get(term, 0) + factor
        if factors := {name: factor for name, factor in factors.items() if factor}:
            self._post("int_lin_le", listed(factors.values()), listed(factors), limit)
        elif limit < 0:
            self._post("bool_eq", "true", "false")

    def _lookup(self, index: str, values: list[int]) -> str | int:
        """`values[index - 1]`, as FlatZinc counts from 1."""
        if min(values) == max(values):
            return values[0]
        result = self._variable(f"{min(values)}..{max(values)}")
        self._post("array_int_element", index, self._table(values), result)
        return result

    def _by_start(self, task: Task, values: list[int]) -> str | int:
        if task not in self._successor:
            self._successor[task] = self._variable(f"1..{self.problem.horizon + 1}")
            self._post("int_lin_eq", "[1,-1]", listed([self._successor[task], self.start[task]]), 1)
        return self._lookup(self._successor[task], values)

    def _add_task(self, task: Task) -> None:
        horizon, durations = self.problem.horizon, [work(task, k) for k in range(len(task.modes))]
        ends = self.problem.ends(task) if task.modes[0].calendar else None
        start = self.start[task] = self._variable(ends or f"0..{horizon}", shown=True)
        self._size[task] = durations[0]
        if len(durations) > 1:
            self.mode[task] = self._variable(f"1..{len(durations)}", shown=True)
            self._size[task] = self._lookup(self.mode[task], durations)
        elif ends == {}:
            self._at_most([], -1)
        elif ends:
            spans = [ends.get(t, t + durations[0]) - t for t in range(horizon + 1)]
            if max(spans) > durations[0]:
                self._size[task] = self._by_start(task, spans)
        self._at_most([(-1, start)], -task.release)
        self._at_most(self._end(task), self.problem.latest_end(task))

    def _end(self, task: Task) -> list[tuple[int, str | int]]:
        return [(1, self.start[task]), (1, self._size[task])]

    def _time(self, task: Task, calendar: Calendar | None) -> str | int:
        """The task's start on the clock that runs while the calendar works."""
        if calendar is None:
            return self.start[task]
        if (task, calendar) not in self._readings:
            table = clock(calendar, self.problem.horizon)
            self._readings[task, calendar] = self._by_start(task, table)
        return self._readings[task, calendar]

    def _by_task(self, amounts: Iterable[tuple[Task, int, int]]) -> dict[Task, str | int]:
        """Each task's amount, from those of its modes."""
        rows: dict[Task, list[int]] = {}
        for task, mode, amount in amounts:
            rows.setdefault(task, [0] * len(task.modes))[mode] = amount
        return {task: self._lookup(self.mode.get(task, ""), row) for task, row in rows.items()}

    def _add_resource(self, resource: Resource, uses: list[Use]) -> None:
        capacity = resource.capacity
        if sum(use.amount for use in uses) <= capacity:
            return
        demands = self._by_task(uses)
        starts, amounts = listed(self.start[task] for task in demands), listed(demands.values())
        sizes = listed(self._size[task] if task in self.mode else work(task) for task in demands)
        if any(pause_calendar(task) for task in demands):
            calendars = list(dict.fromkeys(task.modes[0].calendar for task in demands))
            width = self.problem.horizon + 1
            # The propagator reads past the horizon, where every calendar is made to work.
            padding = [1] * (max(work(task) for task in self.problem.tasks) + 1)
            grid = self._table(n for c in calendars for n in working(c, width) + padding)
            own = listed(calendars.index(task.modes[0].calendar) + 1 for task in demands)
            shape = len(calendars), width + len(padding), grid, own, int(resource.held_in_breaks), 1
            notes = " :: ttef_check(false) :: ttef_filt(false)"
            self._post(
                "chuffed_cumulative_cal", starts, sizes, amounts, capacity, *shape, notes=notes
            )
        elif any(task in self.mode for task in demands):
            self._post("chuffed_cumulative_vars", starts, sizes, amounts, capacity)
        elif set(demands.values()) == {capacity}:
            self._post("chuffed_disjunctive_strict", starts, sizes)
        else:
            self._post("chuffed_cumulative", starts, sizes, amounts, capacity)
