cimport cython
from cadenza.search.local.annealing.moves.mover cimport Mover

cdef long long ADVANCE, ADVANCE_JOB, DEFER, DEFER_JOB, FARTHEST, LONGEST_BLOCK, OVERTAKE, SWAP, SWAP_JOBS

@cython.final
cdef class OrderMoves(Mover):
    cdef bint reorder(self, long long kind, long long use) except -1
    cdef bint swap(self, long long task, long long earlier, bint whole_jobs) except -1
    cdef bint move_row(self, long long kind, long long task) except -1
    cdef bint trade(self, long long task) except -1
    cdef long long supply_of(self, long long mode) noexcept
    cdef bint slide(self, long long task) except -1
    cdef bint shift_job(self, long long task, long long offset) except -1
    cdef int shift_by(self, long long task, long long offset) except -1
