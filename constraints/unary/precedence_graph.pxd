from cadenza.constraints.unary.windows cimport Windows
from cadenza.kernel.bitsets cimport Bitsets
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store

cdef class PrecedenceGraph(Propagator):
    cdef readonly long long count
    cdef Vector presence, arcs
    cdef Bitsets before, after
    cdef bint on_validity(self, Store store, long long a) except -1
    cdef bint on_arc(self, Store store, long long a, long long b) except -1
    cdef bint link_onwards(self, Store store, long long a, long long via) except -1
    cdef bint link_backwards(self, Store store, long long via, long long b) except -1
    cdef bint add_arc(self, Store store, long long a, long long via, long long b) except -1
