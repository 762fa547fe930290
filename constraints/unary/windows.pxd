cimport cython
from cadenza.constraints.unary.buckets cimport Buckets
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.sorting cimport Order
from cadenza.kernel.store cimport Store

cdef long long FALSE, NEVER, PRESENT, ABSENT

@cython.final
cdef class Windows:
    cdef Store store
    cdef Windows mirror
    cdef long long side, count
    cdef Vector start, shift, duration, presence, arcs
    cdef Vector status, est, ect, lst, lct, reach
    cdef Order est_order, ect_order
    cdef Buckets buckets
    cdef Vector by_est, by_ect, by_lst, by_lct
    cdef bint est_sorted, ect_sorted, blocks_found

    cdef void refresh(self) noexcept
    cdef void expire(self) noexcept
    cdef int sort_by_est(self) except -1
    cdef int sort_by_ect(self) except -1
    cdef int sort_by_lst(self) except -1
    cdef int sort_by_lct(self) except -1
    cdef void list_living(self, Order order, Vector rising, Vector falling) noexcept
    cdef void find_blocks(self) except *
    cdef long long ect_of_predecessors(self, long long i) noexcept
    cdef bint movable(self, long long i) noexcept
    cdef bint raise_est(self, long long i, long long est, long long cause, long long data) except -1
    cdef long long est_then(self, long long i) noexcept
    cdef long long lst_then(self, long long i) noexcept
    cdef int cite_est(self, long long i, long long est) except -1
    cdef int cite_lst(self, long long i, long long lst) except -1
    cdef int cite_pushed(self, long long i) except -1
