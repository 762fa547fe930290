cimport cython
from cadenza.constraints.intervals cimport Intervals
from cadenza.constraints.sequence.succession.precedence cimport cite_order
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.sorting cimport Order
from cadenza.kernel.store cimport Store

cdef long long INFINITY, EDGE, PARTED, DRAWN, PUSHED, JOINED

@cython.final
cdef class Links(Propagator):
    cdef Intervals tasks
    cdef bint mirrored
    cdef list intervals, links
    cdef Vector first, second, flag, intruder, lst
    cdef Order by_lst
    cdef long long present, loose_est, last_ect
    cdef int survey(self) except -1
    cdef long long last_before(self, long long b, long long skipped) noexcept
    cdef inline long long note(self, long long link, long long c, long long rule) noexcept
    cdef bint keep_ahead(self, Store store, long long link) except -1
    cdef bint keep_behind(self, Store store, long long link) except -1
    cdef bint detect(self, Store store, long long link) except -1
    cdef inline bint may_lie_between(self, long long a, long long c, long long b) noexcept
    cdef int cite_neighbours(self, long long a, long long b) except -1
