"""The reference model's expressions. A variable is a `Node`, and everything else a sum of nodes."""

import operator

COMPARE = {
    "<=": operator.le,
    "<": operator.lt,
    "==": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}


class Node:
    """`task` is set on a start or end, which has the value None while that task is absent."""

    def __init__(self, kind, *arguments, task=None):
        self.kind, self.arguments, self.task = kind, arguments, task


class Test:
    def __init__(self, form, op):
        self.form, self.op = form, op


def comparing(op):
    return lambda self, other: Test(self - other, op)


class Form:
    def __init__(self, terms, constant=0):
        self.terms = {node: factor for node, factor in terms.items() if factor}
        self.constant = constant

    def __add__(self, other):
        other = form_of(other)
        nodes = self.terms | other.terms
        terms = {node: self.terms.get(node, 0) + other.terms.get(node, 0) for node in nodes}
        return Form(terms, self.constant + other.constant)

    def __mul__(self, factor):
        return Form({node: k * factor for node, k in self.terms.items()}, self.constant * factor)

    def __neg__(self):
        return self * -1

    def __sub__(self, other):
        return self + -other

    def __rsub__(self, other):
        return -self + other

    def __invert__(self):
        return 1 - self

    __radd__, __rmul__, __hash__ = __add__, __mul__, object.__hash__
    __le__, __lt__, __eq__, __ne__, __ge__, __gt__ = map(comparing, COMPARE)

    @property
    def node(self):
        [node] = self.terms
        return node

    def value(self, values):
        """None if it mentions an absent task."""
        total = self.constant
        for node, factor in self.terms.items():
            if values[node] is None:
                return None
            total += factor * values[node]
        return total

    def value_or_zero(self, values):
        """The times of absent tasks count as 0."""
        return self.constant + sum([k * (values[node] or 0) for node, k in self.terms.items()])


def form_of(item):
    return item if isinstance(item, Form) else Form({}, item)


def choices(item):
    """The values of an integer or a declared variable."""
    return item.node.arguments if isinstance(item, Form) else (item,)


def largest(item):
    return choices(item)[-1]
