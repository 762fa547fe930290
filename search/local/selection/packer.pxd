cimport cython
from cadenza.kernel.containers cimport Table, Vector
from cadenza.search.local.schedule.builder cimport Builder
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.schedule.links cimport Links
from cadenza.search.local.schedule.supplies cimport Supplies
from cadenza.search.local.selection.accounts cimport Accounts
from cadenza.search.local.selection.bookings cimport Bookings
from cadenza.search.randomness cimport Random

cdef long long INFINITY, MOST_TURNS
cdef double FORBIDDING, NOISE, NOWHERE

@cython.final
cdef class Packer:
    cdef Bookings bookings
    cdef Accounts accounts
    cdef Random random
    cdef Builder builder
    cdef Instance instance
    cdef Links links
    cdef Supplies supplies
    cdef Vector last
    cdef double slack_per_cost, thrift, noise, score
    cdef long long mode, start, turn, room_since, room_until
    cdef void hand_back(self, long long task) noexcept
    cdef bint is_hopeless(self, long long task) noexcept
    cdef bint has_stock(self, long long task) noexcept
    cdef long long stocked_from(self, long long mode) noexcept
    cdef long long last_delivery(self, long long mode, long long time) noexcept
    @cython.locals(spares_stock=bint)
    cdef bint pack(self, Table members, long long job, bint takes_stock) except -1
    cdef long long measure_room(self, long long mode, long long turn) noexcept
    cdef bint pack_task(self, long long task, bint spares_stock) except -1
    cdef void look_over(self, long long task, long long mode, long long since) noexcept
    cdef long long first_turn(self, long long task, long long mode, long long ready) noexcept
