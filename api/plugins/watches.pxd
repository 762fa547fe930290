cimport cython
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.store cimport Store
from cadenza.plugins.access cimport Access
from cadenza.plugins.domain cimport Domain

cdef long long ABSENT, AWAITED, MIN, MAX, FIXED

cdef class Watch:
    cdef Domain domain
    cdef Store store
    cdef object item
    cdef long long events, told_cells
    cdef int subscribe(self, Access access, long long job) except -1
    cdef int subscribe_to(self, Access access, long long var, long long events, long long job) except -1
    cdef bint has_news(self) except -1
    cdef int show(self, Access access) except -1

@cython.final
cdef class VariableWatch(Watch):
    pass

@cython.final
cdef class TaskWatch(Watch):
    cdef long long start, end
    cdef Vector choices, moving
    cdef long long progress(self) noexcept
    cdef bint is_fixed(self) noexcept
