"""What every law must satisfy: its moments, ccdf and transform agree with each other and SciPy.

A new law gets a line in EXAMPLES; the first test fails until it has one.
"""

import math
import pickle
from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate, stats

import queuecli as q
from queuecli.laws.catalog import LAWS, law_class

DURATIONS = [0.5, 1, 1, 2, 7]
# The type, its parameters, and the same law in SciPy where SciPy has it.
EXAMPLES = [
    ("exponential", {"rate": 4}, stats.expon(scale=0.25)),
    ("exponential", {"mean": 2, "shift": 0.5}, stats.expon(loc=0.5, scale=2)),
    ("gamma", {"shape": 0.5, "mean": 3}, stats.gamma(0.5, scale=6)),
    ("erlang", {"shape": 12, "rate": 2}, stats.erlang(12, scale=0.5)),
    ("deterministic", {"mean": 2}, stats.randint(2, 3)),
    ("hyperexponential", {"mean": 2, "scv": 4}, None),
    ("hypoexponential", {"rates": [2, 2, 2]}, stats.erlang(3, scale=0.5)),
    ("hypoexponential", {"mean": 3, "scv": 0.6}, None),
    (
        "phase-type",
        {"initial": [1, 0], "generator": [[-3, 3], [0, -3]]},
        stats.erlang(2, scale=1 / 3),
    ),
    ("phase-type", {"initial": [0.5, 0.3], "generator": [[-3, 1], [0.5, -1]]}, None),
    ("inverse-gaussian", {"mean": 2, "scv": 0.5}, stats.invgauss(0.5, scale=4)),
    ("gig", {"p": -1.5, "b": 0.5, "scale": 3}, stats.geninvgauss(-1.5, 0.5, scale=3)),
    ("gig", {"p": 0.7, "b": 2, "scale": 0.5}, stats.geninvgauss(0.7, 2, scale=0.5)),
    ("lomax", {"shape": 4.5, "scale": 2}, stats.lomax(4.5, scale=2)),
    ("pareto", {"shape": 2.5, "minimum": 3}, stats.pareto(2.5, scale=3)),
    ("emig", {"mu": 2, "scale": 3}, None),
    ("emig", {"mu": 1, "damped": True}, None),
    ("lognormal", {"mu": 1, "sigma": 0.8}, stats.lognorm(0.8, scale=math.e)),
    ("lognormal", {"mu": 0, "sigma": 0.2, "shift": 1}, stats.lognorm(0.2, loc=1)),
    ("weibull", {"shape": 0.6, "scale": 2}, stats.weibull_min(0.6, scale=2)),
    ("weibull", {"shape": 3, "scale": 2}, stats.weibull_min(3, scale=2)),
    ("uniform", {"low": 1, "high": 4}, stats.uniform(1, 3)),
    ("discrete", {"values": [0, 1, 2], "probabilities": [0.25, 0.5, 0.25]}, stats.binom(2, 0.5)),
    ("samples", {"values": DURATIONS}, None),
    ("mixture", {"components": [q.Deterministic(), q.Lomax(shape=5)], "weights": [0.3, 0.7]}, None),
]
# Its ccdf need not fall, so it has no transform or density to check; last-departure tests it.
NOT_A_DISTRIBUTION = {"exponential-sum"}


@pytest.fixture(params=EXAMPLES, ids=lambda example: example[0])
def example(request):
    name, parameters, twin = request.param
    return law_class(name)(**parameters), twin


def tail_integral(law, weight):
    """The integral of weight(x) P(S > x) in units of the mean, between the law's kinks."""
    edges = np.unique([0, 0.01, 1, 4, 30, *law.kinks() / law.mean, np.inf])

    def integrand(x):
        return weight(x) * law.ccdf(np.array([x * law.mean]))[0]

    options = {"epsabs": 1e-14, "epsrel": 1e-10, "complex_func": True}
    return sum(integrate.quad(integrand, *piece, **options)[0] for piece in pairwise(edges))


