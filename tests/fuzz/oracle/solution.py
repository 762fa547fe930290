"""The meaning of a reference model, period by period."""

from collections import Counter
from functools import cached_property
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

from fuzz.oracle.algebra import COMPARE


class Run(NamedTuple):
    """A present task in its place."""

    mode: int
    start: int
    end: int
    worked: list  # periods
    amounts: dict  # the positive ones, by resource
    needs: list  # ((resource, period), amount, capacity)


class Solution(dict):
    """The value of each node, worked out when it is first asked for. An absent task has no run."""

    def __init__(self, model, declared, runs):
        super().__init__(declared)
        self.model, self.runs = model, dict(zip(model.tasks, runs, strict=True))
        self.declared = [*declared.values()]
        for task, run in self.runs.items():
            self.record(task, *(run[:3] if run else (None, None, None)))
        for span in model.spans:
            there = [task for task in span.members if self[task.nodes[2]]]
            start = min((self[task.nodes[0]] for task in there), default=None)
            end = max((self[task.nodes[1]] for task in there), default=None)
            self.record(span, 0 if there else None, start, end)

    def record(self, task, mode, start, end):
        first, last, present, *chosen = task.nodes
        self[first], self[last], self[present] = start, end, int(mode is not None)
        for own, flag in enumerate(chosen):
            self[flag] = int(own == mode)

    @property
    def placements(self):
        return [run and run[:3] for run in self.runs.values()]

    def __missing__(self, node):
        value = self[node] = self.derive(node)
        return value

    def derive(self, node):
        match node.kind, node.arguments:
            case "holds", (test,):
                total = test.form.value(self)
                return int(total is not None and COMPARE[test.op](total, 0))
            case "max", items:
                totals = [item.value(self) for item in items]
                return max((total for total in totals if total is not None), default=0)
            case "makespan", _:
                return max((run.end for run in self.runs.values() if run), default=0)
            case "element", (index, *items):
                place = index.value_or_zero(self)
                return items[place].value_or_zero(self) if 0 <= place < len(items) else None
            case "product", (left, right):
                return (left.value(self) or 0) * (right.value(self) or 0)
            case "before", arguments:
                return int(self.is_before(*arguments))
            case "neighbours", (resource, a, b):
                return int((a, b) in pairwise([None, *self.sequence(resource), None]))
            case "tour", (resource, cost):
                return sum(cost(*pair) for pair in pairwise([None, *self.sequence(resource)]))
            case "load", key:
                return self.loads[key]
            case "peak", (resource,):
                return max((n for (own, _), n in self.loads.items() if own is resource), default=0)
            case "tariff", (task, price):
                if not task.present.value(self):
                    return 0
                periods = range(*self.times(task)) if task.members else self.runs[task].worked
                return sum(map(price, periods))
            case "worked", (time, calendar):
                return calendar.worked(time.value_or_zero(self))
        raise AssertionError(node.kind)

    def times(self, task):
        return self[task.nodes[0]], self[task.nodes[1]]

    def occupies(self, task, resource):
        run = self.runs[task]
        return run is not None and run.end > run.start and resource in run.amounts

    def is_before(self, resource, a, b):
        both = self.occupies(a, resource) and self.occupies(b, resource)
        return both and self.runs[a].end <= self.runs[b].start

    def sequence(self, resource):
        """The occupants by their starts. One task stands for a batch."""
        users = {
            run.start: task for task, run in self.runs.items() if self.occupies(task, resource)
        }
        return [users[start] for start in sorted(users)]

    @cached_property
    def loads(self):
        loads = Counter()
        for run in filter(None, self.runs.values()):
            for key, amount, _ in run.needs:
                loads[key] += amount
        return loads

    def is_sound(self):
        """Judges all but windows, calendars and capacities."""
        model = self.model
        for test, only_if in model.rules:
            total = test.form.value(self)
            broken = total is not None and not COMPARE[test.op](total, 0)
            if broken and all(flag.value(self) for flag in only_if):
                return False
        return (
            all(self.runs_in_batches(r) for r in model.resources if r.batch)
            and all(self.is_set_up(r) for r in model.resources if r.has_setups)
            and all(map(self.is_in_one_state, model.states))
            and all(map(self.stays_in_limits, model.reservoirs))
            and all(map(self.has_one_order, model.same_orders))
            and all(self[node] is not None for node in model.nodes if node.kind == "element")
        )

    def runs_in_batches(self, resource):
        users = {(*self.times(t), t.family) for t in self.runs if self.occupies(t, resource)}
        return all(a[1] <= b[0] or b[1] <= a[0] for a, b in combinations(users, 2))

    def is_set_up(self, resource):
        calendar = resource.changeover_calendar()
        for a, b in pairwise([None, *self.sequence(resource)]):
            end, start = self.runs[a].end if a else 0, self.runs[b].start
            counted = calendar.worked(start) - calendar.worked(end) if calendar else start - end
            if start - end < resource.setups.get((a, b), 0) or counted < resource.changeover(a, b):
                return False
        return True

    def is_in_one_state(self, state):
        times = {task: self.times(task) for task in state.values}
        times = {task: (start, end) for task, (start, end) in times.items() if start != end}
        for (a, (a_start, a_end)), (b, (b_start, _)) in permutations(times.items(), 2):
            needed = state.changeover(a, b)
            if needed is not None and a_start <= b_start < a_end + needed:
                is_latest = not any(a_end < end <= b_start for _, end in times.values())
                if is_latest:
                    return False
        return True

    def stays_in_limits(self, reservoir):
        changes = [(time.value(self), amount.value(self)) for time, amount in reservoir.changes]
        changes = [(0, reservoir.initial), *(change for change in changes if None not in change)]
        levels = [sum(amount for time, amount in changes if time <= now) for now, _ in changes]
        too_high = reservoir.maximum is not None and max(levels) > reservoir.maximum
        return min(levels) >= reservoir.minimum and not too_high

    def has_one_order(self, rows):
        def may_precede(first, second):
            gaps = [(b.start - a.end).value(self) for a, b in zip(first, second, strict=True)]
            return all(gap is None or gap >= 0 for gap in gaps)

        return any(
            all(may_precede(*pair) for pair in combinations(order, 2))
            for order in permutations(rows)
        )
