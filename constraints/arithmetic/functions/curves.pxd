cimport cython
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.store cimport Store

cdef long long INFINITY

cdef class Curve:
    cdef long long lowest
    cdef long long value(self, long long x) noexcept
    cdef long long straight_until(self, long long x, long long step) noexcept
    cdef long long least(self, Store store, long long low, long long high, long long enough) noexcept
    cdef long long slope_within(self, long long low, long long high) noexcept
    cdef long long above_until(self, Store store, long long x, long long stop, long long limit) noexcept

@cython.final
cdef class Lines(Curve):
    cdef Vector starts, values, slopes
    cdef inline long long piece(self, long long x) noexcept

@cython.final
cdef class Window(Curve):
    cdef Lines paid, earned
    cdef long long shortest, longest
