cimport cython
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.store cimport Store, negated

@cython.final
cdef class Blockers:
    cdef Vector starts, durations, capacities, demands, at_work, picked, fewest
    cdef long long count
    cdef bint cite(self, Store store, long long i, long long time) except -1
    cdef int list_at_work(self, Store store, long long i, long long time) except -1
    cdef bint pick(self, long long resource, long long i) except -1
