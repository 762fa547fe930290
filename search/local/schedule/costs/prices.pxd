cimport cython
from cadenza.kernel.containers cimport Floats, Vector
from cadenza.search.local.schedule.builder cimport Builder
from cadenza.search.local.schedule.costs.ledger cimport Ledger
from cadenza.search.randomness cimport Random

cdef long long ABSENT, OVERRUN, LOOK_BACK
cdef double TRACE

@cython.final
cdef class Prices:
    cdef Builder builder
    cdef Ledger ledger
    cdef Random random
    cdef Vector cause, critical
    cdef Floats price, passed, onward, in_peaks
    cdef bint tight
    cdef long long visits
    cdef int refresh(self) except -1
    cdef double own_price(self, long long task) noexcept
    cdef void price_peak(self, long long peak) noexcept
    cdef long long member_slope(self, long long task, long long cell) noexcept
    cdef long long find_cause(self, long long task) noexcept
    cdef long long cause_in_batch(self, long long use, long long start) noexcept
    cdef long long find_supplier(self, long long task, long long otherwise) noexcept
