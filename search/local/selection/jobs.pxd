cimport cython
from cadenza.kernel.containers cimport Floats, Table, Vector
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.selection.accounts cimport Accounts
from cadenza.search.local.selection.packer cimport Packer

cdef long long INFINITY, REQUIRED

@cython.final
cdef class Jobs:
    cdef Packer packer
    cdef Accounts accounts
    cdef Instance instance
    cdef Table members
    cdef Vector of_task, since, until, takes_stock, is_fixed, forfeit, lost, place
    cdef Floats worth, size
    cdef long long missing
    cdef readonly double usual_worth
    cdef double fine
    cdef int enlist(self, long long task, long long job) except -1
    cdef int list_as_lost(self, long long job) except -1
    cdef bint is_kept(self, long long job) noexcept
    cdef bint compete(self, long long one, long long other) noexcept
    cdef int enter(self, long long job, long long sign) except -1
    cdef long long broken(self) noexcept
    cdef double standing(self) noexcept
