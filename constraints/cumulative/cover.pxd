cimport cython
from cadenza.constraints.cumulative.envelope cimport Envelope
from cadenza.constraints.cumulative.users cimport Users
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store

@cython.final
cdef class Cover(Propagator):
    cdef Users users
    cdef Envelope envelope
    cdef Vector begins, ends, needs, firsts, lasts, loads, spares
    cdef long long worked(self, long long time) noexcept
    cdef long long period(self, long long work) noexcept
    cdef bint check(self, Store store, long long begin, long long end, long long need, long long most) except -1
    cdef bint is_settled(self, Store store, long long i) noexcept
    cdef bint call_on(self, Store store, long long i) except -1
    cdef long long note(self, Store store, long long i, long long time, long long need) except? 0x7FFFFFFF
