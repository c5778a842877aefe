"""The number served, alone and jointly with the length, against the series for gamma laws."""

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

import queuecli as q

LAWS = [q.Gamma(shape=2), q.Gamma(shape=0.5), q.Deterministic()]


def served(law, rho=0.8, **more):
    return q.busy_period(law, rho=rho, variable="number-served", **more)


def gim1_served(law, rho=0.8):
    return served(q.Exponential(), rho, interarrival=law)


def arrivals(j, periods, rate, shape):
    """The chance of j Poisson events in a number of gamma periods."""
    k, share = periods * mp.mpf(shape), rate / (rate + mp.mpf(shape))
    return mp.binomial(k + j - 1, j) * share**j * (1 - share) ** k


def assert_honest(found, true_logs, digits=1e-10):
    gaps = abs(found.log_value - np.array([float(log) for log in true_logs]))
    assert np.all(gaps <= found.relative_error)
    assert np.max(found.relative_error) < digits


@pytest.mark.parametrize(
    ("model", "law", "pmf", "ccdf"),
    [
        (served, LAWS[0], 0.0104739393677480, 0.103187270071059),
        (served, LAWS[1], 0.00761656256915703, 0.0879495825527991),
        (served, LAWS[2], 0.0124076917289419, 0.110194217659275),
        (gim1_served, LAWS[0], 0.00762238693751902, 0.0730452721699593),
        (gim1_served, LAWS[1], 0.0116112437487356, 0.138282698861943),
        (gim1_served, LAWS[2], 0.00554468813661328, 0.0452858587646976),
    ],
)
def test_check_values_by_every_method(model, law, pmf, ccdf):
    count = model(law)
    assert count.pmf([0, 10]).value == pytest.approx([0, pmf], rel=1e-12, abs=0)
    assert count.ccdf([0, 10, 10.5]).value == pytest.approx([1, ccdf, ccdf], rel=1e-12)
    for method in ("substitution", "kendall"):
        rule = count.approximation(method)
        for quantity in ("pmf", "ccdf"):
            counts = [0, 1, 2, 3, 10, 200]
            exact, found = count.evaluate(quantity, counts), rule.evaluate(quantity, counts)
            assert np.all(abs(found.value - exact.value) <= found.error + exact.error)
            assert found.error.max() < 5e-7


def test_the_lattice_rule_reports_blancs_bounds():
    aliasing = 1 / (1e6 - 1)
    for count, quantity, bound in [
        (served(LAWS[0]), "ccdf", 16 / 10),
        (gim1_served(LAWS[0]), "pmf", 0.581656670678428 / 9),
        (gim1_served(LAWS[0]), "ccdf", 10.9322006820379 / 10),
    ]:
        found = count.approximation("substitution", digits=6).evaluate(quantity, 10)
        assert found.error == pytest.approx(bound * aliasing, rel=1e-3)


@pytest.mark.parametrize("shape", [0.1, 2.5, 100])
@pytest.mark.parametrize(("rho", "far"), [(0.01, 150), (0.8, 20000), (0.9999, 10**10)])
def test_the_pmf_far_into_the_tail(shape, rho, far):
    counts = [1, 2, 7, 80, far]
    with mp.workdps(40):
        true = [mp.log(arrivals(n - 1, n, mp.mpf(rho), shape) / n) for n in counts]
    assert_honest(served(q.Gamma(shape=shape), rho).pmf(counts), true)


@pytest.mark.parametrize("rho", [0.01, 0.6, 0.9999])
def test_both_tails_against_finite_sums(rho):
    counts, shape = [1, 2, 9, 120], 3
    with mp.workdps(250):
        load = mp.mpf(rho)
        pmf = [arrivals(n - 1, n, load, shape) / n for n in range(1, 121)]
        mg1 = [mp.log(1 - mp.fsum(pmf[:n])) for n in counts]
        gim1 = [
            mp.log(mp.fsum((n - j) * arrivals(j, n, 1 / load, shape) for j in range(n)) / n)
            for n in counts
        ]
    assert_honest(served(q.Gamma(shape=shape), rho).ccdf(counts), mg1)
    assert_honest(gim1_served(q.Gamma(shape=shape), rho).ccdf(counts), gim1)


