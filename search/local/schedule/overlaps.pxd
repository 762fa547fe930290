cimport cython
from cadenza.constraints.temporal.working_time cimport WorkingTime
from cadenza.kernel.containers cimport Vector
from cadenza.search.local.schedule.builder cimport Builder
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.schedule.move cimport Move
from cadenza.search.local.schedule.sequence cimport Sequence

cdef long long FREELY, IN_BATCHES, IN_STATES

@cython.final
cdef class Overlaps:
    cdef Builder builder
    cdef Instance instance
    cdef Sequence sequence
    cdef bint exist, has_batches
    cdef Vector rhythm, affected, opener, found_in
    cdef long long lap, steps
    cdef long long place(self, long long task, long long mode) noexcept
    @cython.locals(timed=bint)
    cdef long long ready(self, long long task, long long mode, long long place) noexcept
    cdef inline bint belong_together(self, long long before, long long after) noexcept
    cdef bint may_join(self, long long last, long long mode, long long ready) noexcept
    cdef long long room_in(self, long long last) noexcept
    cdef long long open_batch(self, long long use, long long mode, long long start) noexcept
    @cython.locals(later=bint)
    cdef bint waits_for_later(self, long long task, long long place) noexcept
    @cython.locals(joined=bint)
    cdef int list_affected(self, long long task, long long mode, long long start, bint changed) except -1
    cdef long long first_in_batch(self, long long task) noexcept
    cdef long long next_opener(self, long long use) noexcept
    cdef int list_neighbours(self, Move move) except -1
    cdef int list_openers(self, Move move) except -1
