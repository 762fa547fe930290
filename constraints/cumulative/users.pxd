cimport cython
from cadenza.constraints.temporal.working_time cimport WorkingTime
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.store cimport Store, negated

cdef long long INFINITY

@cython.final
cdef class Users:
    cdef long long count, capacity, limit
    cdef bint held, variable, rigid
    cdef WorkingTime calendar
    cdef Vector starts, ends, durations, demands, largests, amounts, presences, pausing, gapped
    cdef list calendars
    cdef void read_sizes(self, Store store) noexcept
    cdef bint may_change(self, Store store, Vector in_scope, long long i) noexcept
    cdef long long end_at(self, long long i, long long value) except? 0x7FFFFFFF
    cdef long long end_from(self, long long i, long long start) except? 0x7FFFFFFF
    cdef long long bound_to_end_after(self, long long i, long long time) except? 0x7FFFFFFF
    cdef long long earliest_end_then(self, Store store, long long i) except? 0x7FFFFFFF
    cdef int cite_ends_after(self, Store store, long long i, long long time) except -1
    cdef long long capacity_then(self, Store store) noexcept
    cdef int cite_demand(self, Store store, long long i, long long demand) except -1
    cdef bint loads_at(self, long long i, long long time) except -1
    cdef long long next_work(self, long long i, long long time) except? 0x7FFFFFFF
    cdef long long work_until(self, long long i, long long time, long long end) except? 0x7FFFFFFF
    cdef bint covered(self, Store store, long long j, long long first, long long last) except -1
    cdef long long cite_load(self, Store store, long long i, long long first, long long last, long long room) except? 0x7FFFFFFF
    cdef int cite_no_room(self, Store store, long long i, long long first, long long last, long long demand) except -1
    cdef int cite_presence(self, Store store, long long i, long long pushed) except -1

    cdef inline long long start(self, long long i) noexcept:
        return self.starts.data[i]
    cdef inline long long end(self, long long i) noexcept:
        return self.ends.data[i]
    cdef inline long long duration(self, long long i) noexcept:
        return self.durations.data[i]
    cdef inline long long demand(self, long long i) noexcept:
        return self.demands.data[i]
    cdef inline long long largest(self, long long i) noexcept:
        return self.largests.data[i]
    cdef inline long long amount(self, long long i) noexcept:
        return self.amounts.data[i]
    cdef inline long long demand_then(self, Store store, long long i) noexcept:
        return self.demand(i) if self.amount(i) < 0 else store.min_then(self.amount(i))
    cdef inline long long presence(self, long long i) noexcept:
        return self.presences.data[i]
    cdef inline bint has_end(self, long long i) noexcept:
        return self.end(i) >= 0
    cdef inline long long end_var(self, long long i) noexcept:
        return self.end(i) if self.has_end(i) else self.start(i)
    cdef inline bint interruptible(self, long long i) noexcept:
        return self.pausing.data[i] != 0
    cdef inline bint leaves_gaps(self, long long i) noexcept:
        return self.gapped.data[i] != 0
