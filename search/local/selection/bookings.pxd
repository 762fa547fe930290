cimport cython
from cadenza.constraints.temporal.working_time cimport WorkingTime
from cadenza.kernel.containers cimport Table, Vector
from cadenza.search.local.schedule.builder cimport Builder
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.schedule.links cimport Links
from cadenza.search.local.schedule.sequence cimport Sequence
from cadenza.search.local.schedule.supplies cimport Supplies

cdef long long ABSENT, BOOKED, CANCELLED, LOOSENED, MOVED, PATIENCE

@cython.final
cdef class Bookings:
    cdef Builder builder
    cdef Instance instance
    cdef Links links
    cdef Sequence sequence
    cdef Supplies supplies
    cdef Vector due, latest, unsettled, is_unsettled, stale, is_stale, trail
    cdef long long visits
    cdef inline bint holds(self, long long task) noexcept
    cdef long long use_before(self, long long machine, long long time) noexcept
    cdef int book(self, long long task, long long mode, long long start, long long turn) except -1
    cdef int cancel(self, long long task) except -1
    cdef int enter(self, long long task, long long mode, long long start, long long end, long long turn) except -1
    cdef int remove(self, long long task) except -1
    cdef int record(self, long long change, long long task, long long first, long long second, long long mode) except -1
    cdef int record_leeway(self, long long task) except -1
    cdef int undo(self, long long mark) except -1
    cdef inline int disturb(self, long long task) except -1
    cdef int disturb_followers(self, long long task) except -1
    cdef long long next_unsettled(self) noexcept
    cdef bint settle(self) except -1
    cdef long long free_from(self, long long task, long long mode) noexcept
    cdef inline int doubt(self, long long task) except -1
    cdef int doubt_leaders(self, long long task) except -1
    cdef int review_around(self, Table members, long long job) except -1
    cdef int review_latest(self) except -1
    cdef long long last_start(self, long long task) noexcept
    cdef long long start_to_end_by(self, long long mode, long long end) noexcept
