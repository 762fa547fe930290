from cadenza.kernel.containers cimport Vector
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store

cdef long long INFINITY

cdef class FunctionBound(Propagator):
    cdef long long result, present, sides
    cdef Vector variables, box, widest
    cdef long long least(self, Store store, long long enough) noexcept
    cdef void widen(self, Store store, long long side, long long furthest, long long limit) noexcept
    cdef bint trim(self, Store store, long long side) except -1
