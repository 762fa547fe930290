cimport cython
from cadenza.constraints.intervals cimport Intervals
from cadenza.constraints.sequence.bounds.assignment cimport Assignment
from cadenza.constraints.sequence.changeovers cimport Changeovers
from cadenza.constraints.unary.filters.backoff cimport Backoff
from cadenza.kernel.containers cimport Vector
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store

cdef long long FALSE, INFINITY

cdef class TourBound(Propagator):
    cdef long long total, size, closed
    cdef Vector arcs, length, price_cells
    cdef Assignment assignment
    cdef long long cost(self, long long a, long long b) noexcept
    cdef long long cost_then(self, long long a, long long b) noexcept
    cdef int cite_cost(self, long long a, long long b, long long cost) except -1
    cdef long long note_prices(self, Store store) except? 0x7FFFFFFF
    cdef long long note(self, Store store, long long arc, long long prices) except? 0x7FFFFFFF
    cdef long long cite_row(self, Store store, long long a, long long taken, long long prices, long long excess) except? 0x7FFFFFFF

@cython.final
cdef class TimedTour(TourBound):
    cdef Intervals tasks
    cdef long long depot
    cdef Backoff backoff
