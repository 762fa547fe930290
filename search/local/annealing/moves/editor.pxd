cimport cython
from cadenza.kernel.containers cimport Vector
from cadenza.search.local.annealing.budgets cimport Budgets
from cadenza.search.local.annealing.urgency cimport Urgency
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.schedule.links cimport Links
from cadenza.search.local.schedule.schedule cimport Schedule
from cadenza.search.local.schedule.sequence cimport Sequence
from cadenza.search.local.annealing.moves.seats cimport Seats
from cadenza.search.randomness cimport Random

cdef long long MOST_DRAGGED, MOST_MENDED

@cython.final
cdef class Editor:
    cdef Schedule schedule
    cdef Urgency urgency
    cdef Budgets budgets
    cdef Instance instance
    cdef Links links
    cdef Sequence sequence
    cdef Random random
    cdef Seats seats
    cdef Vector aim, unchecked
    cdef bint in_time
    cdef void begin(self, bint in_time) noexcept
    cdef int put(self, long long task, long long target, long long aim, long long mode) except -1
    cdef void put_at(self, long long task, long long time, long long mode) except *
    cdef int join(self, long long task, long long first, long long mode) except -1
    cdef int put_before(self, long long task, long long other, long long mode) except -1
    cdef int put_after(self, long long task, long long other, long long mode) except -1
    cdef int switch(self, long long task, long long mode, long long beside) except -1
    cdef int mend_budgets(self) except -1
    cdef bint complete(self) except -1
    cdef void keep_ahead(self, long long link, long long task) except *
    cdef void keep_behind(self, long long link, long long task) except *
    cdef void drag(self, long long task, long long target, long long aim, long long tie, bint later) except *
