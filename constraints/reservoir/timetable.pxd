cimport cython
from cadenza.constraints.intervals cimport Intervals
from cadenza.constraints.reservoir.phases cimport Phases
from cadenza.constraints.reservoir.profile cimport LoadProfile
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store

cdef long long INFINITY, TRUE, BEGUN, RUNNING, ENDED, OVERLOAD, LIMITED

@cython.final
cdef class StockTimetable(Propagator):
    cdef Phases phases
    cdef Intervals tasks
    cdef LoadProfile profile
    cdef Vector opening
    cdef long long capacity, began
    cdef set times
    cdef long long lay_out(self, long long i) noexcept
    cdef long long last_clash(self, Store store, long long i, long long load, long long first, long long last) noexcept
    cdef bint push(self, Store store, long long i) except -1
    cdef bint limit_factor(self, Store store, long long i) except -1
    cdef long long unit_load(self, long long i, long long phase) noexcept
    cdef bint limit_in(self, Store store, long long i, long long phase, long long first, long long last) except -1
    cdef int cite_phase(self, long long i, long long phase, long long time) except -1
    cdef bint is_resizable(self, Vector in_scope, long long i) noexcept
    cdef bint may_change(self, Vector in_scope, long long i) noexcept
    cdef long long note(self, Store store, long long rule, long long i, long long time) except? 0x7FFFFFFF
    cdef int cite_others(self, long long i, long long first, long long last, long long excess) except -1
