cimport cython
from cadenza.search.local.annealing.moves.editor cimport Editor
from cadenza.search.local.annealing.moves.mover cimport Mover
from cadenza.search.local.schedule.costs.forecast cimport Forecast

cdef long long FARTHEST, LONGEST_RUN, MOST_MODES, NEAREST
cdef double NOISE

@cython.final
cdef class Insertions(Mover):
    cdef Forecast forecast
    cdef double temperature, allowance, least
    cdef long long first, last, freed, reach, place, mode, start
    cdef bint insert_task(self, long long task) except -1
    @cython.locals(size=cython.longlong)
    cdef bint insert_run(self, long long task) except -1
    cdef inline bint is_kin(self, long long use, long long other) noexcept
    cdef int put(self, long long task, long long mode, long long start) except -1
    cdef void take_out(self, long long first, long long last) noexcept
    cdef inline double run_cost(self, long long first, long long last, long long start, long long end) noexcept
    @cython.locals(steps=cython.longlong, at_home=bint)
    cdef void look_over(self, long long first, long long last, long long mode, double extra) noexcept
