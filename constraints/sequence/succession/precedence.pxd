from cadenza.constraints.intervals cimport Intervals
from cadenza.kernel.containers cimport Vector

cdef int cite_order(Intervals tasks, long long first, long long second, bint or_with) except -1
