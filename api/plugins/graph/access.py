"""What one plug-in reads of the graphs, and the arcs that it adds.

To read a set is to see why each missing task is missing. That a task is still in it is no part of
a reason: it was true at the root too.
"""

from typing import Any

from cython import longlong as i64

from cadenza.handles.tasks import task_of
from cadenza.plugins.access import Access, Unwind
from cadenza.plugins.domain import Domain
from cadenza.plugins.graph.order import Graph
from cadenza.plugins.states import ATTACHING, CHOOSING, PROPAGATING


class GraphAccess(Access):
    def __init__(self, domain: Domain, name: str) -> None:
        Access.__init__(self, domain, name)
        self.watched_graphs: dict[Graph, Any] = {}  # with their resources' handles
        self.known_graphs: set[Graph] = set()
        self.closures: dict[Graph, list[int] | None] = {}  # a brancher's, within one call

    def begin(self, phase: i64) -> None:
        Access.begin(self, phase)
        if phase == CHOOSING:
            self.closures.clear()

    def know_graph(self, graph: Graph) -> None:
        if graph not in self.known_graphs:
            self.known_graphs.add(graph)
            for i in range(graph.variables.size):
                self.know(graph.variables.data[i])

    def graph_of(self, resource: Any) -> Graph:
        graph = self.domain.graph_of(resource)
        self.uses_tasks = True
        if self.phase == PROPAGATING:
            self.know_graph(graph)
            if self.store.level == 0 and not graph.closed and not self.domain.graphs.close(graph):
                self.failed = True
                raise Unwind
        return graph

    def closure_of(self, graph: Graph) -> Any:
        if graph not in self.closures:
            given = self.domain.graphs.arcs_to_close(graph)
            self.closures[graph] = None if given is None else graph.closure(given)
        return self.closures[graph]

    def neighbours(self, resource: Any, task: Any, later: bool) -> set[Any]:
        """CanBeAfter or CanBeBefore."""
        graph, reason = self.graph_of(resource), self.reason
        own, tasks = graph.place(task_of(task, "the task")), graph.task_handles(resource)
        found: set[Any] = set()
        self.store.work += len(tasks)
        closure = self.closure_of(graph) if self.phase == CHOOSING else None
        for other in range(len(tasks)):
            first, second = (own if later else other), (other if later else own)
            reason.size = 0
            if other == own or (closure is not None and closure[second] >> first & 1):
                continue
            if graph.cite_not_before(first, second, reason):
                self.see_all(reason)
            else:
                found.add(tasks[other])
        return found

    def add_arc(self, graph: Graph, a: i64, b: i64) -> None:
        """a « b, for the reason taken."""
        if self.phase == ATTACHING:
            self.domain.graphs.want(graph, f"{self.name} called ctx.set_before").append((a, b))
            return
        flags = graph.flags(b, a)
        if flags is None or not (graph.exclusive or self.domain.graphs.relaxed or not flags):
            self.domain.graphs.refuse_arc(graph, f"{self.name} called ctx.set_before")
            return
        for item in flags:
            flag: i64 = item
            self.push(flag ^ 1, flag & 1)
