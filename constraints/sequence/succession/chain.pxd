cimport cython
from cadenza.constraints.intervals cimport Intervals
from cadenza.constraints.sequence.succession.precedence cimport cite_order
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.sorting cimport Order

cdef long long INFINITY, ABSENT, OPEN, PRESENT, MEMBER

@cython.final
cdef class Chain:
    cdef Intervals tasks
    cdef Vector state, ect, lst, members, reach, entrants, inside
    cdef Order by_lst
    cdef long long intruders
    cdef int read_now(self) except -1
    cdef int link_up(self) except -1
    cdef long long first_gap(self, long long task) noexcept
    cdef long long last_gap(self, long long task) noexcept
    cdef int cite_all(self) except -1
