cimport cython
from cadenza.constraints.intervals cimport Intervals
from cadenza.constraints.sequence.bounds.family_paths cimport FamilyPaths
from cadenza.constraints.sequence.changeovers cimport Changeovers
from cadenza.constraints.sequence.succession.chain cimport Chain
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store

@cython.final
cdef class ChangeoverSum(Propagator):
    cdef Intervals tasks
    cdef Chain chain
    cdef Changeovers direct, least
    cdef FamilyPaths paths
    cdef Vector kind, node
    cdef long long total, offset
    cdef list intervals
    cdef inline long long kind_at(self, long long place) noexcept
    cdef long long by_families(self, FamilyPaths paths, long long first, long long last) noexcept
