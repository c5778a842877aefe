import math

import numpy as np
import pytest

import queuecli as q

AS_PRINTED = {"weights": [1.618, -0.621], "rates": [1.38313, 3.61011]}


def test_it_is_the_sum_as_written():
    law, x = q.ExponentialSum(**AS_PRINTED), np.array([0.0, 0.01, 2.0])
    expected = 1.618 * np.exp(-1.38313 * x) - 0.621 * np.exp(-3.61011 * x)
    assert law.ccdf(x) == pytest.approx(expected, rel=1e-14)
    assert law.logccdf(np.array([1e4]))[0] == pytest.approx(math.log(1.618) - 13831.3, rel=1e-15)
    assert law.mean == pytest.approx(0.997794, abs=5e-7)
    assert np.concatenate(law.atoms()) == pytest.approx([0, 0.003])


def test_its_moments_and_density_are_those_of_the_same_hypoexponential_law():
    law, twin = q.ExponentialSum(weights=[2, -1], rates=[1, 2]), q.Hypoexponential(rates=[1, 2])
    x = np.array([0.1, 3.0])
    assert [law.scv, law.moment(3), *law.pdf(x)] == pytest.approx(
        [twin.scv, twin.moment(3), *twin.pdf(x)], rel=1e-13
    )


@pytest.mark.parametrize(
    ("weights", "rates", "message"),
    [
        ([0.7, 0.7], [1, 2], r"lie in \[0, 1\]"),
        ([6, -5], [1, 9], r"lie in \[0, 1\]"),
        ([0.1, -2, 2.5], [1, 2, 9], r"lie in \[0, 1\]"),
        ([-1, 2], [1, 2], "smallest rate"),
        ([1], [0], "above 0"),
        ([1], [1, 2], "one of each"),
    ],
)
def test_a_sum_that_is_no_probability_is_refused(weights, rates, message):
    with pytest.raises(q.InputError, match=message):
        q.ExponentialSum(weights=weights, rates=rates)


@pytest.mark.parametrize("model", [q.busy_period, q.waiting_time])
@pytest.mark.parametrize("load", ["rho", "arrival_rate", "one_minus_rho"])
@pytest.mark.parametrize("shift", [0, 1])
def test_one_server_refuses_it(model, load, shift):
    law = q.ExponentialSum(**AS_PRINTED, shift=shift)
    with pytest.raises(q.InputError, match="last-departure only"):
        model(law, **{load: 0.25}).mean()


def test_the_last_departure_takes_it_shifted_and_mixed():
    def tail(law):
        mixed = q.Mixture(components=[law, q.Exponential()], weights=[0.5, 0.5])
        return float(q.last_departure(mixed, arrival_rate=3, horizon=2).ccdf(0.5))

    law = q.ExponentialSum(weights=[2, -1], rates=[1, 2], shift=1)
    assert tail(law) == pytest.approx(tail(q.Hypoexponential(rates=[1, 2], shift=1)), rel=1e-13)
