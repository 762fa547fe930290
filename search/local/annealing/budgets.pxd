cimport cython
from libc.math cimport log
from cadenza.kernel.containers cimport Floats, Vector
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.schedule.costs.ledger cimport Ledger
from cadenza.search.local.schedule.schedule cimport Schedule
from cadenza.search.randomness cimport Random

cdef long long COST, FIRST_BUDGET, SAMPLE, PATIENCE

@cython.final
cdef class Budgets:
    cdef Schedule schedule
    cdef Ledger ledger
    cdef Instance instance
    cdef Random random
    cdef Floats scale
    cdef long long mode
    cdef long long amount(self, long long mode, long long account) noexcept
    cdef double strain(self, long long old, long long new) noexcept
    cdef double excess(self, long long account, long long change) noexcept
    cdef long long overspent(self, long long mode) noexcept
    cdef long long relief(self, long long account) noexcept
    cdef int choose_modes(self, Vector modes) except -1
    cdef int try_mode(self, Vector modes, long long account, double temperature) except -1
