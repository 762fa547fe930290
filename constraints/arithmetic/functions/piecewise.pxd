cimport cython
from cadenza.constraints.arithmetic.functions.bound cimport FunctionBound
from cadenza.constraints.arithmetic.functions.curves cimport Lines
from cadenza.kernel.store cimport Store

@cython.final
cdef class Piecewise(FunctionBound):
    cdef Lines curve
