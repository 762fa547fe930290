cimport cython
from cadenza.constraints.temporal.working_time cimport WorkingTime
from cadenza.kernel.containers cimport Vector
from cadenza.search.local.schedule.costs.ledger cimport Ledger
from cadenza.search.local.schedule.instance cimport Instance

cdef long long COST, NEAR_MISS

@cython.final
cdef class NearMisses:
    cdef Instance instance
    cdef Ledger ledger
    cdef Vector cell
    cdef int note(self, long long task, long long mode, long long ready, long long end) except -1
    cdef long long cost_of_end(self, long long task, long long end) noexcept
