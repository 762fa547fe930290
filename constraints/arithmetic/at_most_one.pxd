cimport cython
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store

@cython.final
cdef class AtMostOne(Propagator):
    cdef Vector flags
