cimport cython
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.sorting cimport Order

cdef long long LONG

@cython.final
cdef class Buckets:
    cdef Vector fronts, dealt
    cdef int sort(self, Order order, Vector keys) except -1
    cdef int deal(self, Vector items, Vector keys) except -1
