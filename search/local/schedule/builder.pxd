cimport cython
from cadenza.constraints.sequence.changeovers cimport Changeovers
from cadenza.constraints.temporal.working_time cimport WorkingTime
from cadenza.kernel.containers cimport Vector
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.schedule.links cimport Links
from cadenza.search.local.schedule.sequence cimport Sequence
from cadenza.search.local.schedule.supplies cimport Supplies

cdef long long ABSENT, FITTED, IN_STATES, OVERLAPPING, PLACED, PLAIN

@cython.final
cdef class Builder:
    cdef readonly Instance instance
    cdef readonly Links links
    cdef Supplies supplies
    cdef Sequence sequence
    cdef Vector time, hold, runs, intricate
    cdef bint heeds_later
    cdef long long end, lookups
    cdef long long intricacy(self, long long task, long long mode) noexcept
    cdef void hold_until(self, long long task, long long time) noexcept
    cdef inline long long ready(self, long long task, long long mode) noexcept
    cdef long long pushed_by(self, long long link, long long mode) noexcept
    cdef inline long long behind(self, long long before, long long use) noexcept
    cdef long long end_of_state(self, long long last) noexcept
    cdef long long place(self, long long task, long long mode) noexcept
    cdef inline long long fit(self, long long mode, long long start) noexcept
    cdef inline long long working_start(self, long long mode, long long start) noexcept
    cdef long long look_up(self, long long mode, long long time) noexcept
