cimport cython
from libc.math cimport exp, log
from cadenza.kernel.containers cimport Floats, Table, Vector
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.schedule.costs.ledger cimport Ledger
from cadenza.search.local.schedule.profile cimport Profile

cdef long long ABSENT, GRADES, REACH
cdef double SHARPEST

@cython.final
cdef class Loads:
    cdef Instance instance
    cdef Ledger ledger
    cdef Profile profile
    cdef readonly long long count
    cdef double softness, hope
    cdef Vector gauge, is_height, placed, trail, value, width, kept_value, kept_width, base
    cdef Floats usual, mass, kept_mass, scale, powers
    cdef Table demands
    cpdef int soften(self, double softness) except -1
    cdef inline double power(self, long long row, long long level) noexcept
    cdef void survey(self, long long row) noexcept
    cdef inline void count_in(self, long long row, long long level, long long length) noexcept
    cdef int raise_by(self, long long row, long long start, long long end, long long amount) except -1
    cdef int take(self, long long task, long long sign) except -1
    cdef int put(self, long long task, long long mode, long long start, long long end) except -1
    cdef int enter(self) except -1
    cdef int keep(self) except -1
    cdef int put_back(self) except -1
    cdef int clear(self) except -1
    cdef long long edge_before(self, long long mode, long long time) noexcept
