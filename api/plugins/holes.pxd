from cadenza.kernel.containers cimport Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store

cdef class Holes(Propagator):
    cdef Engine engine
    cdef Store store
    cdef list stack
    cdef dict places
    cdef set watched
    cdef long long size_cell
    cdef Vector reason_at(self, long long var, long long value)
    cdef int punch(self, long long var, long long value, Vector reason) except -1
    cdef bint skip(self, long long var) except -1
    cdef long long keep(self, Store store, Vector reason) except? 0x7FFFFFFF
    cdef int recite(self, Store store, long long note) except -1
