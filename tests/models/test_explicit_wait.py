import math

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate, stats

import queuecli as q
from tests.oracle import emig as oracle

WAIT = q.explicit_wait(q.Emig(mu=2), rho=0.5)
SERVICE = q.explicit_wait(q.Emig(mu=2), variable="service")
EXCESS = q.explicit_wait(q.Emig(mu=2), variable="excess")
DAMPED = q.explicit_wait(q.Emig(mu=2, damped=True), variable="service")
DAMPED_EXCESS = q.explicit_wait(q.Emig(mu=2, damped=True), variable="excess")
BOXMA_COHEN = q.explicit_wait(q.Emig(mu=1), rho=0.9)
TIMES = np.array([1e-12, 1e-3, 1, 1e3, 1e8, 1e16])


def close(expected, rel=1e-12):
    return pytest.approx(expected, rel=rel, abs=0)


def assert_honest(found, expected, within=2e-12):
    missed = np.abs(found.value / np.array(expected, dtype=float) - 1)
    assert np.all(missed <= found.relative_error + 2e-16)
    assert np.all(found.relative_error < within)


def mixture(components):
    laws = [q.Emig(mu=mu, scale=scale) for _, mu, scale in components]
    return q.Mixture(components=laws, weights=[weight for weight, _, _ in components])


@pytest.mark.parametrize(
    ("model", "quantity", "at", "expected"),
    [
        (WAIT, "ccdf", 1, 0.381732797256668),
        (WAIT, "ccdf", 100, 0.0819285817474105),
        (WAIT, "pdf", 1, 0.0602511020499330),
        (WAIT, "quantile", 0.99, 7154.97735314039),
        (BOXMA_COHEN, "ccdf", 100, 0.562221680146265),
        (SERVICE, "ccdf", 1e-4, 0.966837494320736),
        (SERVICE, "ccdf", 100, 0.000207704738280053),
        (SERVICE, "pdf", 1e8, 3.17356630828218e-21),
        (EXCESS, "ccdf", 1, 0.599771476001108),
        (EXCESS, "ccdf", 100, 0.0841076367465939),
        (q.explicit_wait(q.Emig(mu=1), variable="excess"), "ccdf", 1, 0.700795590939706),
        (DAMPED, "moment", 3, 51 / 216),
        (DAMPED, "ccdf", 50, 0.000577074390536120 * math.exp(-50)),
        (DAMPED, "mixing-density", 0.5, 0.381971863420549),
        (DAMPED, "rate-density", 2, 0.0954929658551372),
        (DAMPED_EXCESS, "pdf", 1, 6 * 0.0306104303071377),
        (DAMPED_EXCESS, "moment", 2, 51 / 216 * 2),
    ],
)
def test_check_values(model, quantity, at, expected):
    assert float(model.evaluate(quantity, at)) == close(expected)


@pytest.mark.parametrize(
    ("model", "method", "t", "expected"),
    [
        (SERVICE, "small-time", 1e-4, 0.966148624987135),
        (SERVICE, "one-term", 100, 0.000211571093830409),
        (EXCESS, "one-term", 100, 0.0846284375321634),
        (WAIT, "one-term", 100, 0.0846284375321634),
        (WAIT, "two-term", 100, 0.0816664422185377),
        (WAIT, "heavy-traffic", 100, 0.0837068220089804),
        (BOXMA_COHEN, "heavy-traffic", 100, 0.588279806410029),
    ],
)
def test_check_values_of_the_asymptotes(model, method, t, expected):
    assert float(model.approximation(method).ccdf(t)) == close(expected)


def test_the_large_time_series():
    four_terms = DAMPED.approximation("large-time", terms=4).ccdf(50)
    assert float(four_terms) == close(0.000577067593129834 * math.exp(-50))
    for model in (SERVICE, EXCESS, DAMPED, DAMPED_EXCESS):
        series = model.approximation("large-time", terms=12)
        assert float(series.ccdf(200)) == close(float(model.ccdf(200)))


