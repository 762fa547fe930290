"""Stand-ins for `perf_counter`, so that a test of a time limit does not depend on speed."""

from itertools import count


def ticking_clock():
    """Each look at it takes a second."""
    return count().__next__


def interrupting_clock(looks):
    """It stands still, and Ctrl-C comes after that many looks."""
    tick = ticking_clock()

    def clock():
        if tick() == looks:
            raise KeyboardInterrupt
        return 0

    return clock
