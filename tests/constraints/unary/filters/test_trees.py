"""The trees have no Python interface, so their own source is run here uncompiled."""

import random

from cadenza.constraints.unary.constants import NEVER
from support.engine.unary import ect
from support.engine.uncompiled import uncompiled


def random_leaves(rng):
    starts = sorted(rng.randint(-5, 10) for _ in range(rng.randint(1, 6)))
    return [(est, None, rng.randint(1, 5)) for est in starts]


def test_theta_tree_knows_the_completion_time_with_or_without_any_leaf():
    rng = random.Random(1)
    tree = uncompiled("constraints/unary/filters/theta_tree.py").ThetaTree()
    for _ in range(40):
        tasks, inside = random_leaves(rng), {}
        tree.reset(len(tasks))
        assert tree.ect() == NEVER
        for leaf in rng.sample(range(len(tasks)), len(tasks)):
            inside[leaf] = tasks[leaf]
            tree.insert(leaf, tasks[leaf][0], tasks[leaf][2])
            assert tree.ect() == ect(list(inside.values()))
            for skipped in range(len(tasks)):
                rest = [task for k, task in inside.items() if k != skipped]
                assert tree.ect_without(skipped) == (ect(rest) if rest else NEVER)


def test_theta_lambda_tree_names_the_gray_leaf_that_adds_the_most():
    rng = random.Random(2)
    tree = uncompiled("constraints/unary/filters/theta_lambda_tree.py").ThetaLambdaTree()
    for _ in range(40):
        tasks = random_leaves(rng)
        gray = {leaf: rng.random() < 0.5 for leaf in range(len(tasks))}
        tree.reset(len(tasks))
        for leaf, (est, _, duration) in enumerate(tasks):
            tree.place(leaf, est, duration, gray[leaf])
        tree.build()
        for _ in range(8):
            white = [tasks[k] for k in gray if not gray[k]]
            with_one = {k: ect([*white, tasks[k]]) for k in gray if gray[k]}
            assert tree.ect() == max(NEVER, ect(white))
            assert tree.gray_ect() == max([tree.ect(), *with_one.values()])
            if tree.gray_ect() > tree.ect():
                assert with_one[tree.responsible()] == tree.gray_ect()
            leaf = rng.randrange(len(tasks))
            gray[leaf] = rng.random() < 0.5
            tree.insert(leaf, tasks[leaf][0], tasks[leaf][2], gray[leaf])
            if rng.random() < 0.3:
                del gray[leaf]
                tree.remove(leaf)
