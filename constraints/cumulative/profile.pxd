cimport cython
from cadenza.kernel.containers cimport Vector

cdef long long INFINITY

@cython.final
cdef class Profile:
    cdef Vector time, step, corners, height
    cdef long long peak
    cdef long long segment_at(self, long long time) noexcept
    cdef int add_corner(self, long long time, long long step, long long count) except -1
    cdef int sum_up(self) except -1
