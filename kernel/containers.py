"""Growable arrays: raw memory when compiled, lists when not. No other module holds a pointer.

Compiled code indexes `data` and `rows` directly, and must read them again after anything grows.
"""

# The allocator and the pointer types are known to the compiler alone.
# ruff: noqa: F821
# mypy: disable-error-code="name-defined, no-untyped-call, arg-type, call-overload"

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import cython
from cython import longlong as i64


def reallocated(block: Any, items: i64) -> Any:
    """Compiled only. Every item is 8 bytes or fewer."""
    grown = PyMem_Realloc(block, 8 * items)
    if not grown:
        raise MemoryError
    return grown


class Vector:
    """64-bit integers."""

    def __init__(self, items: Iterable[int] = ()) -> None:
        if not cython.compiled:
            self.data: list[int] = []
            self.size: int = 0
            self.capacity: int = 0
        for item in items:
            self.push(item)

    def __dealloc__(self) -> None:
        PyMem_Free(self.data)

    def reserve(self, capacity: i64) -> None:
        if capacity > self.capacity:
            capacity = max(capacity, 2 * self.capacity)
            if cython.compiled:
                self.data = cython.cast(cython.p_longlong, reallocated(self.data, capacity))
            else:
                self.data += [0] * (capacity - self.capacity)
            self.capacity = capacity

    def resize(self, size: i64, fill: i64) -> None:
        self.reserve(size)
        for i in range(self.size, size):
            self.data[i] = fill
        self.size = size

    if not cython.compiled:  # inline in the header

        def push(self, item: i64) -> None:
            if self.size == self.capacity:
                self.reserve(self.size + 1)
            self.data[self.size] = item
            self.size += 1

        def push_pair(self, first: i64, second: i64) -> None:
            if self.size + 2 > self.capacity:
                self.reserve(self.size + 2)
            self.data[self.size] = first
            self.data[self.size + 1] = second
            self.size += 2

        def pop(self) -> i64:
            self.size -= 1
            return self.data[self.size]

    def copy_from(self, other: Vector) -> None:
        self.reserve(other.size)
        for i in range(other.size):
            self.data[i] = other.data[i]
        self.size = other.size

    def to_list(self) -> list[int]:
        return [self.data[i] for i in range(self.size)]


class Floats:
    def __init__(self) -> None:
        if not cython.compiled:
            self.data: list[float] = []
            self.size: int = 0
            self.capacity: int = 0

    def __dealloc__(self) -> None:
        PyMem_Free(self.data)

    def push(self, item: float) -> None:
        if self.size == self.capacity:
            capacity = 2 * self.size + 1
            if cython.compiled:
                self.data = cython.cast(cython.p_double, reallocated(self.data, capacity))
            else:
                self.data += [0.0] * (capacity - self.capacity)
            self.capacity = capacity
        self.data[self.size] = item
        self.size += 1


class Table:
    """Rows of 64-bit integers, each of which grows by itself."""

    def __init__(self) -> None:
        if not cython.compiled:
            self.rows: list[list[int]] = []
            self.sizes: list[int] = []
            self.capacities: list[int] = []
            self.count: int = 0
            self.capacity: int = 0

    def __dealloc__(self) -> None:
        for row in range(self.count):
            PyMem_Free(self.rows[row])
        PyMem_Free(self.rows)
        PyMem_Free(self.sizes)
        PyMem_Free(self.capacities)

    def add_rows(self, count: i64) -> None:
        """Grow to at least `count` rows."""
        if cython.compiled:
            if count > self.capacity:
                room = max(count, 2 * self.capacity)
                self.rows = cython.cast(cython.pp_longlong, reallocated(self.rows, room))
                self.sizes = cython.cast(cython.p_longlong, reallocated(self.sizes, room))
                self.capacities = cython.cast(cython.p_longlong, reallocated(self.capacities, room))
                self.capacity = room
            for row in range(self.count, count):
                self.rows[row] = cython.NULL
                self.sizes[row] = self.capacities[row] = 0
        else:
            self.rows += [[] for _ in range(self.count, count)]
            self.sizes += [0] * (count - self.count)
            self.capacities += [0] * (count - self.count)
        self.count = max(self.count, count)

    def reserve(self, row: i64, room: i64) -> None:
        if cython.compiled:
            self.rows[row] = cython.cast(cython.p_longlong, reallocated(self.rows[row], room))
        else:
            self.rows[row] += [0] * (room - self.capacities[row])
        self.capacities[row] = room

    if not cython.compiled:  # inline in the header

        def extend(self, row: i64, items: i64) -> i64:
            """Lengthen a row, and return the place of its first new item."""
            size = self.sizes[row]
            if size + items > self.capacities[row]:
                self.reserve(row, 2 * size + items)
            self.sizes[row] = size + items
            return size

        def push(self, row: i64, item: i64) -> None:
            place = self.extend(row, 1)
            self.rows[row][place] = item
