cimport cython
from cadenza.kernel.containers cimport Table, Vector
from cadenza.search.lns.jobs cimport Jobs
from cadenza.search.lns.regions.region cimport Region
from cadenza.search.randomness cimport Random

cdef long long WINDOW, SCATTERED, RESOURCES, LINKED, PEAKS, INSIDE

@cython.final
cdef class Neighbourhoods:
    cdef Region region
    cdef Jobs jobs
    cdef Random random
    cdef Vector free, levelled, running
    cdef readonly long long kinds
    cdef readonly Vector chosen
    cpdef int clear(self) except -1
    cpdef void choose(self, long long kind, long long size) except *
    cdef int relax(self, long long job) except -1
    cdef int resources(self, long long size, long long first, long long length) except -1
    cdef bint runs_on(self, long long job, long long resource) noexcept
    cdef int peaks(self, long long resource, long long size) except -1
    cdef long long load_at(self, long long time) noexcept
    cdef long long place_of(self, long long job) noexcept
    cdef int linked(self, long long size) except -1
