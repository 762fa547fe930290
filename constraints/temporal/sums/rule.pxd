from cadenza.constraints.arithmetic.functions.bound cimport FunctionBound
from cadenza.constraints.temporal.network cimport TemporalNetwork
from cadenza.constraints.temporal.sums.combination cimport Combination
from cadenza.constraints.temporal.sums.flow cimport Flow
from cadenza.constraints.temporal.sums.inequalities cimport Inequalities
from cadenza.kernel.containers cimport Table, Vector
from cadenza.kernel.engine cimport Engine
from cadenza.kernel.propagator cimport Propagator
from cadenza.kernel.store cimport Store

cdef long long TRUE, PATIENCE, LONGEST_REST, CHEAP, WORK_PER_VARIABLE, SUMS_PER_CALL, MOST_NOTES
cdef long long LAPS, MOST_SKIPS, LARGEST_LINE

cdef class LaggedSums(Propagator):
    cdef Engine engine
    cdef TemporalNetwork network
    cdef Inequalities rows
    cdef Flow flow
    cdef list curves
    cdef Combination combination
    cdef Vector row, due, misses, lines
    cdef Table weights, priced, curved
    cdef long long objectives, cursor, watched_arcs, laps, idle, skips
    cpdef int watch_new_guards(self) except -1
    cdef long long most_work(self) noexcept
    cdef bint take_turn(self, long long place, long long sharers) except -1
    cdef int find_flow(self, long long place) except -1
    cdef int find_lines(self, long long place) except -1
    cdef bint enforce(self, long long place) except -1

cdef class Alarm(Propagator):
    cdef LaggedSums rule
