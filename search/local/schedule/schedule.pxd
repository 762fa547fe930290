cimport cython
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.sorting cimport Order
from cadenza.search.local.schedule.builder cimport Builder
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.schedule.costs.ledger cimport Ledger
from cadenza.search.local.schedule.links cimport Links
from cadenza.search.local.schedule.move cimport Move
from cadenza.search.local.schedule.costs.loads cimport Loads
from cadenza.search.local.schedule.overlaps cimport Overlaps
from cadenza.search.local.schedule.costs.prices cimport Prices
from cadenza.search.local.schedule.sequence cimport Sequence
from cadenza.search.local.schedule.snapshot cimport Snapshot
from cadenza.search.local.schedule.supplies cimport Supplies
from cadenza.search.local.schedule.sweep cimport Sweep
from cadenza.search.randomness cimport Random

cdef long long ABSENT, COST, OVERRUN, SHORTAGE
cdef double NO_LIMIT

@cython.final
cdef class Schedule:
    cdef readonly Builder builder
    cdef Instance instance
    cdef Links links
    cdef Sequence sequence
    cdef Supplies supplies
    cdef Ledger ledger
    cdef Prices prices
    cdef Move move
    cdef Overlaps overlaps
    cdef readonly Loads loads
    cdef Order sorter
    cdef readonly Sweep sweep
    cdef bint rearranged
    cdef long long steps, visits
    cpdef long long work(self) noexcept
    cpdef long long cost(self) noexcept
    cdef int clear(self) except -1
    cpdef int load(self, Snapshot snapshot) except -1
    cpdef int save(self, Snapshot snapshot) except -1
    cdef int shift(self, long long task, long long target, long long mode) except -1
    cdef bint evaluate(self, double limit) except -1
    cdef int mark_overlapping(self) except -1
    cdef int enter_loads(self) except -1
    cdef int accept(self) except -1
    cdef int reject(self) except -1
    cdef void end_trial(self) noexcept
