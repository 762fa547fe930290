"""A stated search on a model's variables, as a brancher on the engine's."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from cadenza.search.tree.phases import PhaseBrancher

if TYPE_CHECKING:
    from cadenza.search.tree.tree import Tree
    from cadenza.solving.options import Phase
    from cadenza.translate.translation import Translation


def phase_brancher(t: Translation, phases: Sequence[Phase], tree: Tree, seed: int) -> PhaseBrancher:
    """It passes over what the engine has no variable for, since that follows from the rest."""
    brancher = PhaseBrancher(t.engine, tree.activity, seed)
    for phase in phases:
        items = [
            (view[0] ^ (factor < 0), factor * view[1] + item.constant)
            for item in phase.items
            for var, factor in item.terms
            if (view := t.views[var.index]) is not None
        ]
        brancher.add_phase(items, phase.pick, phase.value)
    return brancher
