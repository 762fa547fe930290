cimport cython
from cadenza.constraints.cumulative.users cimport Users
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.sorting cimport Order
from cadenza.kernel.store cimport Store, negated

cdef long long INFINITY

@cython.final
cdef class Envelope:
    cdef Users users
    cdef Vector when, change, time, height
    cdef Order by_time
    cdef long long most(self, Store store, long long i) noexcept
    cdef long long lct(self, Store store, long long i) except? 0x7FFFFFFF
    cdef bint may_load(self, Store store, long long i, long long time) except -1
    cdef int sum_up(self, Store store) except -1
    cdef int lay_out(self, Store store, long long i) except -1
    cdef int cite_below(self, Store store, long long but, long long time, long long load) except -1
    cdef long long most_then(self, Store store, long long i, long long time) except? 0x7FFFFFFF
