cimport cython
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.store cimport Store
from cadenza.plugins.graph.order cimport Graph
from cadenza.plugins.holes cimport Holes

cdef long long FAR

@cython.final
cdef class Domain:
    cdef Engine engine
    cdef Store store
    cdef Holes holes
    cdef object data
    cdef Vector variables, offsets
    cdef list allowed
    cdef readonly object graphs
    cdef dict places, resources
    cdef public bint growing
    cdef long long var, offset
    cdef tuple values
    cdef void focus(self, object item) except *
    cdef int focus_at(self, long long place) except -1
    cdef long long focus_on_data(self, object var) except? 0x7FFFFFFF
    cdef int focus_on_other(self, object item) except -1
    cdef bint focus_on_order(self, object order) except -1
    cdef Graph graph_of(self, object resource)
    cdef long long own_low(self) noexcept
    cdef bint is_present(self) noexcept
    cdef long long low(self) noexcept
    cdef long long high(self) noexcept
    cdef bint is_fixed(self, long long var) noexcept
    cdef bint is_listed(self, long long value) except -1
    cdef long long rounded(self, long long value, bint upper) except? 0x7FFFFFFF
    cdef bint cite_min(self, long long value, Vector reason, bint own) except -1
    cdef bint cite_max(self, long long value, Vector reason) except -1
    cdef bint cite_gap(self, long long value, Vector reason, bint own) except -1
    cdef bint cite(self, object condition, Vector reason, bint own) except -1
    cdef bint cite_order(self, object literal, Vector reason) except -1
    cdef bint cite_sum(self, object form, long long sign, long long limit, Vector reason, bint own) except -1
    cdef long long number(self, object value) except? 0x7FFFFFFF
