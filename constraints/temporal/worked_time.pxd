cimport cython
from cadenza.constraints.temporal.working_time cimport WorkingTime
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store, negated

@cython.final
cdef class WorkedTime(Propagator):
    cdef long long time, work
    cdef WorkingTime calendar
    cdef long long partner(self, long long var) noexcept
    cdef long long image(self, long long var, long long bound) noexcept
