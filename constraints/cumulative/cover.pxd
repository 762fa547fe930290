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
    cdef long long need, begin, end
    cdef Vector firsts, lasts, spares
    cdef long long worked(self, long long time) noexcept
    cdef long long period(self, long long work) noexcept
    cdef bint is_settled(self, Store store, long long i) noexcept
    cdef bint call_on(self, Store store, long long i) except -1
    cdef long long note(self, Store store, long long i, long long time) except? 0x7FFFFFFF