@pytest.mark.parametrize("model", [WAIT, SERVICE, EXCESS, DAMPED, DAMPED_EXCESS])
def test_the_small_time_form_is_the_start_of_the_exact_one(model):
    form = model.approximation("small-time")
    start = float(model.cdf(0))
    assert float(form.cdf(1e-8)) - start == close(float(model.cdf(1e-8)) - start, 1e-3)


@pytest.mark.parametrize("method", ["one-term", "heavy-traffic", "inversion"])
def test_a_method_agrees_with_itself(method):
    form = WAIT.approximation(method)
    t = float(form.quantile(0.9))
    above, at, below = form.ccdf(t * np.array([1 - 1e-4, 1, 1 + 1e-4])).value
    assert at == close(0.1, 1e-9)
    assert float(form.pdf(t)) == close((above - below) / (2e-4 * t), 1e-6)


@pytest.mark.parametrize("mu", [1e-6, 1, 1 + 1e-9, 5, 1e6])
@pytest.mark.parametrize("rho", [1e-12, 0.5, 1 - 1e-12])
def test_the_wait_keeps_its_digits(mu, rho):
    wait = q.explicit_wait(q.Emig(mu=mu), rho=rho)
    with mp.workdps(100):
        ccdf, pdf = zip(*(oracle.wait(mu, rho, t) for t in TIMES), strict=True)
        assert_honest(wait.cdf(TIMES), [1 - p for p in ccdf])
    assert_honest(wait.ccdf(TIMES), ccdf)
    assert_honest(wait.pdf(TIMES), pdf)


@pytest.mark.parametrize("mu", [1e-6, 1, 3])
def test_the_excess_law_keeps_its_digits(mu):
    excess = q.explicit_wait(q.Emig(mu=mu), variable="excess")
    with mp.workdps(100):
        ccdf = [oracle.excess_ccdf(mu, t) for t in TIMES]
        assert_honest(excess.cdf(TIMES), [1 - p for p in ccdf])
    assert_honest(excess.ccdf(TIMES), ccdf)


def test_inversion_agrees_with_the_closed_form():
    for wait in (WAIT, BOXMA_COHEN):
        t = [0, 0.01, 1, 1e4, 1e8]
        assert wait.approximation("inversion").ccdf(t).value == close(wait.ccdf(t).value, 1e-9)


def test_the_atom_at_zero_and_the_infinite_moments():
    wait = q.explicit_wait(q.Emig(mu=2), rho=0.8)
    assert wait.ccdf([0, math.inf]).value.tolist() == [0.8, 0]
    assert wait.quantile([0, 0.1, 0.2, 1]).value.tolist() == [0, 0, 0, math.inf]
    assert float(wait.pdf(0)) == close(1.6 * 0.2)
    assert float(wait.mean()) == float(wait.variance()) == float(EXCESS.mean()) == math.inf
    assert (float(SERVICE.mean()), float(SERVICE.variance())) == (close(0.5), math.inf)
    assert (float(EXCESS.cdf(0)), float(EXCESS.ccdf(0)), float(SERVICE.pdf(0))) == (0, 1, math.inf)


def test_service_times_of_zero_only_thin_the_arrivals():
    law = q.Emig(mu=2, zero_probability=0.2)
    assert float(q.explicit_wait(law, arrival_rate=1.25).ccdf(1)) == close(0.381732797256668)
    assert float(q.explicit_wait(law, variable="service").cdf(0)) == close(0.2)


def test_the_mixture_of_section_7():
    wait = q.explicit_wait(mixture([(0.5, 2, 1), (0.5, 3, 4)]), arrival_rate=0.6)
    assert (float(wait.ccdf(1)), wait.ccdf(1).route) == (close(0.471407226209717), "closed-form")
    exact, two_terms = float(wait.ccdf(1e6)), float(wait.approximation("two-term").ccdf(1e6))
    assert two_terms == close(exact, 1e-9)


