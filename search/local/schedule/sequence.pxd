cimport cython
from cadenza.kernel.containers cimport Vector
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.schedule.move cimport Move
from cadenza.search.local.schedule.costs.tours cimport Tours

@cython.final
cdef class Sequence:
    cdef Instance instance
    cdef Vector order, position, mode, key, previous, following, prior_end, setup, next_task, finger, replaced, deserted
    cdef Vector batch
    cdef Tours tours
    cdef long long first
    cdef void empty_machines(self) noexcept
    cdef long long use_before(self, long long machine, long long place) noexcept
    cdef inline void join(self, long long before, long long after) noexcept
    cdef int link(self, long long task, long long mode) except -1
    cdef int unlink(self, long long mode) except -1
    cdef long long place_of(self, long long time) noexcept
    cdef int measure(self, Move move) except -1
    cdef int rearrange(self, Move move) except -1
    cdef bint is_reordered(self, Move move) noexcept
    cdef int put_back(self, Move move) except -1
    cdef long long sort(self, long long first, long long stop) noexcept
    cdef bint rows_agree(self, long long task) noexcept
    cdef long long column_use(self, long long task) noexcept
    cdef long long row_before(self, long long task) noexcept
