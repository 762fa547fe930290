cimport cython
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.sorting cimport Order
from cadenza.search.lns.jobs cimport Jobs

cdef long long TRUE

@cython.final
cdef class Pegging:
    cdef Jobs jobs
    cdef Vector job, var, offset, amount, factor, key, refills
    cdef Order changes
    cdef long long full_room, room
    cdef long long amount_of(self, long long change) noexcept
    cdef int focus(self, Vector is_member, long long since) except -1
    cdef int impose(self, Vector free) except -1
    cdef int peg(self, long long refill, long long draw, Vector free) except -1
