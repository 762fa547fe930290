"""What is known at the root about the order of tasks on unary resources (Barták and Čepek)."""

from __future__ import annotations

from cadenza.kernel.literals import FALSE, literal_of
from cadenza.model.resources import ResourceData
from cadenza.model.tasks import TaskData
from cadenza.translate.resources.sharing import is_held, works_in_pause
from cadenza.translate.sequences.distances import Distances
from cadenza.translate.translation import Translation


class Precedences(Distances):
    """Activities are known by their place in `Orders.activities`."""

    def __init__(self, t: Translation) -> None:
        super().__init__(t)
        self.t = t
        orders = t.problem.orders
        pairs = zip(orders.firsts.to_list(), orders.seconds.to_list(), strict=True)
        self.flags = dict(zip(pairs, orders.flags.to_list(), strict=True))
        self.literals = {key: t.flag(literal) for key, literal in t.data.orders.items()}
        self.on_resource: dict[ResourceData, dict[TaskData, list[int]]] = {}

    def keep_closed(self) -> None:
        """Give a graph to each resource that has order literals, and no graph from its rules."""
        from cadenza.constraints.unary.precedence_graph import PrecedenceGraph
        from cadenza.constraints.unary.windows import mirrored_windows

        for resource, users in self.t.users.items():
            members = [activity for activity, _ in users]
            if resource.capacity == 1 and resource not in self.t.graphs and self.ordered(members):
                order = [[self.flags.get((a, b), FALSE) for b in members] for a in members]
                activities = [self.activities[member] for member in members]
                PrecedenceGraph(self.t.engine, mirrored_windows(self.t.store, activities, order))

    def ordered(self, members: list[int]) -> bool:
        starts = {member: self.activities[member].start for member in members}
        return all((a, b) in self.flags or starts[a] == starts[b] for a in starts for b in starts)

    def propagate(self) -> bool:
        """Reach the fixpoint, in which the model's precedences are arcs of the graphs."""
        engine, store = self.t.engine, self.t.store
        while engine.propagate():
            self.reached.clear()  # more tasks may be present by now
            arcs = [
                literal_of(flag ^ 1)
                for (first, second), flag in self.flags.items()
                if self.is_possible(flag) and self.starts_too_late(first, second)
            ]
            if all(store.min(var) >= value for var, value in arcs):
                return True
            for arc in arcs:
                engine.assume(*arc)
        return False

    def is_possible(self, flag: int) -> bool:
        return self.t.store.max(flag) >= literal_of(flag)[1]

    def users(self, resource: ResourceData) -> dict[TaskData, list[int]]:
        """The tasks that may occupy the resource, each with the activities that would."""
        if resource not in self.on_resource:
            users = self.on_resource[resource] = {}
            for activity, _ in self.t.users.get(resource, ()):
                if self.is_possible(self.activities[activity].presence):
                    task = self.t.data.tasks[self.t.problem.owners[activity]]
                    users.setdefault(task, []).append(activity)
        return self.on_resource[resource]

    def allows(self, resource: ResourceData, first: TaskData, second: TaskData) -> bool:
        """Whether both tasks may be on the resource with `first` ending before `second` starts."""
        store, users = self.t.store, self.users(resource)
        (end, offset), (start, _) = self.t.view(first.end), self.t.view(second.start)
        literal = self.literals.get((resource, first, second))
        if store.min(end) + offset > store.max(start):
            return False
        return (literal is None or self.is_possible(literal)) and any(
            self.is_possible(self.flags[a, b])
            if (a, b) in self.flags
            else not self.starts_too_late(a, b)
            for a in users[first]
            for b in users[second]
        )

    def may_nest(self, resource: ResourceData, first: TaskData, second: TaskData) -> bool:
        """Whether `second` may start before `first` ends, one working in a pause of the other."""
        t, users = self.t, self.users(resource)
        if is_held(t, resource) or not any(
            works_in_pause(t, a, b) or works_in_pause(t, b, a)
            for a in users[first]
            for b in users[second]
        ):
            return False
        (end, offset), (start, _) = t.view(first.end), t.view(second.start)
        literal = self.literals.get((resource, first, second))
        if literal is not None and not self.is_possible(literal ^ 1):
            return False
        gap = t.store.min(start) - t.store.max(end)
        return max(gap, self.distances(end).get(start, gap)) < offset

    def requires(self, resource: ResourceData, first: TaskData, second: TaskData) -> bool:
        users = self.users(resource)
        flags = (self.flags.get((a, b), FALSE) for a in users[first] for b in users[second])
        return any(not self.is_possible(flag ^ 1) for flag in flags)
