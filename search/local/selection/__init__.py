"""Local search for shops in which a job is on time or lost: refused, or late at a fixed price.

`stakes` reads the `Jobs` off a problem. `Bookings` hold those that are kept, a `Packer` fits
another in, `Exchanges` trades some for their `Rivals`, and `SelectionSearch` anneals those trades.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from cadenza.search.local.problem import Problem
from cadenza.search.local.schedule.builder import Builder
from cadenza.search.local.selection.stakes import stakes_of

if TYPE_CHECKING:
    from cadenza.search.local.selection.search import SelectionSearch


def selection_search(problem: Problem, seed: int) -> SelectionSearch | None:
    """None if the problem has any other cost, or a rule that the search cannot hold."""
    stakes = stakes_of(problem)
    if stakes is None or (builder := Builder(problem)).links.loose_count:
        return None
    from cadenza.search.local.selection.search import SelectionSearch

    return SelectionSearch(problem, stakes, builder, seed)
