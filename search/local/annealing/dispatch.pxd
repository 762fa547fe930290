cimport cython
from libc.math cimport log
from cadenza.kernel.containers cimport Floats, Table, Vector
from cadenza.search.local.annealing.budgets cimport Budgets
from cadenza.search.local.annealing.heaps cimport Heaps
from cadenza.search.local.annealing.urgency cimport Urgency
from cadenza.search.local.schedule.builder cimport Builder
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.schedule.schedule cimport Schedule
from cadenza.search.local.schedule.snapshot cimport Snapshot

cdef long long ABSENT, COST, INFINITY, IN_STATES, PLACED

@cython.final
cdef class Dispatcher:
    cdef Schedule schedule
    cdef Urgency urgency
    cdef Budgets budgets
    cdef Builder builder
    cdef Instance instance
    cdef readonly Snapshot result
    cdef Vector planned, owner, waiting, ready, next_in_column, wakes, starved
    cdef Floats merit, latest
    cdef Table queues
    cdef Heaps heaps
    cdef long long stations, room, lookahead, left, now
    cdef double slack, delay, seniority, resigned
    cdef bint overdue, reroutes, pooled, thrifty, forced
    cpdef int begin(self, object rule) except -1
    cdef int rate(self, double ratio, double rest, double lead, double speed, double deadline) except -1
    cdef inline double index(self, long long mode, long long time) noexcept
    cdef int order_rows(self) except -1
    cpdef bint advance(self, long long work) except -1
    cdef void break_deadlock(self) except *
    cdef int announce(self, long long task) except -1
    cdef long long station_of(self, long long mode) noexcept
    cdef void arrive(self, long long task) except *
    cdef int wake(self, long long station, long long time) except -1
    cdef int wake_starved(self) except -1
    cdef void serve(self, long long station) except *
    cdef long long add_to_batch(self, long long station, long long last) except? 0x7FFFFFFF
    cdef long long most_urgent(self, long long station) noexcept
    cdef double changeover_cost(self, long long mode) noexcept
    cdef inline long long free_for(self, long long task, long long mode, long long excepted) noexcept
    cdef bint may_take(self, long long task, long long mode) noexcept
    cdef long long quickest_mode(self, long long task, long long best) noexcept
    cdef int switch(self, long long task, long long mode) except -1
    cdef int place(self, long long task, long long mode, long long mate) except -1
    cdef bint is_better_left_out(self, long long task, long long mode) except -1
    cdef int finish(self, long long task, long long start) except -1
    cdef int release(self, long long task) except -1
