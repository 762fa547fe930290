from cadenza.constraints.unary.filters.theta_lambda_tree cimport ThetaLambdaTree as KernelThetaLambdaTree
from cadenza.constraints.unary.filters.theta_tree cimport ThetaTree as KernelThetaTree
from cadenza.kernel.containers cimport Vector

cdef long long NEVER, INFINITY, MAX_LEAVES

cdef long long number(object value, str what, long long low, long long high) except? 0x7FFFFFFF

cdef class Leaves:
    cdef long long _size, _total
    cdef Vector _starts, _durations, _grays
    cdef long long _place(self, object leaf) except? 0x7FFFFFFF
    cdef int _fill(self, object leaf, object est, object duration, bint gray) except -1
    cdef int _write(self, long long leaf, long long est, long long duration, bint gray) except -1
    cdef int _update(self, long long leaf) except -1

cdef class ThetaTree(Leaves):
    cdef KernelThetaTree _tree

cdef class ThetaLambdaTree(Leaves):
    cdef KernelThetaLambdaTree _tree
