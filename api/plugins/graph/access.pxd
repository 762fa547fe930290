from cadenza.plugins.access cimport Access
from cadenza.plugins.domain cimport Domain
from cadenza.plugins.graph.order cimport Graph

cdef long long ATTACHING, CHOOSING, PROPAGATING

cdef class GraphAccess(Access):
    cdef dict watched_graphs, closures
    cdef set known_graphs
    cdef int begin(self, long long phase) except -1
    cdef int know_graph(self, Graph graph) except -1
    cdef Graph graph_of(self, object resource)
    cdef object closure_of(self, Graph graph)
    cdef set neighbours(self, object resource, object task, bint later)
    cdef void add_arc(self, Graph graph, long long a, long long b) except *
