cimport cython
from cadenza.constraints.sequence.bounds.overload cimport ChangeoverOverload
from cadenza.kernel.containers cimport Vector

@cython.final
cdef class Campaigns(ChangeoverOverload):
    cdef bint batched
    cdef long long machines
    cdef Vector width, capacity, first_level, length, load, batches, energy, time
    cdef bint add_to_batches(self, long long i) noexcept
    cdef bint add_to_stretch(self, long long i) noexcept
