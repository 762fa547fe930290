cimport cython
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.store cimport Store
from cadenza.search.lns.regions.region cimport Region
from cadenza.search.lns.steps.dispatching cimport Dispatching
from cadenza.search.lns.steps.offers cimport Offers
from cadenza.search.lns.steps.timing cimport Timing
from cadenza.search.tree.brancher cimport Brancher

cdef long long DECISION, OUTSIDE

@cython.final
cdef class StepBrancher(Brancher):
    cdef Region region
    cdef Store store
    cdef Offers offers
    cdef Brancher opener
    cdef Dispatching dispatching
    cdef bint takes_offers, dispatches, may_refute, has_refuted
    cdef Timing timing
    cdef long long fixed_cell, leapt_cell
    cdef long long next_unfixed(self) except? 0x7FFFFFFF
    cdef bint leap(self, Engine engine) except -1
    cdef int fix_low(self, long long var) except -1
