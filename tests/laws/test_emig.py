import math

import mpmath as mp
import numpy as np
import pytest

import queuecli as q
from tests.oracle import emig as oracle

MUS = [1e-6, 0.5, 1, 1 + 1e-9, 2, 1e6]
TIMES = np.array([1e-20, 1e-6, 0.06, 0.26, 1, 30, 1e4, 1e8, 1e16])


def close(expected, rel=1e-13):
    return pytest.approx(expected, rel=rel, abs=0)


@pytest.mark.parametrize(
    ("mu", "t", "ccdf", "pdf"),
    [
        (2, 1, 0.0832077764652045, 0.0769869163150299),
        (2, 1e8, 2.11571089863451e-13, 3.17356630828218e-21),
        (1, 1, 0.154371561371908, 0.118840453411990),
    ],
)
def test_the_service_law_has_its_check_values(mu, t, ccdf, pdf):
    law, x = q.Emig(mu=mu), np.array([float(t)])
    assert [law.ccdf(x)[0], law.pdf(x)[0]] == close([ccdf, pdf])


@pytest.mark.parametrize("mu", MUS)
def test_it_keeps_its_digits_at_any_shape_and_time(mu):
    law = q.Emig(mu=mu)
    with mp.workdps(120):
        ccdf = [oracle.service_ccdf(mu, t) for t in TIMES]
        assert law.ccdf(TIMES) == close([float(p) for p in ccdf], 3e-14)
        assert law.cdf(TIMES) == close([float(1 - p) for p in ccdf], 3e-14)
        assert law.pdf(TIMES) == close([float(oracle.service_pdf(mu, t)) for t in TIMES], 3e-14)


def test_the_damped_law_has_its_check_values():
    law, one = q.Emig(mu=2, damped=True), np.ones(1)
    assert [law.mean, law.scv] == close([1 / 6, 4])
    assert [law.pdf(one)[0], law.ccdf(one)[0]] == close([0.0589323340586235, 0.0306104303071377])
    assert q.Emig(mu=1, damped=True).ccdf(one)[0] == close(0.0567901237302607)
    assert q.Emig(mu=2, damped=True, scale=6).pdf(6 * one)[0] == close(0.0589323340586235 / 6)
    assert q.Emig(mu=0, damped=True).ccdf(one)[0] == close(math.erfc(1))


def test_damped_moments():
    assert [q.Emig(mu=2, damped=True).unit_moment(n) for n in range(1, 8)] == [
        1, 5, 51, 807, 17445, 479565, 16019955,
    ]  # fmt: skip
    assert [q.Emig(mu=1, damped=True).unit_moment(n) for n in range(1, 6)] == [1, 4, 30, 336, 5040]
    huge = q.Emig(mu=1e9, damped=True)
    assert huge.unit_moment(100) == math.inf > huge.log_unit_moment(100)


def test_the_transform_has_its_check_values():
    g = q.Emig(mu=2).transform(np.array([0.5 + 0j]))
    assert [g.value[0], g.complement[0] / 0.5] == close([5 / 6, 1 / 3])


@pytest.mark.parametrize("damped", [False, True])
@pytest.mark.parametrize("z", [1e-12, 1e-7j, 0.3 + 2j, 1e9 + 1e9j])
def test_no_form_of_the_transform_cancels(damped, z):
    law = q.Emig(mu=3, damped=damped, zero_probability=0.25)

    def g(z):
        s = z / mp.mpf(law.mean)
        r = mp.sqrt(s)
        return 0.25 + 0.75 * (4 / (3 + mp.sqrt(1 + s)) if damped else 1 - s / ((3 + r) * (1 + r)))

    with mp.workdps(60):
        value, slope = g(mp.mpc(z)), mp.diff(g, mp.mpc(z))
        forms = [complex(f) for f in (value, 1 - value, value - 1 + z, slope, 1 + slope)]
    assert [form[0] for form in law.transform(np.array([z], dtype=complex))] == close(forms)


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"mu": 0}, "above 0"),
        ({"mu": 1e200}, "between"),
        ({"mu": 1, "damped": "yes"}, "true or false"),
        ({"mu": 1, "zero_probability": 1}, "below 1"),
    ],
)
def test_bad_parameters(parameters, message):
    with pytest.raises(q.InputError, match=message):
        q.Emig(**parameters)
