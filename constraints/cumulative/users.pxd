cimport cython
from cadenza.constraints.working_time cimport WorkingTime
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.store cimport Store

@cython.final
cdef class Users:
    cdef long long count, capacity
    cdef bint held
    cdef WorkingTime calendar
    cdef Vector start, end, duration, demand, presence, interruptible, leaves_gaps
    cdef list calendars
    cdef long long end_from(self, long long i, long long start) except? 0x7FFFFFFF
    cdef long long end_var(self, long long i) noexcept
    cdef long long bound_to_end_after(self, long long i, long long time) except? 0x7FFFFFFF
    cdef long long earliest_end_then(self, Store store, long long i) except? 0x7FFFFFFF
    cdef int cite_presence(self, Store store, long long i, long long pushed) except -1
