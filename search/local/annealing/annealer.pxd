cimport cython
from libc.math cimport log
from cadenza.search.local.annealing.arms cimport Arms
from cadenza.search.local.annealing.budgets cimport Budgets
from cadenza.search.local.annealing.moves.editor cimport Editor
from cadenza.search.local.annealing.moves.proposer cimport Proposer
from cadenza.search.local.annealing.penalties cimport Penalties
from cadenza.search.local.annealing.urgency cimport Urgency
from cadenza.search.local.schedule.costs.ledger cimport Ledger
from cadenza.search.local.schedule.costs.prices cimport Prices
from cadenza.search.local.schedule.schedule cimport Schedule
from cadenza.search.local.schedule.snapshot cimport Snapshot
from cadenza.search.randomness cimport Random

cdef long long COST, INSERT, INSERT_RUN, REVIEW, STALENESS
cdef double LARGEST_GAIN

@cython.final
cdef class Annealer:
    cdef Schedule schedule
    cdef Ledger ledger
    cdef Prices prices
    cdef Random random
    cdef Proposer moves
    cdef readonly Arms arms
    cdef readonly Snapshot best
    cdef readonly Penalties penalties
    cdef bint at_best, stale, waits
    cdef public double temperature
    cdef double cursor
    cdef readonly long long tried, climbs, refusals
    cdef long long review_due, refresh_due, weights_due
    cpdef int start_from(self, Snapshot snapshot) except -1
    cpdef int note(self) except -1
    cpdef int save_best(self) except -1
    cpdef int run(self, long long work) except -1
    @cython.locals(blind=bint, counts=bint, worse=bint)
    cdef double step(self, long long kind, long long task) except -1.0
    cdef long long near_late_task(self, bint critical) except? 0x7FFFFFFF
    cdef long long focus(self, bint critical) except? 0x7FFFFFFF
