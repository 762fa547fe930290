cimport cython
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store, negated

@cython.final
cdef class LazyDuration(Propagator):
    cdef Vector terms
    cdef long long guard
    cdef long long other(self, long long place, long long step) noexcept
