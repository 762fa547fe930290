cimport cython
from cadenza.kernel.containers cimport Table, Vector
from cadenza.search.local.schedule.instance cimport Instance

@cython.final
cdef class Accounts:
    cdef Vector price, level
    cdef Table spending
    cdef long long cost, overspent
    cdef void charge(self, long long mode, long long sign) noexcept
    cdef long long strain(self, long long mode) noexcept
