"""The cut-and-ray route, against values computed in high precision."""

import math

import mpmath as mp
import numpy as np
import pytest

import queuecli as q
from queuecli.laws.cut import cut_of
from queuecli.routes.heavy import CutAndRay
from queuecli.routes.heavy.contour import Contour
from queuecli.routes.queue import stable_queue
from queuecli.routes.route import Variable
from tests.oracle.case import Case
from tests.oracle.heavy import true_log_value

# Law, load, variable, quantity, time, and the value at two precisions or by two methods.
HARD = [
    (q.Lomax(shape=1.5), 0.9999, "busy", "ccdf", 1e18, "3.5355120414653373e-18"),
    (q.Lomax(shape=1.5), 0.01, "busy", "pdf", 1e8, "5.4382387886715347e-21"),
    (q.Lomax(shape=1.5), 0.9999, "lifo", "ccdf", 1e8, "1.8155505020169854e-3"),
    (q.Lomax(shape=2.5), 0.9999, "fifo", "ccdf", 1e6, "2.0239857829489220e-5"),
    (q.Lomax(shape=2.5), 0.01, "lifo", "ccdf", 1e6, "1.8650185659880550e-11"),
    (q.Lomax(shape=5), 0.9999, "fifo", "ccdf", 1e6, "2.8633127627614849e-18"),
    (q.Lomax(shape=5), 0.01, "busy", "pdf", 0.0001, "1.2498112666713780"),
    (q.Weibull(shape=0.3), 0.9, "busy", "ccdf", 1e6, "2.8493403556099742e-26"),
    (q.Weibull(shape=0.3), 0.01, "busy", "pdf", 0.0001, "3.2634941736199487e2"),
    (q.Weibull(shape=0.3), 0.01, "lifo", "ccdf", 10000, "4.8210620326392294e-13"),
    (q.Weibull(shape=0.5), 0.9999, "busy", "ccdf", 2e11, "8.9533592217939311e-82"),
    (q.Weibull(shape=0.5), 0.5, "busy", "pdf", 20000, "1.3766714368596094e-63"),
    (q.Weibull(shape=0.5), 0.9999, "fifo", "ccdf", 6e6, "1.4022401511519378e-87"),
    (q.Weibull(shape=0.8), 0.9, "fifo", "ccdf", 600, "1.2825839277196295e-20"),
    (q.Weibull(shape=0.8), 0.9999, "lifo", "ccdf", 1e10, "6.3305752602141093e-16"),
    (q.Lognormal(scv=0.25), 0.9, "fifo", "ccdf", 300, "5.6628554703717446e-22"),
    (q.Lognormal(scv=0.25), 0.9999, "lifo", "ccdf", 6e9, "4.2652338611957084e-18"),
    (q.Lognormal(scv=1), 0.9, "busy", "ccdf", 20000, "1.5069458058320793e-20"),
    (q.Lognormal(scv=1), 0.01, "lifo", "ccdf", 300, "7.4232718656091318e-14"),
    (q.Lognormal(scv=16), 0.9, "fifo", "ccdf", 3e6, "8.1482618991608464e-16"),
    (q.Lognormal(scv=16), 0.9999, "busy", "ccdf", 6e10, "4.5254601329217606e-16"),
    (q.Lognormal(scv=16), 0.01, "lifo", "ccdf", 100000, "2.1893437333803668e-12"),
    (q.Lognormal(scv=0.1), 0.5, "busy", "ccdf", 200, "1.9190778923669957e-18"),
    (q.Lognormal(scv=0.04), 0.5, "fifo", "ccdf", 30, "2.2970449713064199e-16"),
    (q.Lomax(shape=2.5), 0.9999, "busy", "ccdf", 1e80, "2.7556759606321376e-186"),
]


def distribution(law, rho, variable):
    if variable == "busy":
        return q.busy_period(law, rho=rho)
    return q.waiting_time(law, rho=rho, discipline=variable)


def assert_ten_honest_digits(estimate, true_log):
    error = abs(mp.expm1(mp.log(float(estimate.value)) - true_log))
    assert error <= estimate.relative_error <= 1e-10


@pytest.mark.parametrize(("law", "rho", "variable", "quantity", "t", "value"), HARD, ids=str)
def test_hard_cases(law, rho, variable, quantity, t, value):
    estimate = distribution(law, rho, variable).evaluate(quantity, t)
    assert estimate.route == "cut-and-ray"
    with mp.workdps(30):
        assert_ten_honest_digits(estimate, mp.log(mp.mpf(value)))


