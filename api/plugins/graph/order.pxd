cimport cython
from cadenza.kernel.containers cimport Table, Vector
from cadenza.kernel.store cimport Store

cdef long long UNPAIRED

cdef bint cite_true(Store store, long long flag, Vector reason) except -1

@cython.final
cdef class Graph:
    cdef Store store
    cdef readonly object resource
    cdef readonly list tasks, members
    cdef readonly dict places
    cdef readonly bint exclusive
    cdef readonly Vector variables
    cdef public dict known
    cdef public bint closed
    cdef list handles
    cdef Vector presences, starts, ends, offsets
    cdef Table activities, occupancies, other_modes
    cdef long long flag(self, long long first, long long second) except? 0x7FFFFFFF
    cpdef list flags(self, long long a, long long b)
    cpdef long long place(self, object task) except? 0x7FFFFFFF
    cdef object closure(self, object given)
    cdef list task_handles(self, object resource)
    cdef bint cite_idle(self, long long a, Vector reason) except -1
    cdef bint cite_busy(self, long long a, Vector reason) except -1
    cdef bint cite_arc(self, long long a, long long b, Vector reason) except -1
    cdef bint cite_not_before(self, long long a, long long b, Vector reason) except -1
    cdef bint cite_before(self, long long a, long long b, Vector reason) except -1
