cimport cython
from cadenza.constraints.relaxations.redundant cimport Redundant
from cadenza.constraints.temporal.working_time cimport WorkingTime
from cadenza.constraints.unary.filters.theta_tree cimport ThetaTree
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.sorting cimport Order
from cadenza.kernel.store cimport Store

cdef long long INFINITY, NOTED, TRUE

@cython.final
cdef class Workload(Redundant):
    cdef long long unit, level, count
    cdef WorkingTime clock
    cdef Vector starts, ends, lengths, unit_energies, factors, energies, presences, ests, lcts, leaf
    cdef Order by_est, by_lct
    cdef ThetaTree tree
    cdef long long worked(self, long long time) noexcept
    cdef long long reach(self, long long work) noexcept
    cdef long long first_overload(self, Store store) except? 0x7FFFFFFF
    cdef bint raise_level(self, Store store, long long lct) except -1
    cdef bint is_due(self, Store store, long long i, long long lct) noexcept
