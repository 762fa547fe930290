from cadenza.constraints.intervals cimport Intervals
from cadenza.constraints.sequence.changeovers cimport Changeovers
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.sorting cimport Order
from cadenza.kernel.store cimport Store

cdef long long INFINITY

cdef class Neighbours(Propagator):
    cdef Intervals tasks
    cdef Changeovers direct, least
    cdef bint mirrored
    cdef Vector kind, lst, ect, last, last_but_one, loose, next_end
    cdef Order by_lst
    cdef long long present
    cdef long long start_after(self, Changeovers table, long long a, long long end, long long b) noexcept
    cdef long long end_for(self, Changeovers table, long long a, long long start, long long b) noexcept
    cdef int survey(self) except -1
    cdef long long begun_before(self, long long time) noexcept
    cdef bint push(self, Store store, long long b) except -1
    cdef long long start_behind(self, Store store, long long a, long long b) noexcept
    cdef long long end_of_next(self, long long a) noexcept
    cdef long long end_as_next(self, long long a, long long c) noexcept
    cdef int cite_not_before(self, Store store, long long a, long long b) except -1
    cdef int cite_behind(self, Store store, long long a, long long b, long long start) except -1
    cdef long long cite_no_detour(self, Store store, long long a, long long b, long long start) except? 0x7FFFFFFF
