from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store
from cadenza.plugins.context cimport Caller
from cadenza.plugins.domain cimport Domain
from cadenza.plugins.graph.arcs cimport NewArcs
from cadenza.plugins.graph.order cimport Graph
from cadenza.plugins.watches cimport TaskWatch, VariableWatch, Watch

cdef long long ATTACHING, PROPAGATING

cdef class Host(Caller):
    cdef object plugin, whole, incremental, on_order
    cdef list watched, new_arcs
    cdef long long cursor_cell, checked_cell
    cdef bint run(self, object method, object argument) except -1
    cdef bint is_behind(self, long long size) except -1
    cdef bint tell_arc(self, NewArcs arcs) except -1
    cdef bint is_settled(self) except -1

cdef class Closer(Propagator):
    cdef Host host
