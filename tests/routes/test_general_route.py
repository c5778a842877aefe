"""The general route on its own, against closed forms, the oracle and unrelated routes."""

import math

import mpmath as mp
import numpy as np
import pytest
from scipy import special

import queuecli as q
from queuecli.routes.general import EulerInversion
from queuecli.routes.general.kendall import kendall_roots
from queuecli.routes.queue import Queue, stable_queue
from queuecli.routes.route import Variable
from queuecli.routes.solver import Solver
from tests.oracle.case import Case
from tests.oracle.heavy import true_log_value

pytestmark = pytest.mark.usefixtures("quiet_numpy")


@pytest.fixture
def quiet_numpy():
    """As the solver runs a route."""
    with np.errstate(all="ignore"):
        yield


DURATIONS = [variable for variable in Variable if variable is not Variable.NUMBER_SERVED]


def general(law, rho, variable):
    if variable is Variable.GIM1_BUSY_PERIOD:
        return EulerInversion(Queue(law, 1 / rho, -(1 - rho) / rho), variable)
    return EulerInversion(stable_queue(law, rho=rho), variable)


def assert_eight_honest_digits(found, true, known_to=4e-16):
    assert (np.abs(found.value - true) <= found.error + known_to * true).all()
    assert (found.error <= np.maximum(1e-8 * true, 1e-12)).all()


@pytest.mark.parametrize("rho", [0.1, 0.8, 0.9999])
@pytest.mark.parametrize("variable", DURATIONS)
def test_mm1_densities(variable, rho):
    t = np.geomspace(1e-9, 1e5, 15)
    if variable is Variable.FIFO_DELAY:
        true = (1 - rho) * np.exp(-(1 - rho) * t)
    else:
        bessel = special.ive(1, 2 * t * math.sqrt(rho)) / (t * math.sqrt(rho))
        true = bessel * np.exp(-(((1 - rho) / (1 + math.sqrt(rho))) ** 2) * t)
    law = q.Exponential(mean=1 / rho if variable is Variable.GIM1_BUSY_PERIOD else 1)
    assert_eight_honest_digits(general(law, rho, variable).pdf(t), true, known_to=1e-14)


@pytest.mark.parametrize("variable", DURATIONS)
def test_revivals_of_a_peaked_law_are_summed(variable):
    """A sum that stops before the first revival settles on a value that is wrong by 4e-4."""
    route, t = general(q.Gamma(shape=1000), 0.9, variable), np.array([1.02, 30.3, 100.7])
    other = Solver(route.queue, variable).ccdf(t)
    assert route.name not in other.route
    assert_eight_honest_digits(route.ccdf(t), other.value, known_to=other.relative_error)


def test_weibull_of_shape_3():
    case = Case("", {"type": "weibull", "shape": 3.0}, 0.7, "fifo", "ccdf", 6.0)
    found = general(q.Weibull(shape=3), 0.7, Variable.FIFO_DELAY).ccdf(np.array([6.0]))
    assert_eight_honest_digits(found, float(mp.exp(true_log_value(case)) / 0.7))


@pytest.mark.parametrize("scv", [0.04, 1])
def test_a_left_tail_keeps_its_relative_digits(scv):
    """So early, a busy period is one service with no arrival in it, but for 1e-20 of the time."""
    law, t = q.Lognormal(scv=scv), 0.01 if scv < 1 else 1e-6
    density = q.busy_period(law, rho=0.8).pdf(t)
    assert density.relative_error < 1e-10
    true = law.pdf(np.array(t)) * math.exp(-0.8 * t)
    assert float(density) == pytest.approx(true, rel=1e-11, abs=0)


@pytest.mark.parametrize("t", [1e-12, 1e-200])
def test_the_first_instants_of_a_delay(t):
    for variable, density in ((Variable.FIFO_DELAY, 0.25), (Variable.LIFO_DELAY, 1.0)):
        head = general(q.Lomax(shape=2.5), 0.75, variable).cdf(np.array([t]))
        assert head.value[0] == pytest.approx(density * t, rel=1e-11, abs=0)
        assert head.relative_error[0] < 1e-10


@pytest.mark.parametrize("variable", DURATIONS)
def test_the_ends_of_time(variable):
    tail = general(q.Gamma(shape=2), 0.5, variable).ccdf(np.array([1e-300, 1e300]))
    assert tail.value[0] == pytest.approx(1, rel=1e-12)
    assert tail.value[1] < 1e-12
    assert tail.relative_error[1] >= 1


def test_the_estimate_stays_honest_at_kinks():
    delay = general(q.Deterministic(mean=1), 0.8, Variable.FIFO_DELAY).ccdf(np.array([1.0, 2.0]))
    assert (np.abs(0.8 * delay.value - [0.554891814302, 0.365480063680]) <= 0.8 * delay.error).all()
    assert (delay.error < 0.1).all()


@pytest.mark.parametrize("rho", [0.01, 1 - 1e-9])
def test_kendall_roots_of_mm1(rho):
    s = np.geomspace(1e-100, 1e100, 21)[:, None] * (1 + 1j * np.array([0, 0.5, 30, 1000]))
    roots = kendall_roots(stable_queue(q.Exponential(), rho=rho), s).z
    with mp.workdps(250):
        shifts = [(point, point + mp.mpf(rho) - 1) for point in map(mp.mpc, s.flat)]
        true = [complex((b + mp.sqrt(b * b + 4 * point)) / 2) for point, b in shifts]
    assert roots == pytest.approx(true, rel=1e-14, abs=0)


def test_the_estimate_covers_the_flanks_of_a_narrow_peak():
    """Before a second service can fit, the busy period is one service with no arrival."""
    times = np.linspace(0.985, 1.015, 13)
    with mp.workdps(30):
        sigma = mp.sqrt(mp.log1p(1e-5))
        true = [mp.exp(-t / 2) * mp.npdf(mp.log(t), -(sigma**2) / 2, sigma) / t for t in times]
    found = q.busy_period(q.Lognormal(scv=1e-5), rho=0.5).pdf(times)
    assert np.all(np.abs(found.value - np.array(true, dtype=float)) <= found.error)
