cimport cython
from cadenza.constraints.temporal.working_time cimport WorkingTime
from cadenza.kernel.containers cimport Table, Vector
from cadenza.search.local.schedule.instance cimport Instance

@cython.final
cdef class Links:
    cdef Instance instance
    cdef readonly long long loose_count
    cdef list clocks
    cdef Vector source, target, lag, source_mode, target_mode, order, rank, earliest
    cdef readonly Vector job
    cdef Table inward, outward, loose, plain, special, dependants, members
    cdef int enlist(self, long long task, long long job) except -1
    cdef long long distance(self, long long link) noexcept
    cdef bint may_be_forward(self, long long link) noexcept
    cdef int append(self, long long task) except -1
    cdef bint is_forward(self, long long link) noexcept
    cdef int file(self, long long link) except -1
    cdef bint binds(self, long long link, Vector modes) noexcept
    cdef long long bound(self, long long link, long long time) noexcept
