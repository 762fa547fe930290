cimport cython
from cadenza.constraints.intervals cimport Intervals
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.store cimport Store

cdef long long TRUE

@cython.final
cdef class Phases:
    cdef Store store
    cdef Intervals tasks
    cdef Vector factor, unit_before, unit_during, unit_after, before, during, after, lowest, spread
    cdef long long task, est, ect, lst, lct
    cdef bint present, absent
    cdef void read(self, long long i) noexcept
    cdef void read_then(self, long long i) noexcept
    cdef void scale(self, long long low, long long high) noexcept
    cdef int cite_factor(self) except -1
    cdef long long least_load(self, long long time) noexcept
    cdef int cite_least_load(self, long long first, long long last) except -1
    cdef object intervals, loads
    cdef bint mirrored
