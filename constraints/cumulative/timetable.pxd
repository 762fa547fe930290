cimport cython
from cadenza.constraints.cumulative.profile cimport Profile
from cadenza.constraints.cumulative.users cimport Users
from cadenza.constraints.temporal.working_time cimport WorkingTime
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store, negated

cdef long long INFINITY, LONG_JUMP

@cython.final
cdef class Timetable(Propagator):
    cdef set times
    cdef Users users
    cdef Profile profile
    cdef bint filters, simple, reshaped
    cdef Vector ests, ects, lsts, lcts, part_starts, part_ends, early_in, late_in, present
    cdef long long runs, run_cell, trail_cell, raised_from, raised_to
    cdef inline long long est(self, long long i) noexcept
    cdef inline long long ect(self, long long i) noexcept
    cdef inline long long lst(self, long long i) noexcept
    cdef inline long long lct(self, long long i) noexcept
    cdef void read_trail(self, Store store, long long since) noexcept
    cdef inline void note_rise(self, long long start, long long end) noexcept
    cdef bint filter(self, Store store) except -1
    cdef bint changed_otherwise(self, Store store, long long i) noexcept
    cdef int refresh(self, Store store, long long i) except -1
    cdef int reshape(self, long long i, long long start, long long end, long long demand) except -1
    cdef int stack(self, long long i, long long count) except -1
    cdef bint check(self, Store store) except -1
    cdef bint limit_amount(self, Store store, long long i) except -1
    cdef inline bint blocks(self, long long i, long long segment) noexcept
    cdef bint push_start(self, Store store, long long i) except -1
    cdef bint push_end(self, Store store, long long i) except -1
    cdef long long note(self, Store store, long long i, long long first, long long last) except? 0x7FFFFFFF
    cdef long long nearest_block(self, Store store, long long i, long long var, long long value, long long point) except? 0x7FFFFFFF
