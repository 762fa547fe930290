cimport cython
from libc.math cimport log
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.sorting cimport Order
from cadenza.search.local.schedule.builder cimport Builder
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.schedule.schedule cimport Schedule
from cadenza.search.local.schedule.snapshot cimport Snapshot
from cadenza.search.local.selection.accounts cimport Accounts
from cadenza.search.local.selection.jobs cimport Jobs
from cadenza.search.local.selection.packer cimport Packer
from cadenza.search.local.selection.rivals cimport Rivals
from cadenza.search.local.selection.bookings cimport Bookings
from cadenza.search.randomness cimport Random

cdef long long BY_TIGHTNESS, BY_WORTH, BY_YIELD, INFINITY, MOST_EVICTED, MOST_OTHERS

@cython.final
cdef class Exchanges:
    cdef Builder builder
    cdef Instance instance
    cdef Random random
    cdef Bookings bookings
    cdef Accounts accounts
    cdef Packer packer
    cdef readonly Jobs jobs
    cdef Rivals rivals
    cdef Vector idle_choices, admitted, candidates, keys
    cdef Order order
    cdef Snapshot best
    cdef long long evicted
    cdef readonly long long least
    cdef public double temperature
    cpdef long long work(self) noexcept
    cpdef int run(self, long long work) except -1
    cdef bint step(self) except -1
    cdef int make_room(self, long long job) except -1
    @cython.locals(at=cython.longlong)
    cdef int list_others(self, long long target) except -1
    cdef int rank_candidates(self, long long first) except -1
    cpdef bint admit(self, long long job) except -1
    cdef int take_back(self) except -1
    cdef int note(self) except -1
    cpdef bint complete(self, Schedule schedule) except -1
