cimport cython
from cadenza.kernel.containers cimport Table, Vector
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store

@cython.final
cdef class AllowedRows(Propagator):
    cdef Vector cells, flags, support, cited
    cdef Table rows_with
    cdef long long width, first_column, guard, round
    cdef inline bint is_open(self, Store store, long long row) noexcept
    cdef bint is_supported(self, Store store, long long value) noexcept
    cdef int cite_closed(self, Store store, long long row) except -1
