cimport cython
from cadenza.kernel.containers cimport Table, Vector
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.schedule.profile cimport Profile

@cython.final
cdef class Supplies:
    cdef Profile profile
    cdef Vector guards, takes
    cdef Table needs, changes
    cdef long long earliest(self, long long mode, long long start, long long length) noexcept
    cdef long long first_room(self, long long row, long long need, long long start, long long length) noexcept
    cdef long long first_stock(self, long long row, long long at_start, long long at_end, long long start, long long length) noexcept
    cdef int take(self, long long mode, long long start, long long end, long long sign) except -1
    cdef bint net_differs(self, long long one, long long other) noexcept
    cdef bint has_stock_for(self, long long mode) noexcept
    cdef long long shortage(self, long long since, long long until) noexcept
