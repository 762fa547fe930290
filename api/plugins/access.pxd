from cadenza.kernel.containers cimport Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store
from cadenza.plugins.lens cimport Lens

cdef long long IDLE, PROPAGATING, CALL_WORK, STEP_WORK

cdef class Access(Propagator):
    cdef Lens lens
    cdef Engine engine
    cdef Store store
    cdef Propagator closer
    cdef Vector known, reason
    cdef set known_set
    cdef list wishes
    cdef long long phase, steps
    cdef double next_look
    cdef bint failed, spelt
    cdef object interruption
    cdef int begin(self, long long phase) except -1
    cdef bint end(self) except -1
    cdef int look_up(self) except -1
    cdef int step(self) except -1
    cdef int read(self, object item) except -1
    cdef void depend_on(self, long long var) except *
    cdef bint contains(self, long long value) except -1
    cdef int writable(self, str what) except -1
    cdef void justify(self, object because) except *
    cdef int cite_condition(self, object condition) except -1
    cdef void push(self, long long var, long long value) except *
    cdef void remove(self, long long var, long long value) except *
    cdef int cite_known(self, long long count, Vector reason) except -1