@pytest.mark.parametrize(
    ("components", "rho"),
    [
        ([(0.5, 2, 1), (0.5, 2, 1)], 0.7),
        ([(0.5, 2, 1), (0.5, 2 + 1e-9, 1 + 1e-10)], 0.7),
        ([(0.3, 1, 1), (0.7, 3, 1)], 1e-9),
        ([(0.5, 1, 1), (0.5, 1, 4)], 0.3),
        ([(0.999, 5, 1e-4), (0.001, 0.1, 1e5)], 0.999),
        ([(1 / 16, 0.5 + k / 4, 1.5**k) for k in range(16)], 0.9),
    ],
)
def test_mixtures_with_repeated_close_or_complex_roots(components, rho):
    t = [0.01, 3, 1e7]
    with mp.workdps(30):
        expected = [oracle.mixed_wait_ccdf(components, rho, time) for time in t]
    assert_honest(q.explicit_wait(mixture(components), rho=rho).ccdf(t), expected)


@pytest.mark.parametrize("model", [WAIT, SERVICE, EXCESS, DAMPED, DAMPED_EXCESS])
def test_the_mixing_densities_give_the_ccdf(model):
    def mixed(density, decay):
        def integrand(x):
            return float(model.evaluate(density, x)) * math.exp(-decay(x))

        return sum(
            integrate.quad(integrand, *ends, epsrel=1e-6)[0] for ends in [(0, 1), (1, np.inf)]
        )

    assert mixed("rate-density", lambda rate: rate) == close(float(model.ccdf(1)), 1e-6)
    assert mixed("mixing-density", lambda mean: 1 / mean) == close(float(model.ccdf(1)), 1e-6)


@pytest.mark.parametrize(
    ("mu", "expected"),
    [
        (0, stats.beta.pdf(0.5, 0.5, 0.5)),
        (0.5, 0.763943726841098),
        (1, stats.beta.pdf(0.5, 0.5, 1.5)),
    ],
)
def test_the_mixing_density_of_the_damped_law(mu, expected):
    model = q.explicit_wait(q.Emig(mu=mu, damped=True), variable="service")
    assert model.evaluate("mixing-density", [0.5, 1.5]).value == close([expected, 0])


@pytest.mark.parametrize("seed", range(6))
def test_a_tail_falls_within_0_and_1_in_any_unit(seed):
    rng = np.random.default_rng(seed)
    mu, rho, unit = 10 ** rng.uniform(-2, 2), rng.uniform(0.01, 0.999), 10 ** rng.uniform(-9, 9)
    t = np.sort(10 ** rng.uniform(-6, 12, 30))
    variable = ["wait", "service", "excess"][seed % 3]
    plain = q.explicit_wait(q.Emig(mu=mu), rho=rho, variable=variable)
    scaled = q.explicit_wait(q.Emig(mu=mu, scale=unit), rho=rho, variable=variable)
    tail = plain.ccdf(t).value
    assert np.all(np.diff([1, *tail, 0]) < 0)
    assert scaled.ccdf(t * unit).value == close(tail)
    assert float(scaled.iccdf(1e-9)) == close(unit * float(plain.iccdf(1e-9)), 1e-10)


@pytest.mark.parametrize(
    ("law", "options", "message"),
    [
        (q.Exponential(), {"rho": 0.5}, "needs an emig"),
        (q.Emig(mu=2, shift=1), {"rho": 0.5}, "needs an emig"),
        (q.Emig(mu=2, damped=True), {"rho": 0.5}, "damped"),
        (q.Emig(mu=2), {"arrival_rate": 2.4}, "rho = 1.2"),
        (q.Emig(mu=2), {}, "give rho"),
        (q.Emig(mu=2), {"variable": "exces"}, "did you mean 'excess'"),
    ],
)
def test_bad_input(law, options, message):
    with pytest.raises(q.InputError, match=message):
        q.explicit_wait(law, **options)


def test_a_method_outside_its_assumptions_says_why():
    with pytest.raises(q.UndefinedError, match="for the wait"):
        SERVICE.approximation("heavy-traffic")
    with pytest.raises(q.UndefinedError, match="two terms"):
        WAIT.approximation("large-time", terms=3)
    with pytest.raises(q.InputError, match="whole number"):
        SERVICE.approximation("large-time", terms=1.5)
