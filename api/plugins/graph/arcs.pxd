cimport cython
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store
from cadenza.plugins.graph.order cimport Graph

cdef long long ARITHMETIC

@cython.final
cdef class NewArcs(Propagator):
    cdef Engine engine
    cdef Graph graph
    cdef object resource
    cdef Vector queue, reason
    cdef long long count, reader, head_cell, size_cell, queued_cells
    cdef bint wake_reader(self, Store store) except -1
    cdef tuple take(self, Store store)
