cimport cython
from cadenza.kernel.containers cimport Vector

cdef long long NEVER

@cython.final
cdef class ThetaLambdaTree:
    cdef Vector totals, ends, gray_totals, gray_ends
    cdef long long leaves, width
    cdef inline long long node_of(self, long long leaf) noexcept
    cdef int reset(self, long long leaves) except -1
    cdef void place(self, long long leaf, long long est, long long duration, bint gray) noexcept
    cdef void build(self) noexcept
    cdef void insert(self, long long leaf, long long est, long long duration, bint gray) noexcept
    cdef void remove(self, long long leaf) noexcept
    cdef void combine(self, long long node) noexcept
    cdef long long ect(self) noexcept
    cdef long long gray_ect(self) noexcept
    cdef long long responsible(self) noexcept
