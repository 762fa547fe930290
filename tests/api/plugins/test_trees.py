import copy
import pickle
import random

import numpy as np
import pytest

from cadenza import ModelError
from cadenza.plugins.trees import ThetaLambdaTree, ThetaTree

BELOW_ALL = -(2**61)


def ect(tasks):
    end = BELOW_ALL
    for est, duration in sorted(tasks):
        end = max(end, est) + duration
    return end


@pytest.mark.parametrize("size", [1, 2, 3, 5, 8, 13])
def test_both_trees_against_a_plain_schedule(size):
    rng = random.Random(size)
    starts = sorted(rng.randint(-20, 20) for _ in range(size))
    plain, coloured, white, gray = ThetaTree(size), ThetaLambdaTree(size), {}, {}
    for _ in range(300):
        leaf, kind = rng.randrange(size), rng.choice([white, gray, None])
        task = starts[leaf], rng.randint(0, 9)
        for tasks in white, gray:
            tasks.pop(leaf, None)
        if kind is None:
            coloured.remove(leaf)
        else:
            kind[leaf] = task
            coloured.insert(leaf, *task, gray=kind is gray)
        plain.insert(leaf, *task) if kind is white else plain.remove(leaf)
        end = ect(white.values())
        with_one = {leaf: ect([*white.values(), task]) for leaf, task in gray.items()}
        most = max([end, *with_one.values()])
        assert max(plain.ect, BELOW_ALL) == max(coloured.ect, BELOW_ALL) == end
        assert max(coloured.gray_ect, BELOW_ALL) == most
        assert with_one[coloured.responsible] == most if most > end else not coloured.responsible
        assert (coloured.responsible is None) == (most == end)


@pytest.mark.parametrize("kind", [ThetaTree, ThetaLambdaTree])
@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda t: t.insert(3, 0, 1), IndexError, "no leaf 3 in a tree of size 3"),
        (lambda t: t.remove(-1), IndexError, "no leaf -1"),
        (lambda t: t.remove(2**70), IndexError, "no leaf"),
        (lambda t: t.insert(0.0, 0, 1), TypeError, "a leaf must be an integer"),
        (lambda t: t.insert(0, None, 1), TypeError, "the earliest start must be an integer"),
        (lambda t: t.insert(0, -(2**63), 1), ModelError, "the earliest start must be at least"),
        (lambda t: t.insert(0, 0, -1), ModelError, "the duration must be at least 0"),
        (lambda t: t.insert(0, 0, 2**60), ModelError, "must add up to at most"),
        (lambda t: type(t)(-1), ModelError, "the size of a tree must be at least 0"),
        (lambda t: t.__init__(10**18), ModelError, "the size of a tree must be at most"),
        (lambda t: t.__setstate__(([(9, 0, 1, 0)], None)), IndexError, "no leaf 9"),
        (lambda t: setattr(t, "ect", 0), AttributeError, "ect"),
    ],
)
def test_a_refused_call_changes_nothing(kind, call, error, words):
    tree = kind(3)
    tree.insert(np.int64(1), np.int32(4), 2)
    with pytest.raises(error, match=words):
        call(tree)
    assert tree.ect == 6


@pytest.mark.parametrize("kind", [ThetaTree, ThetaLambdaTree])
def test_a_tree_without_leaves(kind):
    tree = kind(2)

    class Shrinks:
        def __index__(self):
            tree.__init__(0)
            return 1

    with pytest.raises(IndexError, match="size 0"):
        tree.insert(1, 0, Shrinks())
    assert tree.ect == kind(0).ect == kind(5).ect < BELOW_ALL
    with pytest.raises((IndexError, AttributeError)):  # the second if it is not compiled
        kind.__new__(kind).insert(0, 0, 1)


@pytest.mark.parametrize("kind", [ThetaTree, ThetaLambdaTree])
def test_half_a_constructor_leaves_no_leaf_to_write_to(kind):
    tree = kind(1)
    kind.__base__.__init__(tree, 1000)
    with pytest.raises(IndexError):
        tree.insert(999, 0, 1)


@pytest.mark.parametrize("clone", [copy.copy, lambda tree: pickle.loads(pickle.dumps(tree))])
def test_a_copy_is_a_tree_of_its_own(clone):
    plain, coloured = ThetaTree(2), ThetaLambdaTree(2)
    plain.insert(0, 1, 2)
    coloured.insert(0, 1, 2)
    coloured.insert(1, 2, 5, gray=True)
    copies = clone(plain), clone(coloured)
    plain.remove(0)
    coloured.remove(1)
    assert (copies[0].ect, copies[1].ect, copies[1].gray_ect, copies[1].responsible) == (3, 3, 8, 1)