@pytest.mark.parametrize(
    ("law", "rho", "variable", "quantity", "t"),
    [
        ({"type": "weibull", "shape": 0.99}, 0.01, "fifo", "ccdf", 15.0),
        ({"type": "weibull", "shape": 0.9976}, 0.0108, "fifo", "ccdf", 1.1),
        ({"type": "weibull", "shape": 0.95}, 0.5, "fifo", "pdf", 25.0),
        ({"type": "lognormal", "scv": 0.0043}, 0.9928, "fifo", "ccdf", 4.28),
        ({"type": "lognormal", "scv": 2.0, "mean": 1e-9}, 0.9999, "fifo", "pdf", 1e-4),
        ({"type": "emig", "mu": 2.0}, 0.9999, "busy", "pdf", 1e10),
    ],
    ids=str,
)
def test_against_the_oracle(law, rho, variable, quantity, t):
    built = getattr(q, law["type"].title())(**{k: v for k, v in law.items() if k != "type"})
    estimate = distribution(built, rho, variable).evaluate(quantity, t)
    with mp.workdps(30):
        true_log = true_log_value(Case("", law, rho, variable, quantity, t))
        assert_ten_honest_digits(estimate, true_log)


def test_lognormal_quantile():
    wait = q.waiting_time(q.Lognormal(mean=1, scv=4), rho=0.8)
    assert float(wait.quantile(0.999)) == pytest.approx(144.983494179472, rel=1e-12)


def test_quantiles_are_finite_where_the_mean_is_not():
    wait = q.waiting_time(q.Lomax(shape=1.5), rho=0.8)
    assert float(wait.mean()) == math.inf
    assert float(wait.ccdf(float(wait.quantile(0.99)))) == pytest.approx(0.01, rel=1e-10)


@pytest.mark.parametrize(
    ("law", "t"),
    [(q.Lomax(shape=8), 1e200), (q.Weibull(shape=0.3), 1e20), (q.Weibull(shape=0.7), 1e80)],
    ids=str,
)
def test_beyond_underflow_one_long_service_makes_the_busy_period(law, t):
    """P(B > t) ~ P(S > (1 - rho) t) / (1 - rho), by De Meyer and Teugels (1980)."""
    logs = q.busy_period(law, rho=0.5).logccdf(t)
    assert logs.converged
    assert float(logs) == pytest.approx(law.logccdf(np.array(t / 2)) + math.log(2), rel=1e-12)


def test_a_pole_rules_heavy_traffic_far_beyond_underflow():
    """The logarithm falls on a straight line until the jump overtakes the pole."""
    logs = q.waiting_time(q.Weibull(shape=0.9), rho=0.99).logccdf([1e4, 2e4, 1e10])
    assert logs.converged.all()
    near, further, far = logs.value
    assert (far - near) / (1e10 - 1e4) == pytest.approx((further - near) / 1e4, rel=1e-11)


def test_a_nested_mixture_with_light_laws_keeps_its_far_tail():
    light = q.Mixture(components=[q.Exponential(), q.Gamma(shape=30)], weights=[0.5, 0.5])
    law = q.Mixture(components=[light, q.Lomax(shape=3, scale=20)], weights=[0.99, 0.01])
    tail = q.waiting_time(law, rho=0.5).ccdf(1e40)
    # rho / (1 - rho) times the tail of the excess law.
    assert float(tail) == pytest.approx(0.01 * 10 * (20 / 1e40) ** 2 / law.mean, rel=1e-11, abs=0)
    assert tail.relative_error < 1e-10


@pytest.mark.parametrize("variable", ["busy", "fifo", "lifo"])
def test_a_value_does_not_depend_on_its_neighbours(variable):
    times = np.array([3e7, 0.01, 40.0, 1e15, 40.0, 2.0])
    together = distribution(q.Lognormal(scv=1), 0.9, variable).ccdf(times)
    for t, logs, error in zip(times, together.log_value, together.relative_error, strict=True):
        alone = distribution(q.Lognormal(scv=1), 0.9, variable).ccdf(t)
        assert abs(alone.log_value - logs) <= error + alone.relative_error


def test_a_ray_that_passes_a_zero_is_noticed():
    law = q.Lognormal(scv=0.002)
    queue, cut = stable_queue(law, rho=0.5), cut_of(law)
    with np.errstate(all="ignore"):
        assert Contour(queue, cut, corner=1.0, tilt=cut.tilt).passes_no_zero()
        assert not Contour(queue, cut, corner=1.0, tilt=0.6).passes_no_zero()


def test_the_route_declines_where_every_ray_passes_a_zero(monkeypatch):
    law = q.Lognormal(scv=0.002)
    too_wide = law.cut()._replace(tilt=1.5)
    monkeypatch.setattr(law, "cut", lambda: too_wide)
    with np.errstate(all="ignore"):
        found = CutAndRay(stable_queue(law, rho=0.5), Variable.FIFO_DELAY).ccdf(np.array([2.0]))
    assert found.relative_error[0] == math.inf
