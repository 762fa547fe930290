"""The kinds of move. One on a *job* takes linked tasks along in time, not only in the list."""

ADVANCE, DEFER, ADVANCE_JOB, DEFER_JOB, SWAP, SWAP_JOBS = 0, 1, 2, 3, 4, 5  # on a machine
OVERTAKE = 6  # the task that holds it up
BLOCK, JOIN_FAMILY = 7, 8
SHIFT_JOB, SLIDE, HOLD = 9, 10, 11  # in time
TRADE, TRADE_JOBS = 12, 13  # turns at a shared resource or a stock
REASSIGN, EXCHANGE = 14, 15  # modes
REPLAN, POSTPONE = 16, 17  # whole jobs
INSERT, INSERT_RUN = 18, 19  # where the forecast is best
GENERAL_KINDS = 20
SETTLE, SETTLE_JOB, TRADE_TIMES = 20, 21, 22  # where waiting may pay
REBATCH, REBATCH_JOB, SPLIT, MERGE = 23, 24, 25, 26  # where there are batches

LONGEST_BLOCK = 40  # tasks that move together
FARTHEST = 500  # places in the list, for a task to trade with
