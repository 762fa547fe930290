cimport cython
from cadenza.constraints.arithmetic.functions.bound cimport FunctionBound
from cadenza.constraints.temporal.sums.inequalities cimport Inequalities
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.store cimport Store, negated

cdef long long TRUE, INFINITY
cdef double LARGEST

@cython.final
cdef class Combination:
    cdef Store store
    cdef Vector factor, touched, conditions, terms
    cdef long long limit
    cdef double magnitude
    cdef int begin(self) except -1
    cdef bint fits(self, double multiple, double weight, double value) noexcept
    cdef int add_term(self, long long multiple, long long weight, long long var) except -1
    cdef void add_limit(self, long long multiple, long long limit) noexcept
    cdef int add_flag(self, long long flag) except -1
    cdef int add_row(self, long long multiple, Inequalities rows, long long row) except -1
    cdef int add_arc(self, long long multiple, long long source, long long target, long long length) except -1
    cdef int add_line(self, long long multiple, long long var, FunctionBound rule) except -1
    cdef bint enforce(self, long long guard, long long cause) except -1
    cdef long long note(self) except? 0x7FFFFFFF
    cdef int explain(self, long long var, long long value, long long data) except -1
