cimport cython
from cadenza.constraints.temporal.cycles cimport Cycles
from cadenza.constraints.temporal.network cimport TemporalNetwork
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.propagator cimport Follower
from cadenza.kernel.store cimport Store
from cadenza.kernel.heap cimport Heap

cdef long long INFINITY

@cython.final
cdef class Waves(Follower):
    cdef Engine engine
    cdef TemporalNetwork network
    cdef Heap heap
    cdef Vector base, based_in, solution
    cdef long long runs, rise
    cdef int begin(self) except -1
    cdef int end(self) except -1
    cdef bint after_lending(self, Vector solution) except -1
    cdef bint read_trail(self, Store store) except -1
