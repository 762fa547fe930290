cimport cython
from cadenza.kernel.containers cimport Vector

@cython.final
cdef class Move:
    cdef Vector tasks, target, tie, old_mode, old_hold, old_batch
    cdef void clear(self) noexcept
    cdef bint precedes(self, long long first, long long second, Vector position) noexcept
    cdef void sort(self, Vector position) noexcept
