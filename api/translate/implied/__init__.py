"""Rules that the model implies. Without them, bounds would creep across a wide horizon."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from cadenza.search.tree.creep import FEW_JOBS
from cadenza.translate.translation import Translation

if TYPE_CHECKING:
    from cadenza.translate.implied.splits import Splits

LOOSE = 8  # times all the work: over a longer range, a search by bounds may creep
LOOSE_ON_A_SLOPE = 500  # and over this, if the cost rises with some times and falls with others


def post_implied(t: Translation, lean: bool) -> None:
    """Call when all else has been posted."""
    pulls_both_ways = False
    if t.inequalities or t.equations:
        from cadenza.translate.implied.divisibility import post_divisibility
        from cadenza.translate.implied.lagged_sums import post_lagged_sums

        post_divisibility(t)
        pulls_both_ways = post_lagged_sums(t, lean)
    if t.prices and not lean:
        from cadenza.translate.implied.tariffs import post_tariff_bound

        post_tariff_bound(t)

    @cache
    def splits() -> Splits:
        from cadenza.translate.implied.splits import Splits

        return Splits(t)

    t.problem.split = lambda busy: splits().split(busy)
    if t.data.horizon is not None or t.horizon.latest > t.horizon.likely or not t.data.tasks:
        t.problem.loose = LOOSE * max(t.least_work, 10)
    if pulls_both_ways and (t.sharings or t.curves) and len(t.problem.jobs) <= FEW_JOBS:
        t.problem.loose = min(t.problem.loose, LOOSE_ON_A_SLOPE)
