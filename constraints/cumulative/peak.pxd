cimport cython
from cadenza.constraints.cumulative.envelope cimport Envelope
from cadenza.constraints.cumulative.users cimport Users
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store, negated

@cython.final
cdef class Peak(Propagator):
    cdef Users users
    cdef Envelope envelope
    cdef long long floor, witness
    cdef long long highest(self, Store store) except? 0x7FFFFFFF
