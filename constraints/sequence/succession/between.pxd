cimport cython
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store

cdef long long TRUE

@cython.final
cdef class NothingBetween(Propagator):
    cdef Vector arcs, order
    cdef long long count
    cdef inline bint exclude(self, Store store, long long a, long long c, long long b) except -1
