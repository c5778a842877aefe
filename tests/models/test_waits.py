"""What holds for the wait and the response time under every discipline."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import queuecli as q
from queuecli.errors import InputError, OverloadError, UndefinedError
from queuecli.numerics.gauss import gauss_panels

NON_PREEMPTIVE = ["fifo", "lifo", "random"]
DISCIPLINES = [*NON_PREEMPTIVE, "preemptive-lifo"]
VARIANTS = list(itertools.product(DISCIPLINES, ["wait", "response"], [False, True]))


def mm1(**options):
    return q.waiting_time(q.Exponential(), rho=0.8, **options)


@pytest.mark.parametrize("discipline", NON_PREEMPTIVE)
def test_the_atom_at_zero_is_exact(discipline):
    wait = q.waiting_time(q.Gamma(shape=0.5), rho=0.8, discipline=discipline)
    assert wait.ccdf(0).value == 0.8
    assert wait.quantile([0, 0.1, 0.2]).value.tolist() == [0, 0, 0]
    assert wait.iccdf([1, 0.8]).value.tolist() == [0, 0]
    assert 0 < wait.quantile(0.200001).value < 1e-4


@pytest.mark.parametrize(("rho", "level"), [(0.9999, 0.0001), (0.1, 0.9), (0.3, 0.7), (0.7, 0.3)])
def test_a_decimal_level_at_the_atom_belongs_to_it(rho, level):
    found = q.waiting_time(q.Exponential(), rho=rho).quantile(level)
    assert (found.value, found.converged) == (0, True)


def test_same_mean_other_tail():
    assert_allclose([mm1(discipline=d).mean().value for d in DISCIPLINES], 4, rtol=1e-14)
    assert_allclose(mm1(discipline="lifo").ccdf(50), 0.0141179168868, rtol=1e-11)
    assert_allclose(mm1().ccdf(50), 0.8 * math.exp(-10), rtol=1e-12)


@pytest.mark.parametrize(
    ("discipline", "point"), [("fifo", 34.5), ("lifo", 171.2), ("preemptive-lifo", 182.7)]
)
def test_response_time_by_discipline(discipline, point):
    found = mm1(discipline=discipline, variable="response").quantile(0.999)
    assert round(float(found), 1) == point


def test_fifo_without_a_closed_transform():
    wait = q.waiting_time(q.Lognormal(mean=1, scv=4), rho=0.8)
    assert_allclose(wait.quantile(0.999), 144.98349418, rtol=1e-10)


@pytest.mark.parametrize("discipline", DISCIPLINES)
def test_a_missing_mean_leaves_the_quantiles_finite(discipline):
    wait = q.waiting_time(q.Lomax(shape=1.5), rho=0.8, discipline=discipline)
    # Preemption spares a customer the rest of somebody else's long service.
    assert wait.mean().value == (pytest.approx(4) if discipline == "preemptive-lifo" else math.inf)
    assert wait.variance().value == math.inf
    point = wait.quantile(0.9)
    assert point.converged
    assert_allclose(wait.ccdf(point.value), 0.1, rtol=1e-8)


@pytest.mark.parametrize(("discipline", "variable", "given_wait"), VARIANTS)
def test_curves_and_moments_agree(discipline, variable, given_wait):
    model = q.waiting_time(
        q.Hyperexponential(mean=2, scv=3),
        rho=0.6,
        discipline=discipline,
        variable=variable,
        given_wait=given_wait,
    )
    t, weights = gauss_panels([0, *2.0 ** np.arange(-1, 13)], 12)
    tail, density = model.ccdf(t).value, model.pdf(t).value
    orders = np.array([1, 2, 3])
    powers = t ** orders[:, None]
    assert_allclose(orders * (powers / t * tail @ weights), model.moment(orders), rtol=1e-9)
    assert_allclose(powers * density @ weights, model.moment(orders), rtol=1e-9)
    assert_allclose(density @ weights, model.ccdf(0), rtol=1e-10)
    assert_allclose(model.cdf(t[:60]).value + tail[:60], 1, rtol=1e-9)
    assert_allclose(model.pdf(0), model.pdf(1e-7), rtol=1e-6, atol=1e-6)


@pytest.mark.parametrize("discipline", NON_PREEMPTIVE)
@pytest.mark.parametrize("variable", ["wait", "response"])
def test_jobs_without_work_delay_nobody(discipline, variable):
    options = {"discipline": discipline, "variable": variable, "rho": 0.6}
    diluted = q.waiting_time(q.Discrete(values=[0, 2], probabilities=[0.25, 0.75]), **options)
    wait = q.waiting_time(q.Deterministic(mean=2), rho=0.6, discipline=discipline)
    plain = q.waiting_time(q.Deterministic(mean=2), **options)
    t = [0, 0.7, 3.1, 9.3]
    for quantity in ("ccdf", "pdf"):
        parts = [model.evaluate(quantity, t).value for model in (wait, plain)]
        assert_allclose(diluted.evaluate(quantity, t), 0.25 * parts[0] + 0.75 * parts[1], rtol=1e-6)


@settings(max_examples=16, deadline=None, derandomize=True, database=None)
@given(
    shape=st.floats(0.2, 8),
    rho=st.floats(0.01, 0.999),
    unit=st.sampled_from([1e-9, 0.37, 1e9]),
    variant=st.sampled_from(VARIANTS),
)
def test_tails_fall_within_the_unit_interval_in_any_unit(shape, rho, unit, variant):
    options = dict(zip(("discipline", "variable", "given_wait"), variant, strict=True), rho=rho)
    t = np.array([0, 0.01, 0.6, 1, 1.1, 7, 90])
    plain = q.waiting_time(q.Gamma(shape=shape), **options).ccdf(t)
    scaled = q.waiting_time(q.Gamma(shape=shape, mean=unit), **options).ccdf(t * unit)
    assert np.all((plain.value >= 0) & (plain.value <= 1))
    assert np.all(np.diff(plain.value) <= plain.error[1:] + plain.error[:-1])
    assert np.all(np.abs(plain.value - scaled.value) <= plain.error + scaled.error)
    assert plain.converged[plain.value > 1e-4].all()


@pytest.mark.parametrize("discipline", DISCIPLINES)
def test_a_value_does_not_depend_on_its_neighbours(discipline):
    t = [30, 0.5, 0, 30, 3]
    together = mm1(discipline=discipline, variable="response").ccdf(t)
    alone = [float(mm1(discipline=discipline, variable="response").ccdf(time)) for time in t]
    assert np.all(np.abs(together.value - alone) <= together.error)


def test_moments_that_only_overflow_keep_their_logarithm():
    moment = q.waiting_time(q.Exponential(mean=1e6), rho=0.8).moment(100)
    assert moment.value == math.inf
    assert_allclose(moment.log_value, math.log(0.8) + math.lgamma(101) + 100 * math.log(5e6))


def test_high_moments_of_the_mm1_lifo_delay_are_a_busy_periods():
    delay = q.waiting_time(q.Exponential(), rho=0.01, discipline="lifo", given_wait=True)
    assert_allclose(delay.moment(60), q.busy_period(q.Exponential(), rho=0.01).moment(60), 1e-13)


def test_preemption_says_what_its_wait_is():
    assert "response time less own service" in mm1(discipline="preemptive-lifo").describe()
    assert mm1(variable="response").parameters()["variable"] == "response"


def test_a_discrete_preemptive_wait_has_no_density():
    with pytest.raises(UndefinedError, match="no density"):
        q.waiting_time(q.Deterministic(), rho=0.5, discipline="preemptive-lifo").pdf(1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"discipline": "lifoo"}, "did you mean 'lifo'"),
        ({"discipline": ["fifo"]}, "unknown discipline"),
        ({"variable": "sojourn"}, "unknown variable"),
        ({"given_wait": "no"}, "true or false"),
        ({"tolerance": 2}, "below 1"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        mm1(**options)


def test_overload_is_refused_with_the_load():
    with pytest.raises(OverloadError, match=r"1\.2"):
        q.waiting_time(q.Exponential(), arrival_rate=1.2)
