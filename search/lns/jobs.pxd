cimport cython
from cadenza.constraints.sequence.changeovers cimport Changeovers
from cadenza.constraints.temporal.network cimport TemporalNetwork
from cadenza.constraints.temporal.working_time cimport WorkingTime
from cadenza.kernel.containers cimport Table, Vector
from cadenza.kernel.sorting cimport Order
from cadenza.kernel.store cimport Store
from cadenza.search.randomness cimport Random

cdef long long INFINITY, TRUE

@cython.final
cdef class Jobs:
    cdef Store store
    cdef TemporalNetwork network
    cdef readonly long long count, usual_duration
    cdef bint are_tasks
    cdef Vector start, end, presence, capacity, exclusive, grouping, values, time
    cdef Vector resource, demand, amount, kind, activity, flag, duration, use_start, use_end
    cdef Table modes, links, choices, amounts, durations, uses, limits
    cdef dict sized_by
    cdef list changeovers, calendars, clocks
    cdef Order by_time
    cdef inline bint holds(self, long long flag) noexcept
    cpdef int sort(self, Random random) except -1
    cdef long long earliest_end(self, long long use, Vector low) noexcept
    cdef long long latest_end(self, long long use, Vector low) noexcept
    cdef long long end_from(self, long long use, long long start) noexcept
    cdef long long ready_after(self, long long first, long long second, Vector low) noexcept
    cdef long long longest_gap(self, long long use) noexcept
    cdef bint can_precede(self, long long first, long long second) noexcept
    cdef void lend_order(self, long long first, long long second, long long guard) except *
    cdef long long demand_of(self, long long use) noexcept
    cdef long long end_var(self, long long use) noexcept
    cdef long long end_offset(self, long long use) noexcept
    cdef int lend_no_later(self, long long first, long long second) except -1
    cdef int lend_duration(self, long long job) except -1
    cdef int lend_first(self, long long use, long long guard) except -1
    cdef void set_flag(self, long long flag) noexcept

cpdef Table table_of(Store store, list rows)
