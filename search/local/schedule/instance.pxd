cimport cython
from cadenza.constraints.sequence.changeovers cimport Changeovers
from cadenza.kernel.containers cimport Table, Vector

cdef long long FREELY, IN_BATCHES, IN_STATES

@cython.final
cdef class Instance:
    cdef readonly long long count, horizon, typical
    cdef long long heads
    cdef list changeovers, machine_of, clocks
    cdef Vector release, deadline, first_mode, shortest, column, row
    cdef Vector duration, startup, present, first_use, machine, kind, owner, setups, setup_row
    cdef Vector sharing, capacity, demand, stretch, batch_use, is_plain
    cdef Table rows
    cdef int add_machine(self, Changeovers changeovers, long long sharing, long long capacity) except -1
    cdef int add_mode(self, long long task, object mode, long long present) except -1
    cdef int add_use(self, long long task, long long machine, long long kind, long long demand) except -1
    cdef long long setup_between(self, long long before, long long after) noexcept
    cdef long long head(self, long long machine) noexcept
    cdef long long tail(self, long long machine) noexcept
    cdef bint is_optional(self, long long task) noexcept
    cdef long long sharing_of(self, long long use) noexcept
    cdef long long use_on(self, long long mode, long long machine) noexcept
