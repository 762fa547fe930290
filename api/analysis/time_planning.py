"""Time planning (Kreter, Schutt and Stuckey, section 2): the starts that lags and calendars allow.

Each of these rules says "if this time is so late, that one is so late", so the lower bounds of a
fixpoint are a schedule, and so are its upper bounds. While no time crosses the edge of a break the
rules are linear, and every start between two feasible ones is feasible too. The sets W_i are thus
found a stretch at a time, at a cost that follows the breaks and not the length of a period.
"""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property
from itertools import islice

from cadenza.errors import ModelError
from cadenza.kernel.literals import literal_of
from cadenza.limits import MAX_BREAKS
from cadenza.model.constraints import AtLeast, Lag, PlugIn
from cadenza.model.data import ModelData
from cadenza.model.tasks import TaskData, shortest
from cadenza.plugins.attaching import translate_with_plugins
from cadenza.search.tree.destructive import enforce, is_absent
from cadenza.time.calendars import Calendar, Interval, merged
from cadenza.translate.translation import Translation
from cadenza.translate.waivers import (
    BATCH,
    CAPACITY,
    MAXIMUM,
    MINIMUM,
    SETUPS,
    STATE,
    Key,
    Relaxation,
)

Reading = tuple[int, Calendar, int]  # a rule reads the working time before a variable plus offset
Clocks = dict[int, list[tuple[Calendar, int]]]  # readings by variable

JUMP_COST = 4  # for each reading, in trials of a single start


def time_plan(data: ModelData) -> StartSets | None:
    waived: set[Key] = {(kind, r) for r in data.resources for kind in (CAPACITY, SETUPS, BATCH)}
    waived |= {(kind, r) for r in data.reservoirs for kind in (MINIMUM, MAXIMUM)}
    waived |= {(STATE, state) for state in data.states}
    kept = [rule for rule in data.constraints if not isinstance(rule, AtLeast | PlugIn)]
    relaxed = Relaxation(data, kept, waived)
    t = translate_with_plugins(relaxed, lambda: None, every_solution=True)
    return StartSets(data, t) if t.engine.propagate() else None


def next_corner(value: int, end: int, readings: list[tuple[Calendar, int]]) -> int:
    """The first value past this one at which a reading meets the edge of a break, or `end`."""
    for calendar, offset in readings:
        time = value + offset
        for begin, resume in islice(calendar.breaks_between(max(0, time), end + offset), 1):
            end = (begin if begin > time else resume) - offset
    return end


class StartSets:
    """The public `TimePlan` says what each answer means."""

    def __init__(self, data: ModelData, translation: Translation) -> None:
        self._data, self._t, self._tasks = data, translation, tuple(data.tasks)

    def earliest_start(self, task: TaskData) -> int | None:
        start = self._start(task)
        return None if is_absent(self._t.engine, start) else self._t.store.min(start)

    def latest_start(self, task: TaskData) -> int | None:
        start = self._start(task)
        return None if is_absent(self._t.engine, start) else self._t.store.max(start)

    def starts(self, task: TaskData) -> list[tuple[int, int]]:
        engine, start = self._t.engine, self._start(task)
        engine.open_level()
        try:
            if not enforce(engine, *literal_of(self._t.flag(task.present))):
                return []
            return list(merged(self._stretches(start, self._clocks(task))))
        finally:
            engine.backtrack(0)

    def _start(self, task: TaskData) -> int:
        self._data.own(task)
        if task.index >= len(self._tasks):
            raise ModelError(f"task {task.name!r} was added after time_plan()")
        return self._t.var(task.start)

    def _stretches(self, start: int, clocks: Clocks) -> list[Interval]:
        """Where breaks are dense, trying one start after another is the faster way."""
        engine, store = self._t.engine, self._t.store
        worthwhile = JUMP_COST * sum(map(len, clocks.values()))
        ends = {var: store.max(var) + 1 for var in clocks}
        found: list[Interval] = []
        corners: dict[int, int] = {}
        pause = next_jump = 0
        while not found or enforce(engine, start, found[-1][1]):
            first = last = store.min(start)
            if len(found) >= next_jump:
                earlier = corners
                corners = {v: next_corner(store.min(v), ends[v], clocks[v]) for v in clocks}
                last = min(corners[start], store.max(start))
                if corners != earlier:  # only a model with choices stays between them twice
                    last = self._last_start(start, corners, last)
                pause = 0 if last - first >= worthwhile else 2 * pause + 1
                next_jump = len(found) + 1 + pause
            found.append((first, last + 1))
        return found

    def _last_start(self, start: int, corners: dict[int, int], otherwise: int) -> int:
        """With no variable past its corner. Only a model with choices can make that fail."""
        engine = self._t.engine
        engine.open_level()
        holds = all(engine.assume(var ^ 1, -corner) for var, corner in corners.items())
        last = engine.store.max(start) if holds and engine.propagate() else otherwise
        engine.backtrack(engine.store.level - 1)
        return last

    def _clocks(self, task: TaskData) -> Clocks:
        """The readings that can rule out a start of the task."""
        store = self._t.store
        clocks: Clocks = {self._start(task): []}
        for member in self._cycle_structures.get(task.index, [task.index]):
            flag, true = literal_of(self._t.flag(self._tasks[member].present))
            for var, calendar, offset in self._readings[member] if store.min(flag) >= true else ():
                low, high = max(0, store.min(var) + offset), store.max(var) + offset + 1
                self._check_size(task, calendar, low, high)
                clocks.setdefault(var, []).append((calendar, offset))
        return clocks

    def _check_size(self, task: TaskData, calendar: Calendar, low: int, high: int) -> None:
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
                graph.add_edge(lag.first.index, lag.second.index)
            if lag.at_most is not None:
                graph.add_edge(lag.second.index, lag.first.index)
        groups = networkx.strongly_connected_components(graph)
        return {task: group for group in groups for task in group}

    @cached_property
    def _readings(self) -> dict[int, set[Reading]]:
        readings: dict[int, set[Reading]] = defaultdict(set)
        for task in self._tasks:
            start, (end, _) = self._start(task), self._t.view(task.end)
            for mode in task.modes:
                if mode.calendar is not None:
                    unbroken = min(mode.startup or shortest(mode), shortest(mode))
                    times = [(start, 0), (start, unbroken)]
                    times += [(end, 0), (end, -1)] if end != start else []
                    readings[task.index] |= {(var, mode.calendar, shift) for var, shift in times}
        for lag in self._lags:
            for task in (lag.first, lag.second) if lag.calendar is not None else ():
                assert lag.calendar is not None
                readings[task.index].add((self._start(task), lag.calendar, 0))
        return readings

    def __repr__(self) -> str:
        return f"<TimePlan: {len(self._tasks)} task{'s' * (len(self._tasks) != 1)}>"
