from cadenza.kernel.containers cimport Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store
from cadenza.plugins.domain cimport Domain

cdef long long IDLE, PROPAGATING, CALL_WORK, STEP_WORK, UNKNOWN, KNOWN, AWAITED

cdef class Access(Propagator):
    cdef Domain domain
    cdef Engine engine
    cdef Store store
    cdef Propagator closer
    cdef list watches, relatives
    cdef readonly Vector known
    cdef Vector interest, seen, seen_at, reason
    cdef long long phase, steps, seen_cell
    cdef double next_look
    cdef bint failed, spelt, uses_tasks
    cdef object interruption
    cdef int begin(self, long long phase) except -1
    cdef bint end(self) except -1
    cdef int look_up(self) except -1
    cdef int step(self) except -1
    cdef long long read(self, object item) except? 0x7FFFFFFF
    cdef int know(self, long long var) except -1
    cdef void see(self, long long var) except *
    cdef int see_own(self, long long var) except -1
    cdef int see_all(self, Vector literals) except -1
    cdef void note(self, long long sight) except *
    cdef long long own_bound(self, object time, bint upper) except? 0x7FFFFFFF
    cdef int set_bound(self, object item, long long value, bint upper) except -1
    cdef int see_bound(self, long long var) except -1
    cdef bint contains(self, long long value) except -1
    cdef int writable(self, str what) except -1
    cdef void justify(self, object because) except *
    cdef void cite_condition(self, object condition) except *
    cdef void push(self, long long var, long long value) except *
    cdef void remove(self, long long var, long long value) except *
    cdef int cite_seen(self, long long count, Vector reason) except -1
