from random import Random

import pytest

from benchmarks.features.__main__ import KINDS, by_cadenza, fixed
from benchmarks.features.kind import Slot


@pytest.mark.parametrize("name", KINDS)
def test_both_models_agree_on_a_schedule_that_beats_the_rule(name):
    kind = KINDS[name](Random(name), 20)
    _, by_rule = fixed(kind, kind.by_rule())
    assert by_cadenza(kind, 0.5, 1, 0) <= by_rule


@pytest.mark.parametrize("name", KINDS)
def test_the_peer_refuses_a_schedule_with_everything_at_once(name):
    kind = KINDS[name](Random(name), 20)
    assert fixed(kind, [Slot(0)] * 20)[1] is None
