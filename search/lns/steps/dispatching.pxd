cimport cython
from cadenza.kernel.containers cimport Floats, Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.store cimport Store
from cadenza.search.lns.jobs cimport Jobs
from cadenza.search.lns.regions.region cimport Region
from cadenza.search.lns.steps.neighbourhoods cimport Neighbourhoods
from cadenza.search.randomness cimport Random

cdef long long INFINITY

@cython.final
cdef class Dispatching:
    cdef Region region
    cdef Jobs jobs
    cdef Store store
    cdef Random random
    cdef Vector free, chosen, frozen, busy
    cdef Floats delay
    cdef long long frozen_cell
    cdef double careless
    cdef int begin(self) except -1
    cpdef int shuffle(self, double careless) except -1
    cdef bint is_placed(self, long long job) noexcept
    cdef long long most_urgent(self) except? 0x7FFFFFFF
    cdef long long next_frozen(self) except? 0x7FFFFFFF
    cdef void place(self, Engine engine, long long job) except *
    cdef long long open_amount(self, long long job) noexcept
    cdef int size(self, Engine engine, long long amount) except -1
    cdef long long open_mode(self, long long job) noexcept
    cdef long long end_in(self, long long job, long long mode) noexcept