@pytest.mark.parametrize("rho", [0.01, 0.7])
def test_a_heavy_tail_against_convolution(rho):
    size, logs = 60, np.arange(-40, 12, 0.02)
    x, j = np.exp(logs), np.arange(size)[:, None]
    one = 0.02 * stats.poisson.pmf(j, rho * x) @ (x * stats.lomax.pdf(x, 6, scale=5))
    power, pmf = np.ones(1), []
    for n in range(1, size + 1):
        power = np.convolve(power, one)[:size]
        pmf.append(power[n - 1] / n)
    count = served(q.Lomax(shape=6, mean=3), rho)
    expected = np.take(pmf, [0, 4, -1])
    assert count.pmf([1, 5, size]).value == pytest.approx(expected, rel=1e-11, abs=0)
    drop = -np.diff(count.ccdf([4, size]).value)
    assert drop == pytest.approx(sum(pmf[4:]), rel=1e-11, abs=0)


def test_far_out_a_heavy_tail_is_one_long_service():
    count, n, rho = served(q.Lomax(shape=2.5), 0.5), 1e15, 0.5
    tail = (n * (1 - rho) / rho / 1.5) ** -2.5 / (1 - rho)
    assert float(count.ccdf(n)) == pytest.approx(tail, rel=1e-11, abs=0)
    assert float(count.pmf(n)) == pytest.approx(2.5 * tail / n, rel=1e-11, abs=0)


def test_a_bare_transform_passes_its_error_on():
    own, counts = q.FromTransform(transform=lambda s: (1 + s / 2) ** -2, mean=1), [1, 30, 3000]
    for quantity in ("pmf", "ccdf"):
        found, true = (served(law).evaluate(quantity, counts) for law in (own, LAWS[0]))
        assert np.all(abs(found.value - true.value) <= found.error)
        assert found.converged[:2].all()


@pytest.mark.parametrize("start", [{}, {"initial_customers": 3, "initial_work": 2.0}])
def test_moments_and_quantiles_agree_with_the_pmf(start):
    count, n = served(LAWS[0], 0.3, **start), np.arange(130.0)
    pmf = count.pmf(n).value
    assert count.moment([0, 1, 2, 3]).value == pytest.approx(
        [n**k @ pmf for k in range(4)], rel=1e-10
    )
    assert float(count.variance()) == pytest.approx(n**2 @ pmf - (n @ pmf) ** 2, rel=1e-10)
    levels = [0.01, 0.5, 0.99, 0.999999]
    assert count.quantile(levels).value.tolist() == np.searchsorted(pmf.cumsum(), levels).tolist()


def test_joint_check_values():
    found = [float(q.busy_period(law, rho=0.8).joint_cdf(3, 2)) for law in LAWS]
    assert found == pytest.approx([0.0154078714125015, 0.0205743606555397, 0], rel=1e-11, abs=0)


@pytest.mark.parametrize(("shape", "rho"), [(0.5, 0.8), (2, 0.05), (30, 0.99)])
def test_the_joint_law_against_incomplete_gammas(shape, rho):
    counts, times = [1, 3, 40], [0.05, 1, 3.5, 38, 500]
    found = q.busy_period(q.Gamma(shape=shape, mean=2), rho=rho).joint_cdf(
        counts, 2 * np.array(times)
    )
    with mp.workdps(30):
        true = [
            [
                arrivals(n - 1, n, mp.mpf(rho), shape)
                / n
                * mp.gammainc(n * shape + n - 1, 0, (shape + mp.mpf(rho)) * t, regularized=True)
                for t in times
            ]
            for n in counts
        ]
    true = np.array(true, dtype=float)
    assert np.all(abs(found.value - true) <= found.error)
    assert found.converged[true > 1e-200].all()
