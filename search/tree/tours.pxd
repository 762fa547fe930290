cimport cython
from cadenza.constraints.sequence.bounds.tour cimport TourBound
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.store cimport Store
from cadenza.search.tree.brancher cimport Brancher

cdef long long INFINITY

@cython.final
cdef class TourBrancher(Brancher):
    cdef list tours
    cdef long long surest_arc(self, Store store, TourBound tour) noexcept
