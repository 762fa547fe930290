cimport cython
from cadenza.constraints.temporal.arcs cimport Arcs
from cadenza.constraints.temporal.working_time cimport WorkingTime
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store, negated

cdef long long LAG, START, ENOUGH, NO_MORE, UNBROKEN, PAUSED

@cython.final
cdef class WorkingDuration(Propagator):
    cdef long long start, end, duration, paused, guard, startup
    cdef WorkingTime calendar
    cdef Arcs arcs
    cdef long long weight_var(self, long long arc) noexcept
    cdef void weigh(self, long long arc, long long bound) noexcept
    cdef long long lost(self, long long bound, long long side) noexcept
    cdef int cite_lost(self, Store store, long long var) except -1