def test_every_law_has_an_example():
    assert {example[0] for example in EXAMPLES} | NOT_A_DISTRIBUTION == set(LAWS)


@pytest.mark.parametrize(
    "example", [e for e in EXAMPLES if e[2]], indirect=True, ids=lambda e: e[0]
)
def test_it_agrees_with_scipy(example):
    law, twin = example
    x = law.mean * np.array([0.013, 0.4, 1.01, 2.7, 6])
    assert law.ccdf(x) == pytest.approx(twin.sf(x), rel=1e-7, abs=0)
    assert law.cdf(x) == pytest.approx(twin.cdf(x), rel=1e-7, abs=0)
    if hasattr(twin.dist, "pdf"):
        assert law.pdf(x) == pytest.approx(twin.pdf(x), rel=1e-11, abs=0)
    with np.errstate(all="ignore"):  # SciPy also works out the skewness of a constant
        mean, variance = twin.stats()
    assert [law.mean, law.scv] == pytest.approx([mean, variance / mean**2], rel=1e-11)
    assert law.moment(2) == pytest.approx(variance + mean**2, rel=1e-11)


def test_its_moments_are_integrals_of_its_ccdf(example):
    law, _ = example
    power = law.power_tail()
    for order in (1, 2, 3):
        if power and order >= power.decay:
            assert law.unit_moment(order) == math.inf
        else:
            integral = tail_integral(law, lambda x, n=order: n * x ** (n - 1))
            assert law.unit_moment(order) == pytest.approx(integral, rel=1e-8)


def test_its_density_and_atoms_add_up_to_its_cdf(example):
    law, _ = example
    end = 2.5 * law.mean
    edges = np.unique([0, end / 100, *np.minimum(law.kinks(), end), end])
    spread = sum(
        integrate.quad(lambda x: law.pdf(np.array([x]))[0], *p)[0] for p in pairwise(edges)
    )
    values, masses = law.atoms()
    assert spread + masses[values <= end].sum() == pytest.approx(
        law.cdf(np.array([end]))[0], rel=1e-7
    )


@pytest.mark.parametrize("z", [0.7, 2 + 3j])
def test_its_transform_is_that_of_its_ccdf(example, z):
    law, _ = example
    g = law.transform(np.array([z], dtype=complex))
    complement = z * tail_integral(law, lambda x: np.exp(-z * x))
    slope = tail_integral(law, lambda x: (z * x - 1) * np.exp(-z * x))
    expected = [1 - complement, complement, z - complement, slope, 1 + slope]
    assert np.ravel(g) == pytest.approx(expected, rel=1e-8)


def test_its_transform_does_not_cancel_near_zero(example):
    law, _ = example
    z = np.array([1e-40 + 1e-40j])
    g = law.transform(z)
    assert g.complement == pytest.approx(z, rel=1e-13, abs=0)
    if math.isfinite(law.scv):
        assert g.remainder == pytest.approx(law.unit_moment(2) * z**2 / 2, rel=1e-12, abs=0)
        assert g.remainder_slope == pytest.approx(law.unit_moment(2) * z, rel=1e-12, abs=0)


def test_it_can_be_sent_to_another_process(example):
    law, _ = example
    assert pickle.loads(pickle.dumps(law)).describe() == law.describe()


@pytest.mark.parametrize(
    ("name", "parameters"), [e[:2] for e in EXAMPLES], ids=[e[0] for e in EXAMPLES]
)
def test_bad_parameters_are_refused_by_name(name, parameters):
    for key in parameters:
        for bad in (math.nan, "many"):
            with pytest.raises(q.InputError, match=key):
                law_class(name)(**{**parameters, key: bad})
    with pytest.raises(q.InputError, match="unknown parameter 'colour'"):
        law_class(name)(**parameters, colour=1)
