cimport cython
from cadenza.search.local.annealing.moves.mover cimport Mover

@cython.final
cdef class TimeMoves(Mover):
    cdef bint hold(self, long long task) except -1
    cdef long long nudge(self, long long octaves) noexcept
    cdef bint settle(self, long long task) except -1
    cdef bint trade_times(self, long long task) except -1
    cdef int put_freely(self, long long task, long long aim) except -1
    cdef long long last_start(self, long long task, long long mode) noexcept
    cdef long long last_free(self, long long task) noexcept
    cdef long long snapped(self, long long task, long long mode, long long start) noexcept
