cimport cython

@cython.final
cdef class Dice:
    cdef long long state
    cdef long long roll(self) noexcept
    cpdef long long below(self, long long n) noexcept
    cpdef double uniform(self) noexcept
