cimport cython
from cadenza.kernel.containers cimport Vector

cdef long long TRUE, FALSE, INFINITY, EMPTIED, PULSE

cdef inline long long negated(long long var) noexcept:
    return var ^ 1

@cython.final
cdef class Store:
    cdef Vector low, last, presence
    cdef Vector event_var, event_old, event_new, event_previous, event_cause, event_data
    cdef Vector event_level
    cdef readonly long long size, level, work
    cdef long long capacity, next_pulse, moment
    cdef Vector marks, cells, undo, notes, reason
    cdef long long failed_var, failed_cause, failed_data
    cdef public object on_pulse
    cdef public bint thorough

    cpdef long long new_var(self, long long low, long long high, long long presence=*) except? 0x7FFFFFFF
    cpdef long long checked(self, long long var) except? 0x7FFFFFFF
    cpdef long long min(self, long long var) except? 0x7FFFFFFF
    cpdef long long max(self, long long var) except? 0x7FFFFFFF
    cdef bint raise_min(self, long long var, long long value, long long cause, long long data) except -1
    cdef bint raise_if(self, long long flag, long long var, long long value, long long cause, long long data) except -1
    cdef bint set_true(self, long long flag, long long cause, long long data) except -1
    cdef bint fail(self, long long cause, long long data) except -1
    cdef bint refute(self, long long flag, long long var, long long value, long long cause, long long data) except -1
    cdef int grow_trail(self) except -1
    cpdef long long new_cell(self, long long value) except? 0x7FFFFFFF
    cdef int set_cell(self, long long cell, long long value) except -1
    cdef int open_level(self) except -1
    cdef void backtrack(self, long long level) except *
    cdef int forget_root_events(self) except -1
    cdef long long level_start(self, long long level) noexcept
    cdef int cite_flag(self, long long flag) except -1
    cdef long long note_reason(self) except? 0x7FFFFFFF
    cpdef int spend(self, long long work) except -1

    cdef inline long long lb(self, long long var) noexcept:
        return self.low.data[var]
    cdef inline long long ub(self, long long var) noexcept:
        return -self.low.data[negated(var)]
    cdef inline bint is_true(self, long long flag) noexcept:
        return self.lb(flag) + (flag & 1) > 0
    cdef inline bint is_false(self, long long flag) noexcept:
        return self.lb(negated(flag)) >= flag & 1
    cdef inline long long cell(self, long long cell) noexcept:
        return self.cells.data[cell]
    cdef inline bint lower_max(self, long long var, long long value, long long cause, long long data) except -1:
        return self.raise_min(negated(var), -value, cause, data)
    cdef inline bint lower_if(self, long long flag, long long var, long long value, long long cause, long long data) except -1:
        return self.raise_if(flag, negated(var), -value, cause, data)
    cdef inline bint set_false(self, long long flag, long long cause, long long data) except -1:
        return self.set_true(negated(flag), cause, data)
    cdef inline long long max_then(self, long long var) noexcept:
        return -self.min_then(negated(var))
    cdef inline bint was_true(self, long long flag) noexcept:
        return self.is_true(flag) and self.last.data[flag] < self.moment
    cdef inline int cite_max(self, long long var, long long value) except -1:
        self.cite(negated(var), -value)
    cdef inline long long event_of(self, long long var, long long value) noexcept:
        event = self.last.data[var]
        while event >= 0 and self.event_old.data[event] >= value:
            event = self.event_previous.data[event]
        return event
    cdef inline long long min_then(self, long long var) noexcept:
        value, event = self.lb(var), self.last.data[var]
        while event >= self.moment:
            value = self.event_old.data[event]
            event = self.event_previous.data[event]
        return value
    cdef inline int cite(self, long long var, long long value) except -1:
        self.reason.push_pair(var, value)
