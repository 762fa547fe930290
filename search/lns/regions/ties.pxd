cimport cython
from cadenza.constraints.temporal.network cimport TemporalNetwork
from cadenza.kernel.containers cimport Table, Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.store cimport Store
from cadenza.search.lns.jobs cimport Jobs

@cython.final
cdef class Ties:
    cdef Store store
    cdef long long count, objective, latest_end, few
    cdef Vector owner, scopes, degree, group, some_job, marks, limits, is_limit
    cdef Table groups
    cdef readonly list wide
    cdef int read_edges_and_clauses(self, Engine engine, TemporalNetwork network) except -1
    cdef int read_propagators(self, Engine engine) except -1
    cdef int note(self, Vector scope) except -1
    cdef bint is_hub(self, long long index) noexcept
    cdef long long find(self, long long index) noexcept
    cdef int join(self) except -1
    cdef int attach(self) except -1
    cdef void tie(self, long long job, long long group) except *
    cdef int spread(self, Vector by_job) except -1
