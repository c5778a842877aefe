import math
import random
from decimal import Decimal

import mpmath
import pytest

from queuecli.render.numbers import in_full, shown
from tests.render.samples import record


@pytest.mark.parametrize(
    ("value", "relative_error", "text"),
    [
        (0.0879664904878, 3e-14, "0.08796649049"),
        (0.0879664904878, 1e-4, "0.0880"),
        (6.37212771706e-133, 1e-13, "6.372127717e-133"),
        (4.000000000000001, 1e-15, "4"),
        (0.50000000001, 1e-15, "0.5000000000"),
        (0.5, 1e-5, "0.50000"),
        (123456.0, 1e-3, "1.23e+05"),
        (3.2e-20, 0.1, "3e-20"),
        (3.2e-20, 1.0, "<7e-20"),
        (4.9e-20, 1.0, "<1e-19"),
        (1.0, math.inf, "?"),
        (-3.0, 2.0, "?"),
        (-0.25, None, "-0.25"),
        (0.0, 0.0, "0"),
        (math.inf, 0.0, "inf"),
        (None, None, "n/a"),
    ],
)
def test_shown(value, relative_error, text):
    assert shown(record(value, relative_error), 10) == text


def test_the_last_digit_shown_is_never_finer_than_the_error():
    generator = random.Random(1)
    for _ in range(3000):
        value, relative = 10 ** generator.uniform(-300, 300), 10 ** generator.uniform(-13, 1)
        text = shown(record(value, relative), 17)
        error = Decimal(value * relative)
        if text.startswith("<"):
            assert Decimal(text[1:]) >= Decimal(value) + error
            continue
        unit = Decimal(1).scaleb(Decimal(text).as_tuple().exponent)
        assert 2 * error <= unit <= 200 * error
        assert abs(Decimal(text) - Decimal(value)) <= unit / 2


@pytest.mark.parametrize("log", [-720.5, -183753.25, 800.0])
def test_a_value_beyond_the_range_of_doubles_comes_from_its_logarithm(log):
    beyond = record(math.exp(log) if log < 0 else math.inf, 1e-15, log_value=log)
    with mpmath.workdps(30):
        assert abs(mpmath.mpf(in_full(beyond)) / mpmath.exp(log) - 1) < 1e-15
        assert abs(mpmath.mpf(shown(beyond, 6)) / mpmath.exp(log) - 1) < 5e-6


def test_a_huge_logarithm_limits_the_digits_even_of_an_approximation():
    assert len(shown(record(0.0, None, log_value=-1e12), 10).partition("e")[0]) <= 5
    assert shown(record(0.0, 1e4, log_value=-1e20), 10) == "exp(-1e+20)"


def test_a_logarithm_of_a_tail_near_one_keeps_its_sign():
    assert shown(record(0.0, quantity="logccdf", log_value=-1000.0), 3) == "-5.08e-435"


def test_a_placeholder_for_an_unknown_value_is_never_written_as_a_number():
    assert in_full(record(1.0, math.inf)) == ""
