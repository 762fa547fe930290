cimport cython
from cadenza.kernel.containers cimport Floats, Table, Vector
from cadenza.search.local.schedule.instance cimport Instance

cdef long long COST, FIRST_BUDGET, OVERRUN, ABSENT, INFINITY

@cython.final
cdef class Ledger:
    cdef Instance instance
    cdef long long accounts, broken, kept_broken, visits
    cdef double change
    cdef Floats weight, thrift, surcharge
    cdef Vector cells, blank, trail, pieces, peaks, unsettled
    cdef Table amounts, payers, terms, members, switches, readers, parts, inner_amounts
    cdef dict known
    cdef readonly dict gauges
    cdef int add_term(self, long long point, long long origin, object curve, long long account) except -1
    cdef long long new_cell(self) except? 0x7FFFFFFF
    cdef long long curve(self, object curve) except? 0x7FFFFFFF
    cdef long long piece(self, long long curve, long long x) noexcept
    cdef long long piece_end(self, long long curve, long long x) noexcept
    cdef long long value(self, long long curve, long long x) noexcept
    cdef long long slope(self, long long curve, long long x) noexcept
    cdef int clear(self) except -1
    cdef void keep(self) noexcept
    cdef void put_back(self) noexcept
    cdef int set(self, long long cell, long long value) except -1
    cdef int add(self, long long account, long long amount) except -1
    cdef int charge(self, long long mode, long long sign) except -1
    cdef void switch_curves(self, long long mode) noexcept
    cdef long long gauge_for(self, object measure) except? 0x7FFFFFFF
    cdef long long combined(self, long long gauge) noexcept
    cdef long long reading(self, long long gauge) noexcept
    cdef int note_measure(self, long long gauge, long long value) except -1
    cdef double saving(self, long long gauge) noexcept
    cdef int note_lateness(self, long long task, long long more) except -1
    cdef int note_times(self, long long task, Vector times) except -1
    cdef int unsettle(self, long long peak) except -1
    cdef int settle_peaks(self) except -1
    cdef long long level(self, long long peak) noexcept
    cdef double rate(self, long long account) noexcept
    cdef double penalty(self) noexcept
