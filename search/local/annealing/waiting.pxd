cimport cython
from cadenza.constraints.temporal.working_time cimport WorkingTime
from cadenza.search.local.annealing.timing cimport Timing
from cadenza.search.local.annealing.urgency cimport Urgency
from cadenza.search.local.schedule.builder cimport Builder
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.schedule.costs.ledger cimport Ledger
from cadenza.search.local.schedule.schedule cimport Schedule
from cadenza.search.local.schedule.sequence cimport Sequence

cdef long long ABSENT, COST, INFINITY

@cython.final
cdef class Waiting:
    cdef Schedule schedule
    cdef Urgency urgency
    cdef Timing timing
    cdef Builder builder
    cdef Ledger ledger
    cdef Instance instance
    cdef Sequence sequence
    cpdef int improve(self) except -1
    cdef long long offset(self, long long point) noexcept
    cdef long long node(self, long long point) noexcept
    cdef void add_task(self, long long task) except *
    cdef int add_slopes(self, long long node, long long task) except -1
    cdef long long own_cost(self, long long task, long long start) noexcept
    cdef long long next_bend(self, long long task, long long start) noexcept
    cdef int add_arcs(self, long long task) except -1
    cdef int add_link(self, long long link) except -1
    cdef int tie(self, long long source, long long target, long long lag) except -1
    cdef int add_gap(self, long long first, long long second, long long curve) except -1
    cdef void add_peak(self, long long peak) except *
    cdef int keep_apart(self) except -1
