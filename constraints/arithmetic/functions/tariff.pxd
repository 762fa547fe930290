cimport cython
from cadenza.constraints.arithmetic.functions.bound cimport FunctionBound
from cadenza.constraints.arithmetic.functions.curves cimport Lines, Window
from cadenza.constraints.temporal.working_time cimport WorkingTime
from cadenza.kernel.store cimport Store

@cython.final
cdef class Tariff(FunctionBound):
    cdef Window curve
    cdef WorkingTime clock
    cdef inline long long worked(self, long long time) noexcept
    cdef inline long long reach(self, long long work) noexcept
    cdef inline void fit_window(self) noexcept
