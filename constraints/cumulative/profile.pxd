cimport cython
from cadenza.kernel.containers cimport Vector

cdef long long INFINITY

@cython.final
cdef class Profile:
    cdef Vector time, step, corners, height
    cdef long long peak
    cdef long long segment_at(self, long long time) noexcept
    cdef int add_corner(self, long long time, long long step, long long count) except -1
    cdef int move_corner(self, long long old, long long new, long long step) except -1
    cdef int insert(self, long long place, long long time) except -1
    cdef void adjust(self, long long place, long long step, long long count) noexcept
    cdef int sum_up(self) except -1

    cdef inline long long begin(self, long long segment) noexcept:
        return self.time.data[segment]
    cdef inline long long end(self, long long segment) noexcept:
        return self.time.data[segment + 1]
    cdef inline long long load(self, long long segment) noexcept:
        return self.height.data[segment]
