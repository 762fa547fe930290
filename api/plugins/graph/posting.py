"""The graphs that plug-ins use, and the flags and rules that the engine gets for them."""

from __future__ import annotations

from functools import cached_property
from itertools import permutations, product
from typing import TYPE_CHECKING

from cadenza.errors import ModelError
from cadenza.kernel.literals import FALSE, literal_of
from cadenza.model.definitions import Before
from cadenza.model.snapshot import original_of
from cadenza.plugins.graph.order import Graph
from cadenza.translate.resources.amounts import varies
from cadenza.translate.resources.posting import ORDERED_TASKS
from cadenza.translate.resources.sharing import is_unary
from cadenza.translate.sequences.before import activities_on, make_before
from cadenza.translate.sequences.distances import Distances

if TYPE_CHECKING:
    from cadenza.model.resources import ResourceData
    from cadenza.translate.translation import Translation


class Graphs:
    """Plug-ins attach before the resources are posted, so what they ask for waits for `post`."""

    def __init__(self, t: Translation) -> None:
        self.t = t
        self.made: dict[ResourceData, Graph] = {}
        # Those that must have flags, with the arcs that were set in `attach`.
        self.wanted: dict[Graph, list[tuple[int, int]]] = {}
        self.precedences: dict[Graph, list[int] | None] = {}
        self.relaxed = bool(t.waived)  # then an arc may be dropped, as other rules have been

    @cached_property
    def distances(self) -> Distances:
        return Distances(self.t)

    def of(self, resource: ResourceData) -> Graph:
        graph = self.made.get(resource)
        if graph is None:
            t = self.t
            original_of(t.data).own(resource)
            if resource.capacity > 1:
                raise ModelError(f"{resource!r} is not unary, so its tasks have no order")
            if varies(resource):
                raise ModelError(
                    f"{resource!r} has a variable capacity or amount, so its tasks have no order"
                )
            graph = self.made[resource] = Graph(t, resource, is_unary(t, resource))
        return graph

    def require_flags(self, graph: Graph, call: str) -> None:
        """Raise if the engine cannot hold the graph's arcs."""
        resource, size = graph.resource, len(graph.members)
        if not graph.exclusive and resource in self.t.users and not self.relaxed:
            raise ModelError(
                f"{call}: a task on {resource.name!r} may work while another is paused, so they "
                "have no order; give the resource held_in_breaks=True"
            )
        if size > ORDERED_TASKS:
            raise ModelError(
                f"{call}: arcs are kept for up to {ORDERED_TASKS} tasks and modes on a resource, "
                f"and {resource.name!r} has {size}; narrow their times instead"
            )

    def want(self, graph: Graph, call: str) -> list[tuple[int, int]]:
        """In `attach`. Returns the graph's first arcs, to add to."""
        self.require_flags(graph, call)
        return self.wanted.setdefault(graph, [])

    def refuse_arc(self, graph: Graph, call: str) -> None:
        """For an arc that has no flags."""
        if not self.relaxed:
            self.require_flags(graph, call)
            raise ModelError(
                f"{call}: in a model of this size {graph.resource.name!r} keeps arcs only if they "
                "are asked for; call ctx.watch_order for it in attach"
            )

    def arcs_to_close(self, graph: Graph) -> list[int] | None:
        """For a brancher, which must not change the engine: the precedences as `Graph.closure`
        takes them. None if the engine keeps the closure, or if it would cost too much."""
        if graph.resource in self.t.graphs and graph.closed:
            return None
        if graph not in self.precedences:
            self.precedences[graph] = None
            if graph.exclusive and len(graph.members) <= ORDERED_TASKS:
                own = [activities_on(self.t, task, graph.resource) for task in graph.tasks]
                self.precedences[graph] = [
                    sum(1 << b for b, theirs in enumerate(own) if self.precedes(ours, theirs))
                    for ours in own
                ]
        return self.precedences[graph]

    def precedes(self, ours: list[int], theirs: list[int]) -> bool:
        late = self.distances.starts_too_late
        return ours is not theirs and all(late(b, a) for a, b in product(ours, theirs))

    def post(self) -> None:
        t = self.t
        for graph, arcs in self.wanted.items():
            if graph.exclusive:
                t.problem.orders.matrix(graph.members)
            else:
                graph.known = self.overlappable_flags(graph)
            self.close(graph)
            for a, b in arcs:
                for flag in graph.flags(b, a) or ():
                    t.clause([flag ^ 1])

    def overlappable_flags(self, graph: Graph) -> dict[int, int]:
        """For a resource whose rules are waived: these say what comes first, and force nothing."""
        t, resource, known = self.t, graph.resource, {}
        for first, second in permutations(graph.tasks, 2):
            ours, theirs = (activities_on(t, task, resource) for task in (first, second))
            if ours and theirs:
                flag, _ = make_before(t, Before(resource, first, second))
                known.update({a << 32 | b: flag for a, b in product(ours, theirs)})
        return known

    def close(self, graph: Graph) -> bool:
        """At the root, if it has flags: add the model's precedences, and keep the graph closed.

        False is a conflict.
        """
        from cadenza.constraints.unary.precedence_graph import PrecedenceGraph
        from cadenza.constraints.unary.windows import mirrored_windows

        t, members, known = self.t, graph.members, graph.known
        graph.closed = True
        if not graph.exclusive or not 1 < len(members) <= ORDERED_TASKS:
            return True
        owners = t.problem.owners
        pairs = [(a, b) for a, b in permutations(members, 2) if owners[a] != owners[b]]
        if any(a << 32 | b not in known for a, b in pairs):
            return True
        if graph.resource not in t.graphs:
            order = [[known.get(a << 32 | b, FALSE) for b in members] for a in members]
            activities = [t.problem.orders.activities[member] for member in members]
            windows = mirrored_windows(t.store, activities, order)
            t.graphs[graph.resource] = PrecedenceGraph(t.engine, windows)
        return all(
            t.engine.assume(*literal_of(known[a << 32 | b] ^ 1))
            for a, b in pairs
            if self.distances.starts_too_late(a, b)
        )
