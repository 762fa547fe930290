cimport cython
from cadenza.search.local.annealing.moves.editor cimport Editor
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.schedule.sequence cimport Sequence
from cadenza.search.randomness cimport Random
from cadenza.search.local.schedule.links cimport Links
from cadenza.search.local.schedule.schedule cimport Schedule

cdef class Mover:
    cdef Editor editor
    cdef Random random
    cdef Schedule schedule
    cdef Instance instance
    cdef Links links
    cdef Sequence sequence
    cdef long long octaves
    cdef long long stride(self) noexcept
    cdef long long offset(self) noexcept
    cdef long long any_use(self, long long mode) noexcept
    cdef long long other_mode(self, long long task) noexcept
    cdef long long mode_on(self, long long task, long long machine) noexcept
    cdef long long walk(self, long long use, long long steps) noexcept
    cdef long long first_free(self, long long task, long long mode) noexcept
