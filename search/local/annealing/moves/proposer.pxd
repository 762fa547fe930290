cimport cython
from cadenza.search.local.annealing.moves.editor cimport Editor
from cadenza.search.local.schedule.instance cimport Instance
from cadenza.search.local.schedule.sequence cimport Sequence
from cadenza.search.randomness cimport Random
from cadenza.search.local.annealing.moves.blocks cimport BlockMoves
from cadenza.search.local.annealing.moves.jobs cimport JobMoves
from cadenza.search.local.annealing.moves.modes cimport ModeMoves
from cadenza.search.local.annealing.moves.order cimport OrderMoves
from cadenza.search.local.annealing.moves.batches cimport BatchMoves
from cadenza.search.local.annealing.moves.times cimport TimeMoves
from cadenza.search.local.annealing.moves.insertions cimport Insertions
from cadenza.kernel.containers cimport Vector

cdef long long ADVANCE_JOB, BLOCK, DEFER_JOB, EXCHANGE, HOLD, JOIN_FAMILY, REASSIGN, REPLAN, POSTPONE, SHIFT_JOB, SLIDE, SWAP_JOBS, TRADE, TRADE_JOBS
cdef long long INSERT, INSERT_RUN, MERGE, REBATCH, REBATCH_JOB, SETTLE, SETTLE_JOB, SPLIT, SWAP, TRADE_TIMES

@cython.final
cdef class Proposer:
    cdef Editor editor
    cdef Instance instance
    cdef Sequence sequence
    cdef OrderMoves order
    cdef BlockMoves blocks
    cdef ModeMoves modes
    cdef JobMoves jobs
    cdef Insertions insertions
    cdef TimeMoves times
    cdef BatchMoves batches
    cdef Vector kinds
    cdef bint propose(self, long long kind, long long task) except -1
    cdef bint move_present(self, long long kind, long long task, long long mode) except -1
    cdef bint move_in_batch(self, long long kind, long long use) except -1
