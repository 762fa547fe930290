cimport cython
from cadenza.plugins.access cimport Access

cdef long long IDLE

@cython.final
cdef class Cell:
    cdef Access access
    cdef list history
    cdef long long cell
    cdef long long place(self) except? 0x7FFFFFFF
