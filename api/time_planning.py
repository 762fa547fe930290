"""Time planning (Kreter, Schutt and Stuckey, section 2): the starts that lags and calendars allow.

Each of these rules says "if this time is so late, that one is so late", so the lower bounds of a
fixpoint are a schedule, and so are its upper bounds. While no time crosses the edge of a break the
rules are linear, and every start between two feasible ones is feasible too. The sets W_i are thus
found a stretch at a time, at a cost that follows the breaks and not the length of a period.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from functools import cached_property

from cadenza.calendars import Calendar, Interval, merged
from cadenza.data import ModelData
from cadenza.errors import ModelError
from cadenza.kernel.literals import literal_of
from cadenza.limits import MAX_BREAKS
from cadenza.posted import Lag, PlugIn
from cadenza.search.destructive import enforce, is_absent
from cadenza.tasks import Task
from cadenza.translate import translate
from cadenza.translate.relaxation import CAPACITY, MAXIMUM, MINIMUM, SETUPS, Key, Relaxation
from cadenza.translate.translation import Translation

Reading = tuple[int, Calendar, int]  # a rule reads the working time before a variable plus offset


def time_plan(data: ModelData) -> TimePlan | None:
    waived: set[Key] = {(kind, r) for r in data.resources for kind in (CAPACITY, SETUPS)}
    waived |= {(kind, r) for r in data.reservoirs for kind in (MINIMUM, MAXIMUM)}
    relaxed = Relaxation(data, (c for c in data.constraints if not isinstance(c, PlugIn)), waived)
    t = translate(relaxed, lambda: None, every_solution=True)
    return TimePlan(data, t) if t.engine.propagate() else None


class TimePlan:
    """When each task can start, made by `Model.time_plan`. No feasible start is ever left out.

    The answers are exact for releases, deadlines, the horizon, calendars, precedences and lags.
    Where modes, presence or other constraints leave choices, they may hold more.
    """

    def __init__(self, data: ModelData, translation: Translation) -> None:
        self._data, self._t, self._tasks = data, translation, tuple(data.tasks)

    def earliest_start(self, task: Task) -> int | None:
        """None if the task cannot be present."""
        start = self._start(task)
        return None if is_absent(self._t.engine, start) else self._t.store.min(start)

    def latest_start(self, task: Task) -> int | None:
        """None if the task cannot be present."""
        start = self._start(task)
        return None if is_absent(self._t.engine, start) else self._t.store.max(start)

    def starts(self, task: Task) -> list[tuple[int, int]]:
        """Every feasible start, as sorted half-open (first, end) pairs."""
        engine, start = self._t.engine, self._start(task)
        engine.open_level()
        try:
            if not enforce(engine, *literal_of(self._t.flag(task.present))):
                return []
            return list(merged(self._stretches(start, self._corners(task))))
        finally:
            engine.backtrack(0)

    def _start(self, task: Task) -> int:
        if self._data.own_task(task, "the task")._index >= len(self._tasks):
            raise ModelError(f"task {task.name!r} was added after time_plan()")
        return self._t.view(task.start)[0]

    def _stretches(self, start: int, corners: dict[int, list[int]]) -> list[Interval]:
        engine, store = self._t.engine, self._t.store
        found: list[Interval] = []
        limits: list[int] = []
        while not found or enforce(engine, start, found[-1][1]):
            first, earlier = store.min(start), limits
            limits = [own[bisect_right(own, store.min(var))] for var, own in corners.items()]
            last = min(limits[0], store.max(start))
            level = store.level
            engine.open_level()
            # Only a model with choices fails here or stays between the same corners twice.
            if (
                limits != earlier
                and all(engine.assume(v ^ 1, -top) for v, top in zip(corners, limits, strict=True))
                and engine.propagate()
            ):
                last = store.max(start)
            engine.backtrack(level)
            found.append((first, last + 1))
        return found

    def _corners(self, task: Task) -> dict[int, list[int]]:
        """By variable, the task's start first: the values at which some rule on it bends."""
        store, start = self._t.store, self._start(task)
        corners: dict[int, set[int]] = {start: set()}
        for member in self._cycle_structures.get(task._index, [task._index]):
            flag, true = literal_of(self._t.flag(self._tasks[member].present))
            for var, calendar, offset in self._readings[member] if store.min(flag) >= true else ():
                low, high = max(0, store.min(var) + offset), store.max(var) + offset + 1
                self._check_size(task, calendar, low, high)
                edges = (edge for pause in calendar.breaks_between(low, high) for edge in pause)
                corners.setdefault(var, set()).update(edge - offset for edge in edges)
        return {var: sorted({*own, store.max(var) + 1}) for var, own in corners.items()}

    def _check_size(self, task: Task, calendar: Calendar, low: int, high: int) -> None:
        endless = self._t.data.horizon is None and high > self._t.horizon.latest // 2
        if calendar.period and (
            endless or (high - low) // calendar.period * len(calendar.pattern) > MAX_BREAKS
        ):
            raise ModelError(
                f"the starts of task {task.name!r} span too many breaks to be listed; "
                "give the model a nearer horizon, or the task a deadline"
            )

    @cached_property
    def _lags(self) -> list[Lag]:
        return [rule for rule in self._t.data.constraints if isinstance(rule, Lag)]

    @cached_property
    def _cycle_structures(self) -> dict[int, set[int]]:
        """By task: those that it pushes and that push it. No others can rule out a start."""
        import networkx

        graph = networkx.DiGraph(self._t.problem.links)
        for lag in self._lags:
            if lag.at_least is not None:
                graph.add_edge(lag.first._index, lag.second._index)
            if lag.at_most is not None:
                graph.add_edge(lag.second._index, lag.first._index)
        groups = networkx.strongly_connected_components(graph)
        return {task: group for group in groups for task in group}

    @cached_property
    def _readings(self) -> dict[int, set[Reading]]:
        readings: dict[int, set[Reading]] = defaultdict(set)
        for task in self._tasks:
            start, (end, _) = self._start(task), self._t.view(task.end)
            for mode in task.modes:
                if mode.calendar is not None and isinstance(mode.duration, int):
                    times = [(start, 0), (start, mode.startup or mode.duration)]
                    times += [(end, 0), (end, -1)] if end != start else []
                    readings[task._index] |= {(var, mode.calendar, shift) for var, shift in times}
        for lag in self._lags:
            for task in (lag.first, lag.second) if lag.calendar is not None else ():
                assert lag.calendar is not None
                readings[task._index].add((self._start(task), lag.calendar, 0))
        return readings

    def __repr__(self) -> str:
        return f"<TimePlan: {len(self._tasks)} task{'s' * (len(self._tasks) != 1)}>"
