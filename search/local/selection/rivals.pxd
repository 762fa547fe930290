cimport cython
from cadenza.kernel.containers cimport Table
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.selection.jobs cimport Jobs
from cadenza.search.local.selection.packer cimport Packer
from cadenza.search.randomness cimport Random

cdef long long DRAWS

@cython.final
cdef class Rivals:
    cdef Jobs jobs
    cdef Random random
    cdef Packer packer
    cdef Instance instance
    cdef Table takers
    cdef long long draw(self, long long job) noexcept
    cdef long long any_task(self, long long job) noexcept
    cdef long long user(self, long long machine, long long time) noexcept
    cdef long long taker(self, long long row, long long since, long long until) noexcept
