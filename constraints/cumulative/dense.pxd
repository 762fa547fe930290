cimport cython
from cadenza.constraints.cumulative.blockers cimport Blockers
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store

cdef long long LATEST

@cython.final
cdef class DenseTimetable(Propagator):
    cdef Vector starts, durations, needs, free, before, ests, lsts, exposed
    cdef set times
    cdef Vector changes, first_task
    cdef Blockers blockers
    cdef long long count, guards, raised, changes_cell, head_cell
    cdef bint read_all(self, Store store) except -1
    cdef bint read_trail(self, Store store) except -1
    cdef inline bint update(self, Store store, long long i) except -1
    cdef inline void take_back(self, long long i, long long old_est, long long old_lst) noexcept
    cdef inline void set_bounds(self, long long i, long long est, long long lst) noexcept
    cdef inline long long take(self, long long i, long long start, long long end, long long sign) noexcept
    cdef bint filter(self, Store store, long long first_change) except -1
    cdef inline bint blocks(self, long long i, long long time) noexcept
    cdef inline bint push_start(self, Store store, long long i) except -1
    cdef inline bint push_end(self, Store store, long long i) except -1
    cdef inline long long note(self, long long pushed, long long time) noexcept
    cdef inline bint is_short(self, long long i, long long time) noexcept
