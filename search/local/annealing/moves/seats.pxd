cimport cython
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.schedule.schedule cimport Schedule
from cadenza.search.local.schedule.sequence cimport Sequence

cdef long long NEAR

@cython.final
cdef class Seats:
    cdef Schedule schedule
    cdef Instance instance
    cdef Sequence sequence
    cdef long long newest
    cdef long long new_batch(self) noexcept
    cdef long long batch_before_move(self, long long task) noexcept
    cdef long long edge(self, long long use, bint forward) noexcept
    cdef long long next_batch(self, long long use, bint forward) noexcept
    cdef long long room_in(self, long long use) noexcept
    cdef bint suits(self, long long mode, long long use) noexcept
    @cython.locals(elsewhere=bint)
    cdef long long vacancy(self, long long task, long long mode, long long place, bint forward) noexcept
