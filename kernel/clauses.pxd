cimport cython
from cadenza.kernel.containers cimport Table, Vector
from cadenza.kernel.propagator cimport Follower
from cadenza.kernel.store cimport Store, negated

cdef long long MOST_BUCKETS, ALL_BUCKETS, CORE_LBD

@cython.final
cdef class Clauses(Follower):
    cdef Vector arena, buckets
    cdef Table watches
    cdef long long rows
    cdef readonly long long learnt, clock
    cdef int cover(self, Store store) except -1
    cdef long long attach(self, Store store, Vector literals, long long lbd) except? 0x7FFFFFFF
    cdef inline int watch(self, long long clause, long long place) except -1
    cdef bint visit(self, Store store, long long row, long long var, long long old, long long new) except -1
    cdef int detach_from(self, long long first) except -1
    cdef int reduce(self, Store store, long long keep) except -1
    cdef long long least_kept_merit(self, long long keep) except? 0x7FFFFFFF
    cdef long long merit(self, long long clause) noexcept
    cdef int rebucket(self, Store store) except -1

cdef long long row_of(Clauses clauses, long long var, long long bound) noexcept
