"""Any Python value, restored on backtrack: the store trails a place in a list of values."""

from typing import Any

from cython import longlong as i64

from cadenza.plugins.access import Access
from cadenza.plugins.states import IDLE


class Cell:
    def __init__(self, access: Access | None = None, value: Any = None) -> None:
        self.access, self.history = access, [value]
        self.cell = 0 if access is None else access.store.new_cell(0)

    def place(self) -> i64:
        if self.access is None or self.access.phase == IDLE:
            raise RuntimeError(
                "a trailed cell works only within calls to the plug-in that made it, in the solve "
                "that made it; make it anew in attach, and run one solve of a plug-in at a time"
            )
        return self.access.store.cells.data[self.cell]

    def get(self) -> Any:
        return self.history[self.place()]

    def put(self, value: Any) -> None:
        place = self.place()
        assert self.access is not None
        place += self.access.store.level > 0
        del self.history[place:]
        self.history.append(value)
        self.access.store.set_cell(self.cell, place)

    def __reduce__(self) -> Any:
        return Cell, ()  # a copy belongs to no solve
