from cadenza.kernel.containers cimport Table, Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store

cdef long long NOTED, MOST_STEPS

cdef class Overlaps(Propagator):
    cdef Engine engine
    cdef Vector demand, amount, pairs, clique, candidates
    cdef Table reaches
    cdef long long capacity, limit, steps
    cdef bint overlap(self, Store store, long long a, long long b) noexcept
    cdef bint grows_past(self, Store store, long long room, long long first) except -1
