from cadenza.kernel.containers cimport Vector
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store

cdef long long INFINITY, SMALL_STEPS

cdef class FunctionBound(Propagator):
    cdef readonly long long argument
    cdef long long result, present, sides, slope, steps, level, moment
    cdef Vector variables, box, widest
    cdef long long least(self, Store store, long long enough) noexcept
    cdef void widen(self, Store store, long long side, long long furthest, long long limit) noexcept
    cdef int read_box(self, Store store) except -1
    cdef bint find_line(self, Store store) noexcept
    cdef bint is_point(self) noexcept
    cdef bint is_worthwhile(self, Store store, long long var, long long bound) noexcept
    cdef bint trim(self, Store store, long long side) except -1
