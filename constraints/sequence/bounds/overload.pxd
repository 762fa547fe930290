from cadenza.constraints.intervals cimport Intervals
from cadenza.constraints.sequence.bounds.family_paths cimport FamilyPaths
from cadenza.constraints.sequence.changeovers cimport Changeovers
from cadenza.constraints.temporal.working_time cimport WorkingTime
from cadenza.constraints.unary.filters.backoff cimport Backoff
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.sorting cimport Order
from cadenza.kernel.store cimport Store

cdef long long INFINITY, NOTED

cdef class ChangeoverOverload(Propagator):
    cdef Intervals tasks
    cdef FamilyPaths paths
    cdef WorkingTime clock
    cdef bint mirrored
    cdef Vector kind, est
    cdef Order by_est
    cdef Backoff backoff
    cdef long long work
    cdef int clear(self) except -1
    cdef long long need_with(self, long long i) noexcept
    cdef long long room(self, long long est, long long lct) noexcept
    cdef bint blame(self, Store store, long long first, long long est, long long lct) except -1
