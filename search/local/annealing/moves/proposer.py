"""Makes a move of a given kind."""

from cython import longlong as i64

from cadenza.kernel.containers import Vector
from cadenza.search.local.annealing.moves.batches import BatchMoves
from cadenza.search.local.annealing.moves.blocks import BlockMoves
from cadenza.search.local.annealing.moves.editor import Editor
from cadenza.search.local.annealing.moves.insertions import Insertions
from cadenza.search.local.annealing.moves.jobs import JobMoves
from cadenza.search.local.annealing.moves.kinds import (
    ADVANCE_JOB,
    BLOCK,
    DEFER_JOB,
    EXCHANGE,
    GENERAL_KINDS,
    HOLD,
    INSERT,
    INSERT_RUN,
    JOIN_FAMILY,
    MERGE,
    POSTPONE,
    REASSIGN,
    REBATCH,
    REBATCH_JOB,
    REPLAN,
    SETTLE,
    SETTLE_JOB,
    SHIFT_JOB,
    SLIDE,
    SPLIT,
    SWAP,
    SWAP_JOBS,
    TRADE,
    TRADE_JOBS,
    TRADE_TIMES,
)
from cadenza.search.local.annealing.moves.modes import ModeMoves
from cadenza.search.local.annealing.moves.order import OrderMoves
from cadenza.search.local.annealing.moves.times import TimeMoves
from cadenza.search.randomness import Random


class Proposer:
    def __init__(self, editor: Editor, random: Random) -> None:
        self.editor, self.instance, self.sequence = editor, editor.instance, editor.sequence
        self.order, self.blocks = OrderMoves(editor, random), BlockMoves(editor, random)
        self.modes, self.jobs = ModeMoves(editor, random), JobMoves(editor, random)
        self.times, self.batches = TimeMoves(editor, random), BatchMoves(editor, random)
        self.insertions = Insertions(editor, random)
        kinds = list(range(GENERAL_KINDS))
        if editor.urgency.waits:
            kinds += [SETTLE, SETTLE_JOB, TRADE_TIMES]
        if editor.schedule.overlaps.has_batches:
            kinds += [REBATCH, REBATCH_JOB, SPLIT, MERGE]
        self.kinds = Vector(kinds)  # those that suit the problem

    def propose(self, kind: i64, task: i64) -> bool:
        self.editor.begin(
            kind
            in (ADVANCE_JOB, DEFER_JOB, SWAP_JOBS, SHIFT_JOB, TRADE_JOBS, SETTLE_JOB, REBATCH_JOB)
        )
        if kind == REASSIGN:
            found = self.modes.reassign(task)
        elif kind == REPLAN:
            found = self.jobs.replan(task)
        elif kind == POSTPONE:
            found = self.jobs.postpone(task)
        elif kind == EXCHANGE:
            found = self.modes.exchange(task)
        else:
            mode = self.sequence.mode.data[task]
            found = self.instance.present.data[mode] != 0 and self.move_present(kind, task, mode)
        return found and self.editor.complete()

    def move_present(self, kind: i64, task: i64, mode: i64) -> bool:
        if kind == HOLD:
            return self.times.hold(task)
        if self.instance.row.data[task] >= 0:
            return self.order.move_row(kind, task)
        if kind == INSERT:
            return self.insertions.insert_task(task)
        if kind == INSERT_RUN:
            return self.insertions.insert_run(task)
        if kind == SLIDE:
            return self.order.slide(task)
        if kind == SHIFT_JOB:
            return self.order.shift_job(task, self.order.offset())
        if kind in (TRADE, TRADE_JOBS):
            return self.order.trade(task)
        if kind in (SETTLE, SETTLE_JOB):
            return self.times.settle(task)
        if kind == TRADE_TIMES:
            return self.times.trade_times(task)
        use = self.instance.batch_use.data[mode] if kind >= REBATCH else self.order.any_use(mode)
        if use < 0:
            return False
        if use == self.instance.batch_use.data[mode]:
            return self.move_in_batch(kind, use)
        if kind in (BLOCK, JOIN_FAMILY):
            return self.blocks.move_block(use, kind == JOIN_FAMILY)
        return self.order.reorder(kind, use)

    def move_in_batch(self, kind: i64, use: i64) -> bool:
        if kind in (REBATCH, REBATCH_JOB, JOIN_FAMILY):
            return self.batches.rebatch(use)
        if kind == SPLIT:
            return self.batches.split(use)
        if kind == MERGE:
            return self.batches.merge(use)
        return self.batches.move_batch(use, kind in (SWAP, SWAP_JOBS))
