from cadenza.kernel.store cimport Store

cdef class Propagator:
    cdef readonly long long index, calls, prunings, failures
    cdef readonly double seconds
    cdef public str name
    cdef long long job, priority, retired
    cdef bint propagate(self, Store store) except -1
    cdef bint on_change(self, Store store, long long tag) except -1
    cdef int explain(self, Store store, long long var, long long value, long long data) except -1
    cdef bint retire(self, Store store) except -1

cdef class Follower(Propagator):
    cdef long long head
