cimport cython
from cadenza.kernel.containers cimport Floats, Vector
from cadenza.search.local.annealing.budgets cimport Budgets
from cadenza.search.local.annealing.urgency cimport Urgency
from cadenza.search.local.schedule.costs.ledger cimport Ledger
from cadenza.search.local.schedule.schedule cimport Schedule

cdef long long COST, FIRST_BUDGET, OVERRUN, MANY_PAYERS
cdef double RISE, FALL, SURCHARGE, FORGETTING, THRIFT

@cython.final
cdef class Penalties:
    cdef Schedule schedule
    cdef Ledger ledger
    cdef Floats usual
    cdef Vector late
    cdef double ceiling, forbidding
    cdef readonly bint mending
    cpdef int reset(self, bint mending, bint strict=*) except -1
    cdef bint review(self) except -1
    cdef bint review_deadlines(self) except -1
