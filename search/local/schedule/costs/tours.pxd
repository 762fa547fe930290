cimport cython
from cadenza.constraints.sequence.changeovers cimport Changeovers
from cadenza.kernel.containers cimport Table, Vector
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.schedule.costs.ledger cimport Ledger

@cython.final
cdef class Tours:
    cdef Instance instance
    cdef Ledger ledger
    cdef long long count
    cdef Vector change, changed
    cdef Table tours, pairs
    cdef list tables
    cdef long long key(self, long long machine, long long task) noexcept
    cdef void note(self, long long before, long long use, long long after, long long sign) except *
    cdef double detour_cost(self, long long before, long long first, long long last, long long after) noexcept
    cdef void note_pair(self, long long before, long long after, long long sign) except *
    cdef double pair_cost(self, long long before, long long after) noexcept
    cdef long long gauge_of(self, long long before, long long after) noexcept
    cdef int add(self, long long gauge, long long amount) except -1
    cdef int enter(self) except -1
    cdef void forget(self) noexcept
