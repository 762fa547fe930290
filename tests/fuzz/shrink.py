"""Makes a failing case smaller, for as long as it fails in the same way."""

import ast
import copy
import re
import time
from itertools import islice

from fuzz.compare import compare
from fuzz.models.mixed import without

SECONDS = 20  # of processor time


def failure(source):
    """The exception that the case ends in, or None."""
    try:
        compare(source)
    except Exception as error:
        return error
    return None


def kind(error):
    return type(error), re.split(r"[^A-Za-z _()-]", str(error))[0]


def shrink(source, fails):
    place, smaller = 0, False
    while True:
        for number, candidate in islice(enumerate(simpler(source)), place, None):
            if fails(text := candidate()):
                source, place, smaller = text, number, True
                break
        else:
            if not smaller:
                return source
            place, smaller = 0, False


def shrink_failure(source, error):
    """For a limited time, since a large case has thousands of simpler ones."""
    until = time.process_time() + SECONDS
    return shrink(
        source, lambda less: time.process_time() < until and kind(failure(less)) == kind(error)
    )


def simpler(source):
    """Functions that make the simpler sources, which takes too long to do for all."""
    lines = source.splitlines()
    for place in reversed(range(1, len(lines))):
        yield lambda place=place: "\n".join(without(lines, place))
    for place, line in reversed(list(enumerate(lines))):
        for tree in variants(ast.parse(line).body[0]) if not line.startswith("planted") else ():
            yield lambda k=place, tree=tree: "\n".join(
                [*lines[:k], ast.unparse(tree), *lines[k + 1 :]]
            )


def variants(node):
    """Copies of a syntax tree with one thing left out or one number lowered."""

    def changed(**fields):
        twin = copy.copy(node)
        vars(twin).update(fields)
        return twin

    def dropped(items, place):
        return items[:place] + items[place + 1 :]

    match node:
        case ast.Constant(value=int(value)) if value > 0 and value is not True:
            yield from (ast.Constant(less) for less in sorted({0, value // 2, value - 1}))
        case ast.BinOp() | ast.UnaryOp():
            yield from (part for part in ast.iter_child_nodes(node) if isinstance(part, ast.expr))
        case ast.List(elts=items):
            yield from (changed(elts=dropped(items, k)) for k in range(len(items)))
        case ast.Call(keywords=keywords):
            yield from (changed(keywords=dropped(keywords, k)) for k in range(len(keywords)))
        case ast.Dict(keys=keys, values=values):
            for half in (slice(len(keys) // 2), slice(len(keys) // 2, None)) if keys[8:] else ():
                yield changed(keys=keys[half], values=values[half])
            for k in range(len(keys)):
                yield changed(keys=dropped(keys, k), values=dropped(values, k))
    for field, value in ast.iter_fields(node):
        if isinstance(value, ast.AST):
            yield from (changed(**{field: part}) for part in variants(value))
        for k, item in enumerate(value if isinstance(value, list) else ()):
            for part in variants(item):
                yield changed(**{field: [*value[:k], part, *value[k + 1 :]]})
