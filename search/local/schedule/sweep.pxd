cimport cython
from cadenza.kernel.containers cimport Vector
from cadenza.search.local.schedule.builder cimport Builder
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.schedule.costs.ledger cimport Ledger
from cadenza.search.local.schedule.costs.near_misses cimport NearMisses
from cadenza.search.local.schedule.links cimport Links
from cadenza.search.local.schedule.move cimport Move
from cadenza.search.local.schedule.overlaps cimport Overlaps
from cadenza.search.local.schedule.costs.prices cimport Prices
from cadenza.search.local.schedule.sequence cimport Sequence
from cadenza.search.local.schedule.supplies cimport Supplies

cdef long long ABSENT, FITTED, OVERLAPPING, OVERRUN, SHORTAGE, INFINITY, LAPS, ONE
cdef double NO_LIMIT

@cython.final
cdef class Sweep:
    cdef Builder builder
    cdef Instance instance
    cdef Links links
    cdef Sequence sequence
    cdef Supplies supplies
    cdef Ledger ledger
    cdef Prices prices
    cdef Move move
    cdef Overlaps overlaps
    cdef NearMisses near_misses
    cdef Vector dirty, lowest_bit, watched, touched, delay
    cdef bint has_supplies, has_stocks
    cdef long long supplied, first_dirty, last_dirty, first_swept, swept, unrest, unrest_since
    cdef long long steps, visits
    cdef public double pressure
    cdef public long long reach
    @cython.locals(moved=bint)
    cdef long long mode_before(self, long long task) noexcept
    cdef int keep(self) except -1
    cdef int put_back(self) except -1
    cdef void seek(self, long long place) except *
    cdef inline void mark(self, long long task) noexcept
    cdef inline void clean(self, long long first, long long last) noexcept
    cdef void mark_around(self, long long task) noexcept
    cdef long long mark_affected(self, long long place) noexcept
    cdef bint retime(self, double limit) except -1
    @cython.locals(fits=bint, changed=bint)
    cdef bint lap(self, double limit) except -1
    cdef inline long long place_intricate(self, long long task, long long mode, long long ready) except? 0x7FFFFFFF
    cdef inline bint is_calm(self, long long place) noexcept
    cdef int note_end(self, long long task, long long end, long long old_end) except -1
    cdef void disturb_supplies(self, long long task, long long mode, long long old_start, long long old_end) noexcept
    cdef bint judge_loose_links(self, bint mend) except -1
