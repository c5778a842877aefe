"""With an arrival rate, 1 - rho keeps its digits even where the mean is irrational."""

import mpmath as mp
import pytest

import queuecli as q

INITIAL = [0.25, 0.0, 0.5, 0.0]
GENERATOR = [[-3.1, 0.7, 0.3, 0], [0.01, -0.03, 0, 0], [1e5, 0.9, -100001.7, 0], [0, 0, 0, -1]]
LAWS = [
    (q.Weibull(shape=0.37, scale=3), lambda: 3 * mp.gamma(1 + 1 / mp.mpf(0.37))),
    (q.Weibull(shape=0.5, scale=3), lambda: mp.mpf(6)),
    (q.Weibull(shape=7, scale=1e-9), lambda: 1e-9 * mp.gamma(1 + 1 / mp.mpf(7))),
    (q.Lognormal(mu=20.3, sigma=0.7), lambda: mp.exp(20.3 + mp.mpf(0.7) ** 2 / 2)),
    (
        q.PhaseType(initial=INITIAL, generator=GENERATOR),
        lambda: -mp.fdot(INITIAL, mp.lu_solve(mp.matrix(GENERATOR), mp.ones(4, 1))),
    ),
]


@pytest.mark.parametrize(("law", "mean"), LAWS, ids=[law.name for law, _ in LAWS])
def test_the_far_tail_in_heavy_traffic(law, mean):
    rate = 0.9999 / law.mean
    with mp.workdps(50):
        slack = float(1 - rate * mean())
    by_rate = q.waiting_time(law, arrival_rate=rate)
    assert by_rate.parameters()["one_minus_rho"] == slack
    assert by_rate.ccdf(by_rate.iccdf(1e-100).value).relative_error < 1e-10
