import math

import numpy as np
import pytest
from scipy import stats

import queuecli as q

PARETO = q.Lomax(shape=4, scale=3)
H = q.last_departure(q.Hyperexponential(scv=4), arrival_rate=8, horizon=8)
P = q.last_departure(PARETO, arrival_rate=8, horizon=4)


def close(expected, rel=1e-12):
    return pytest.approx(expected, rel=rel, abs=0)


def constant(law, horizon=4, rate=8):
    return q.last_departure(law, arrival_rate=rate, horizon=horizon)


@pytest.mark.parametrize(
    ("model", "method", "expected"),
    [
        (H, "transient", [7.91233298584603, 32.3763462847633, 18.5287669847931]),
        (H, "steady-state", [8.71109588049969, 32.3763462847633, 19.3275298794468]),
        (H, "two-moment", [10.6266288263255, 26.3189450695716, 20.1985471628880]),
        (P, "transient", [8.74364556848857, 13.7872800593662, 14.9931746861971]),
        (P, "steady-state", [8.12470763655840, 30.4309130699285, 16.1484577902008]),
        (P, "minimum", [8.12470763655840, 13.7872800593662, 14.9931746861971]),
    ],
)
def test_mean_variance_and_quantile(model, method, expected):
    form = model.approximation(method)
    assert list(map(float, [form.mean(), form.variance(), form.quantile(0.95)])) == close(expected)


def test_the_other_check_values():
    assert float(H.approximation("two-moment", scv=0.6).mean()) == close(2.05783782353431)
    assert float(H.approximation("two-moment-fine").mean()) == close(8.74661430934253)
    assert float(H.approximation("two-moment-fine", scv=0.6).mean()) == close(2.08539924092666)
    assert float(P.approximation("between", b=1).quantile(0.95)) == close(15.4454442302794)
    steady = H.approximation("steady-state")
    assert float(steady.evaluate("xi")) == close(8 * 0.112701665379258 / 0.225403330758517)
    assert float(steady.evaluate("gamma-tau")) == close(0.112701665379258 / 0.225403330758517)


def test_the_limits_are_the_laws_of_gumbel_and_frechet():
    scale = 1 / 0.225403330758517
    gumbel = stats.gumbel_r(loc=scale * math.log(float(H.evaluate("xi"))), scale=scale)
    x = np.array([3.0, 20, 900])
    for model, law in [(H, gumbel), (P, stats.invweibull(4, scale=2592**0.25))]:
        form = model.approximation("transient")
        assert [*form.cdf(x).value, *form.pdf(x).value] == close([*law.cdf(x), *law.pdf(x)], 1e-11)
        assert form.ccdf(x).value == close(law.sf(x), 1e-11)
        assert float(form.moment(3)) == close(law.moment(3), 1e-9)
        assert float(form.ccdf(form.iccdf(1e-40).value)) == close(1e-40)


def test_the_quantiles_agree_at_the_matching_time():
    model = constant(PARETO, float(P.evaluate("matching-time", 0.99)))
    first, second = (model.approximation(name) for name in ("transient", "steady-state"))
    assert float(first.quantile(0.99)) == close(float(second.quantile(0.99)))


def test_between_with_the_right_b_is_the_exact_quantile_plus_the_scale():
    exact = float(P.quantile(0.95)) + 3
    assert float(P.approximation("between", b=exact / 4).quantile(0.95)) == close(exact)


@pytest.mark.parametrize(
    ("law", "far"),
    [
        (q.Hypoexponential(scv=0.6), 60),
        (q.Exponential(shift=2), 60),
        (q.Pareto(shape=2, minimum=1), 1e12),
    ],
)
@pytest.mark.parametrize("rates", [[(0, 1, 3), (2, 3, 5)], lambda t: 1 + t])
def test_the_transient_tail_is_exact_far_out_for_any_rate(law, far, rates):
    model = q.last_departure(law, rates=rates, horizon=4)
    assert float(model.approximation("transient").ccdf(far)) == close(float(model.ccdf(far)), 1e-10)


@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_a_tail_weight_beyond_a_double(unit):
    def mean(unit):
        model = constant(q.Lomax(shape=50, mean=unit), 4 * unit, 8 / unit)
        return float(model.approximation("transient").mean())

    assert mean(unit) == close(unit * mean(1))


@pytest.mark.parametrize(
    ("model", "method", "reason"),
    [
        (constant(q.Lognormal(mean=1, scv=2)), "transient", "ends like"),
        (constant(q.Gamma(shape=2)), "steady-state", "ends like"),
        (constant(PARETO, math.inf), "transient", "finite horizon"),
        (constant(q.Lomax(shape=1, scale=1)), "steady-state", "no finite mean"),
        (constant(q.Lomax(shape=2)), "two-moment", "finite and above 0"),
        (constant(q.Deterministic()), "two-moment-fine", "finite and above 0"),
        (q.last_departure(PARETO, rates=[(0, 1, 1), (1, 2, 3)]), "minimum", "constant arrival"),
        (P, "item-by-item", "inspection"),
    ],
)
def test_outside_its_assumptions_a_method_says_why(model, method, reason):
    with pytest.raises(q.UndefinedError, match=reason):
        model.approximation(method)


def test_some_need_a_power_tail():
    with pytest.raises(q.UndefinedError, match="power tail"):
        H.approximation("between", b=1)
    with pytest.raises(q.UndefinedError, match="power tail"):
        H.evaluate("matching-time", 0.5)


@pytest.mark.parametrize("method", ["transient", "two-moment", "minimum"])
def test_a_limit_keeps_the_number_in_service(method):
    limit = q.last_departure(q.Exponential(), arrival_rate=3, horizon=2).approximation(method)
    nu = 3 * (1 - math.exp(-2))
    assert limit.evaluate("nu").value == pytest.approx(nu, rel=1e-13)
    assert limit.evaluate("p-zero").value == pytest.approx(math.exp(-nu), rel=1e-13)
