import math

import numpy as np
import pytest

import queuecli as q

RISKY = {"items": 20, "servers": 4, "time": 0.5, "probability": 0.2}
SAFE = RISKY | {"probability": 0.05}


def close(expected):
    return pytest.approx(expected, rel=1e-12, abs=0)


def inspect(*groups, law=None):
    return q.last_departure(law or q.Exponential(), inspection=groups)


@pytest.mark.parametrize(
    "groups",
    [
        [RISKY, SAFE],
        [SAFE | {"start": 2.5}, RISKY | {"start": 0}],
        [{"servers": 4, "time": 0.5, "probabilities": [0.2] * 20 + [0.05] * 20}],
    ],
)
def test_check_values(groups):
    poisson = inspect(*groups)
    items = poisson.approximation("item-by-item")
    assert [float(poisson.cdf(1)), float(poisson.mean())] == close(
        [0.835752608036523, 0.434152211139249]
    )
    assert [float(items.cdf(1)), float(items.mean())] == close(
        [0.795177538051906, 0.538523145678615]
    )


def test_the_risky_items_last_take_longer():
    assert float(inspect(SAFE, RISKY).mean()) == close(1.08208018067332)


def test_one_certain_item_takes_its_service_time():
    law = q.Gamma(shape=3, mean=2)
    one = inspect({"items": 1, "time": 1, "probability": 1}, law=law).approximation("item-by-item")
    x = np.array([0, 1e-4, 1, 900])
    assert one.cdf(x).value == close(law.cdf(x))
    assert one.logccdf(x[2:]).value == close(law.logccdf(x[2:]))
    assert one.pdf(x[:3]).value == close(law.pdf(x[:3]))
    assert [float(one.mean()), float(one.variance())] == close([2, 4 / 3])


@pytest.mark.parametrize(
    "law",
    [
        q.Deterministic(mean=0.3),
        q.Mixture(components=[q.Deterministic(mean=0.3)] * 2, weights=[0.5] * 2),
    ],
)
def test_items_leave_exactly_at_decimal_times(law):
    group = {"items": 7, "time": 0.1, "probability": 0.5}
    items = inspect(group, law=law).approximation("item-by-item")
    assert items.cdf([0, 0.0999, 0.1, 0.2, 0.3]).value == close([1 / 8, 1 / 8, 1 / 4, 1 / 2, 1])
    assert items.quantile([0.2, 0.4, 0.9, 1]).value == close([0.1, 0.2, 0.3, 0.3])
    assert float(items.mean()) == close(0.1 * (7 / 8 + 3 / 4 + 1 / 2))
    assert float(items.variance()) == close(0.01 * (1 / 8 + 4 / 4 + 9 / 2) - 0.2125**2)


def test_a_last_round_that_is_not_full_ends_after_the_horizon():
    group = {"items": 1, "servers": 2, "time": 1, "probability": 0.25}
    items = inspect(group).approximation("item-by-item")
    assert items.ccdf([0, 0.4, 1.5]).value == close([0.25, 0.25, 0.25 / math.e])
    assert float(items.mean()) == close(0.25 * 1.5)


def test_nothing_referred():
    items = inspect(RISKY | {"probability": 0}).approximation("item-by-item")
    assert [float(items.ccdf(0)), float(items.mean()), float(items.quantile(0.9))] == [0, 0, 0]


@pytest.mark.parametrize(
    ("group", "message"),
    [
        (RISKY | {"probability": 1.2}, "group 1: probability must be between 0 and 1"),
        (RISKY | {"servers": 1.5}, "whole number"),
        (RISKY | {"probabilities": [0.1]}, "only one"),
        (RISKY | {"item": 3}, "did you mean 'items'"),
        ({"items": 3, "time": 1, "probabilities": [0.1]}, "3 items and 1 probabilities"),
        ({"time": 1, "probability": 0.1}, "items is missing"),
        (5, "by name"),
    ],
)
def test_bad_groups(group, message):
    with pytest.raises(q.InputError, match=message):
        inspect(group)


def test_the_density_of_one_certain_item_starts_at_that_of_its_service():
    one = inspect({"items": 1, "time": 1, "probability": 1}, law=q.Exponential(rate=3))
    assert float(one.approximation("item-by-item").pdf(0)) == close(3)
