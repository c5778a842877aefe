"""The check values of Abate and Whitt (1995) and Blanc (2002), in a unit other than theirs."""

import mpmath as mp
import numpy as np
import pytest

import queuecli as q
from queuecli.approximations.brownian import log_h1, log_h1_descent, log_h1_tail

UNIT = 7.0
E4 = q.busy_period(q.Erlang(shape=4, mean=UNIT), rho=0.75)
SECTION_6 = q.Gig(p=-1.5, b=0.5, scale=3)


def check(value):
    return pytest.approx(value, rel=1e-12, abs=0)


def renewal(scv, rho, service=None):
    service = service or q.Exponential(mean=UNIT)
    return q.busy_period(service, interarrival=q.Gamma(scv=scv), rho=rho)


@pytest.mark.parametrize("t", [1e-12, 1, 4, 15.9, 16.1, 100, 1e8])
def test_the_brownian_limit_does_not_cancel(t):
    with mp.workdps(60):
        x = mp.sqrt(t)
        h1 = 2 * mp.npdf(x) / x - 2 * mp.ncdf(-x)
        tail = 2 * (1 + x**2) * mp.ncdf(-x) - 2 * x * mp.npdf(x)
        true = [float(mp.log(value)) for value in (h1, tail, mp.npdf(x) / x**3)]
    found = [f(np.array([float(t)]))[0] for f in (log_h1, log_h1_tail, log_h1_descent)]
    assert found == pytest.approx(true, rel=1e-15, abs=2e-13)


@pytest.mark.parametrize(
    ("law", "zeta", "beta", "alpha"),
    [
        (q.Erlang(shape=4, mean=UNIT), 0.223649954820392, 16.9133515492005, 4.76545852799402),
        (q.Gamma(shape=0.5, mean=UNIT), 0.0872590938881717, 42.4546184971106, 4.55716061139821),
        (q.Deterministic(mean=UNIT), 0.287682072451781, 13.2689092575737, 4.85686853985821),
        (
            q.Gig(p=-1.5, b=0.5, scale=3 * UNIT),
            0.0683070325472097,
            0.5 / 0.0100950808483970,
            3.53034006729743,
        ),
    ],
)
def test_tail_parameters(law, zeta, beta, alpha):
    found = q.busy_period(law, rho=0.75).tail_parameters()
    assert [found.zeta * UNIT, found.beta / UNIT, found.alpha / UNIT] == check([zeta, beta, alpha])
    assert found.tau == 2 * found.beta


@pytest.mark.parametrize("shape", [0.01, 0.5, 100])
@pytest.mark.parametrize("rho", [1e-4, 0.5, 1 - 1e-9])
def test_the_error_of_the_tail_parameters_is_honest(shape, rho):
    with mp.workdps(50):
        w, load = mp.mpf(shape), mp.mpf(rho)
        r = load ** (1 / (1 + w))
        beta = 1 / (2 * (load + w - (1 + w) * r))
        alpha = load ** (-(2 * w + 1) / (2 * w + 2)) * mp.sqrt(beta / (1 + 1 / w))
        true = {"zeta": w * (1 - r), "beta": beta, "alpha": alpha}
    busy = q.busy_period(q.Gamma(shape=shape), rho=rho)
    for name, value in true.items():
        found = busy.evaluate(name)
        assert abs(found.value - value) <= found.error < 1e-9 * value


@pytest.mark.parametrize(
    ("method", "tail"),
    [
        ("standard-asymptotic", 0.367935364816003),
        ("asymptotic-normal", 0.0930225527434662),
        ("heavy-traffic", 0.0798564913496983),
        ("refined-2", 0.0902021930007296),
        ("refined-3", 0.0898727897143263),
        ("inverse-gaussian", 0.0963848992072798),
    ],
)
def test_tails_and_their_quantiles(method, tail):
    form = E4.approximation(method)
    assert float(form.ccdf(10 * UNIT)) == check(tail)
    assert float(form.iccdf(tail)) == check(10 * UNIT)
    assert form.ccdf(1).error is None


def test_the_density_asymptote_the_expansions_and_the_matched_moments():
    assert float(E4.approximation("standard-asymptotic").pdf(10 * UNIT)) == check(
        0.0108770684434037 / UNIT
    )
    expansions = [E4.approximation(f"expansion-{k}") for k in (1, 2, 3)]
    betas = [float(form.evaluate("beta")) / UNIT for form in expansions]
    assert betas == check([20, 17.3913043478261, 17.0031880977683])
    assert [float(form.evaluate("alpha")) / UNIT for form in expansions[:2]] == check([4, 4.6])
    assert E4.approximation("inverse-gaussian").moment([1, 2]).value == check(
        [4 * UNIT, 80 * UNIT**2]
    )


def test_an_approximation_above_one_is_noted_and_not_clipped():
    tail = E4.approximation("asymptotic-normal").ccdf([0.01, 100])
    assert tail.value[0] > 1
    assert "not clipped" in tail.notes[0]
    assert tail.notes[1] is None


@pytest.mark.parametrize(
    ("busy", "method", "reason"),
    [
        (q.busy_period(SECTION_6, rho=0.6), "asymptotic-normal", "no root"),
        (q.busy_period(q.Lomax(shape=5), rho=0.6), "standard-asymptotic", "heavier than any"),
        (q.busy_period(q.Lomax(shape=1.5), rho=0.6), "inverse-gaussian", "finite variance"),
        (q.busy_period(q.Lomax(shape=3.5), rho=0.6), "refined-3", "order 4"),
        (renewal(2, 0.5), "inverse-gaussian", "Poisson arrivals"),
        (renewal(2, 0.5, q.Erlang(shape=2)), "heavy-traffic", "exponential service"),
    ],
)
def test_outside_its_assumptions_an_approximation_says_why(busy, method, reason):
    with pytest.raises(q.UndefinedError, match=reason):
        busy.approximation(method).ccdf(1)


def test_theorem_6():
    busy = renewal(2, 0.9)
    assert float(busy.approximation("heavy-traffic").ccdf(300 * UNIT)) == check(0.00833154705876863)
    assert float(busy.approximation("standard-asymptotic").ccdf(1000 * UNIT)) == check(
        0.00123813446074387
    )
    assert float(busy.evaluate("b0")) == check(1.5)


@pytest.mark.parametrize(
    ("scv", "mean", "constant"),
    [(0.5, 3.04424778761062, 0.761904761904762), (2, 5.87012987012987, 1.57142857142857)],
)
def test_kraemer_and_langenbach_belz(scv, mean, constant):
    form = renewal(scv, 0.75).approximation("kraemer-langenbach-belz")
    assert [float(form.mean()) / UNIT, float(form.evaluate("b0"))] == check([mean, constant])


@pytest.mark.parametrize("method", ["kendall", "substitution"])
@pytest.mark.parametrize("shape", [8, 2, 0.5, 0.125])
def test_blancs_inversions_on_his_grid(method, shape):
    times = UNIT * np.array([0.1, 0.5, 1, 2, 5, 10, 25, 50, 100])
    mg1 = q.busy_period(q.Gamma(shape=shape, mean=UNIT), rho=0.8)
    gim1 = renewal(1 / shape, 0.8)
    for busy, quantity in [
        (mg1, "ccdf"),
        (mg1, "pdf"),
        (mg1, "emptiness"),
        (gim1, "ccdf"),
        (gim1, "pdf"),
    ]:
        found = busy.approximation(method).evaluate(quantity, times)
        assert found.value == pytest.approx(busy.evaluate(quantity, times).value, rel=0, abs=5e-8)
        assert found.error is None
