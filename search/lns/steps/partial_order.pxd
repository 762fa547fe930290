cimport cython
from cadenza.constraints.sequence.changeovers cimport Changeovers
from cadenza.kernel.containers cimport Table, Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.store cimport Store
from cadenza.search.lns.jobs cimport Jobs
from cadenza.search.lns.regions.waves cimport Waves
from cadenza.search.lns.steps.pegging cimport Pegging

cdef long long DECISION, INFINITY, TRUE, BATCHES

@cython.final
cdef class PartialOrder:
    cdef Engine engine
    cdef Store store
    cdef Waves waves
    cdef Jobs jobs
    cdef dict known
    cdef Table chains
    cdef Vector touched, ended, linked_to, is_member
    cdef list stocks
    cdef long long links
    cdef bint shares
    cdef int focus(self, Vector members) except -1
    cdef bint impose(self, Vector members, Vector free) except -1
    cdef bint line_up(self, long long use) except -1
    cdef void join_batch(self, long long use) except *
    cdef int join_stretch(self, long long use) except -1
    cdef long long flag(self, long long first, long long second) except? 0x7FFFFFFF
    cdef int chain(self, long long use) except -1
    cdef long long best_chain(self, long long use, long long resource) noexcept
