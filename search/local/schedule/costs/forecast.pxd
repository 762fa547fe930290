cimport cython
from cadenza.kernel.containers cimport Floats
from cadenza.search.local.schedule.builder cimport Builder
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.schedule.costs.ledger cimport Ledger
from cadenza.search.local.schedule.costs.prices cimport Prices
from cadenza.search.local.schedule.sequence cimport Sequence

cdef long long ABSENT, OVERRUN

@cython.final
cdef class Forecast:
    cdef Prices prices
    cdef Builder builder
    cdef Ledger ledger
    cdef Instance instance
    cdef Sequence sequence
    cdef Floats bend
    cdef double per_typical
    cdef void refresh(self) noexcept
    cdef inline double unpriced(self, long long task, long long later, long long delay) noexcept
    cdef double delay_cost(self, long long task, long long delay) noexcept
    cdef double own_cost(self, long long task, long long start, long long end) noexcept
    cdef double cost_at(self, long long task, long long start, long long end) noexcept
    cdef double switch_cost(self, long long old, long long new) except? -1.0
