"""A quick part of the sweep that benchmarks/accuracy.py runs in full."""

import numpy as np
import pytest

from tests.oracle.sweep import draw, measure

SEED = 0


@pytest.mark.parametrize(("kind", "count"), [("light", 30), ("heavy", 4), ("kinked", 20)])
def test_the_error_estimate_covers_the_error_without_dwarfing_it(kind, count):
    outcomes = [measure(*draw(kind, SEED, number)) for number in range(count)]
    assert [outcome for outcome in outcomes if not outcome.honest] == []
    assert np.median([outcome.caution for outcome in outcomes]) < 1000
