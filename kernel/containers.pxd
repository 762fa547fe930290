cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Realloc

cdef void* reallocated(void* block, long long items) except NULL

@cython.final
cdef class Vector:
    cdef long long* data
    cdef readonly long long size
    cdef long long capacity
    cdef int reserve(self, long long capacity) except -1
    cdef int resize(self, long long size, long long fill) except -1
    cdef int copy_from(self, Vector other) except -1
    cpdef list to_list(self)
    cdef inline int push(self, long long item) except -1:
        if self.size == self.capacity:
            self.reserve(self.size + 1)
        self.data[self.size] = item
        self.size += 1
    cdef inline int push_pair(self, long long first, long long second) except -1:
        if self.size + 2 > self.capacity:
            self.reserve(self.size + 2)
        self.data[self.size] = first
        self.data[self.size + 1] = second
        self.size += 2
    cdef inline long long pop(self) noexcept:
        self.size -= 1
        return self.data[self.size]

@cython.final
cdef class Floats:
    cdef double* data
    cdef long long size, capacity
    cdef int push(self, double item) except -1

@cython.final
cdef class Table:
    cdef long long** rows
    cdef long long* sizes
    cdef long long* capacities
    cdef long long count, capacity
    cdef int add_rows(self, long long count) except -1
    cdef int reserve(self, long long row, long long room) except -1
    cdef inline long long extend(self, long long row, long long items) except? 0x7FFFFFFF:
        size = self.sizes[row]
        if size + items > self.capacities[row]:
            self.reserve(row, 2 * size + items)
        self.sizes[row] = size + items
        return size
    cdef inline int push(self, long long row, long long item) except -1:
        place = self.extend(row, 1)
        self.rows[row][place] = item
