cimport cython
from cadenza.constraints.arithmetic.functions.bound cimport FunctionBound
from cadenza.kernel.store cimport Store

@cython.final
cdef class Product(FunctionBound):
    pass

@cython.final
cdef class Square(FunctionBound):
    cdef long long sign
