cimport cython
from cadenza.constraints.sequence.changeovers cimport Changeovers
from cadenza.constraints.sequence.neighbours cimport Neighbours
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.store cimport Store

cdef long long INFINITY, BEHIND, SAME_START, SAME_END

@cython.final
cdef class Compatibility(Neighbours):
    cdef object members
    cdef set times
    cdef bint batched
    cdef Vector shortest, longest, last_other
    cdef long long too_close(self, long long place, long long b, long long ect) noexcept
    cdef bint hold(self, Store store, long long a, long long b) except -1
    cdef bint never_join(self, long long a, long long b) noexcept
    cdef bint may_change(self, Vector in_scope, long long i) noexcept
    cdef bint is_fixed(self, long long i) noexcept
