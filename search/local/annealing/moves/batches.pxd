cimport cython
from cadenza.search.local.annealing.moves.mover cimport Mover

cdef long long FARTHEST

@cython.final
cdef class BatchMoves(Mover):
    @cython.locals(after=bint)
    cdef bint move_batch(self, long long use, bint swaps) except -1
    cdef bint rebatch(self, long long use) except -1
    @cython.locals(after=bint, goes=bint)
    cdef bint split(self, long long use) except -1
    cdef bint merge(self, long long use) except -1
    cdef long long any_mode(self, long long use) noexcept
    cdef long long any_member(self, long long first) noexcept
    @cython.locals(forward=bint)
    cdef long long other_batch(self, long long use, long long mode, bint suiting) noexcept
    cdef bint put_batch(self, long long first, long long other, bint after) except -1
    cdef bint put_member(self, long long use, long long other, bint after) except -1
