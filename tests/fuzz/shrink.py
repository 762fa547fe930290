"""Makes a failing case smaller, for as long as it fails in the same way."""

import ast
import copy
import re

from fuzz.compare import compare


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
        candidates = list(simpler(source))
        for place in range(place, len(candidates)):  # noqa: B020
            if fails(candidates[place]):
                source, smaller = candidates[place], True
                break
        else:
            if not smaller:
                return source
            place, smaller = 0, False


def shrink_failure(source, error):
    return shrink(source, lambda smaller: kind(failure(smaller)) == kind(error))


def simpler(source):
    lines = source.splitlines()
    for place in reversed(range(1, len(lines))):
        yield "\n".join(without(lines, place))
    for place, line in enumerate(lines):
        for tree in variants(ast.parse(line).body[0]):
            yield "\n".join([*lines[:place], ast.unparse(tree), *lines[place + 1 :]])


def without(lines, place):
    """Drops a line, and those that need a name which is gone."""
    gone, kept = set(), lines[:place]
    for line in lines[place:]:
        if line is lines[place] or gone.intersection(re.findall(r"\w+", line)):
            gone.update(re.findall(r"^(\w+) = ", line))
        else:
            kept.append(line)
    return kept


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
            for k in range(len(keys)):
                yield changed(keys=dropped(keys, k), values=dropped(values, k))
    for field, value in ast.iter_fields(node):
        if isinstance(value, ast.AST):
            yield from (changed(**{field: part}) for part in variants(value))
        for k, item in enumerate(value if isinstance(value, list) else ()):
            for part in variants(item):
                yield changed(**{field: [*value[:k], part, *value[k + 1 :]]})
