cimport cython
from cadenza.kernel.containers cimport Vector

cdef long long NEVER

@cython.final
cdef class ThetaTree:
    cdef Vector totals, ends
    cdef long long leaves, width
    cdef inline long long node_of(self, long long leaf) noexcept
    cdef int reset(self, long long leaves) except -1
    cdef void insert(self, long long leaf, long long est, long long duration) noexcept
    cdef long long ect(self) noexcept
    cdef long long ect_without(self, long long leaf) noexcept
