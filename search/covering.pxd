cimport cython
from cadenza.constraints.cumulative.cover cimport Cover
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.store cimport Store
from cadenza.search.tree.brancher cimport Brancher

cdef long long INFINITY

@cython.final
cdef class Covering(Brancher):
    cdef Store store
    cdef list covers
    cdef Vector cells
    cdef long long lack
    cdef long long first_gap(self, long long k) except? 0x7FFFFFFF
    cdef long long measure(self, Cover cover, long long time, long long need) except? 0x7FFFFFFF
    cdef bint is_at_work(self, Cover cover, long long i, long long time) except -1
    cdef long long candidate(self, Cover cover, long long time) except? 0x7FFFFFFF
    cdef bint put_to_work(self, Engine engine, Cover cover, long long i, long long time) except -1
