"""The routes for laws with atoms or kinks, against published values and the oracle."""

import math
from fractions import Fraction

import mpmath as mp
import numpy as np
import pytest

import queuecli as q
from queuecli.laws.point_masses import PointMasses
from queuecli.laws.support import lattice_steps
from queuecli.routes.kinked import irwin_hall
from queuecli.routes.kinked.gridding import line_nodes, transform_on_line
from queuecli.routes.kinked.lattice import Lattice
from queuecli.routes.kinked.tapered import TaperedLine
from queuecli.routes.queue import Queue
from queuecli.routes.route import Variable
from tests.oracle.case import Case
from tests.oracle.kinked import true_log_value
from tests.oracle.sweep import build_model, draw, measure

CONSTANT = {"type": "deterministic", "mean": 1}
WIDE = {"type": "uniform", "low": 0, "high": 2}
HALF = {"type": "uniform", "low": 0.5, "high": 1.5}
NARROW = {"type": "uniform", "low": 1 - 2**-12, "high": 1 + 2**-12}
IRRATIONAL = {"type": "discrete", "values": [1, 2**0.5, math.pi], "probabilities": [0.5, 0.3, 0.2]}
WITH_ZERO = {"type": "discrete", "values": [0, 0.75, 2.5], "probabilities": [0.25, 0.5, 0.25]}
SHIFTED = {"type": "gamma", "shape": 3, "mean": 0.5, "shift": 0.5}
MIXED = {
    "type": "mixture",
    "components": [
        CONSTANT | {"weight": 0.5},
        {"type": "gamma", "shape": 1, "mean": 1, "weight": 0.5},
    ],
}


def evaluate(law, rho, variable, quantity, t):
    return build_model(Case("", law, rho, variable, quantity, t)).evaluate(quantity, t)


def assert_honest(found, true, digits):
    error = np.abs(found.value / true - 1)
    assert np.all(error <= found.relative_error + 2e-16)
    assert np.all(found.relative_error < 10.0**-digits)


@pytest.mark.parametrize(
    ("law", "rho", "variable", "quantity", "t", "true"),
    [
        (CONSTANT, 0.5, "busy", "ccdf", 1.001, 3.9346934028736658e-1),
        (CONSTANT, 0.9999, "busy", "ccdf", 129991333261.5, 8.6830073875650783e-292),
        (CONSTANT, 0.9, "busy", "ccdf", 45.5, 4.7145322624446082e-2),
        (CONSTANT, 0.9999, "lifo", "ccdf", 129991333261.5, 4.3409248392931424e-292),
        (CONSTANT, 0.5, "lifo", "ccdf", 0.999, 1.0683400087145984e-1),
        (CONSTANT, 0.01, "fifo", "ccdf", 4.9, 2.7851148064965140e-15),
        (CONSTANT, 0.9, "fifo", "ccdf", 45.5, 7.5287775345213534e-5),
        (CONSTANT, 0.01, "fifo", "ccdf", 100.5, 4.5943794219182828e-284),
        (WIDE, 0.5, "busy", "pdf", 2.01, 1.0844492258380553e-1),
        (WIDE, 0.9999, "lifo", "ccdf", 1.99, 3.2477688386245442e-1),
        (WIDE, 0.01, "fifo", "ccdf", 6.1, 3.3119742824195274e-12),
        (HALF, 0.5, "busy", "ccdf", 1.49, 3.7142660500758926e-1),
        (HALF, 0.01, "lifo", "ccdf", 3.01, 3.0150144658423727e-7),
        (HALF, 0.5, "fifo", "ccdf", 1.49, 1.1797946017217514e-1),
    ],
)
def test_hard_cases(law, rho, variable, quantity, t, true):
    assert_honest(evaluate(law, rho, variable, quantity, t), true, digits=10)


def test_md1_fifo_at_and_around_its_kinks():
    true = {
        0.9: 0.589113357871222519,
        0.99: 0.558438474231873589,
        1.0: 0.554891814301506558,
        1.01: 0.552929518632131078,
        1.1: 0.53515265179935743,
        1.9: 0.381393343304288097,
        1.99: 0.367003480363809377,
        2.0: 0.365480063679771944,
        2.01: 0.363966560553371951,
        2.1: 0.350513850381722081,
    }
    found = q.waiting_time(q.Deterministic(), rho=0.8).ccdf(list(true))
    assert_honest(found, np.array(list(true.values())), digits=10)


@pytest.mark.parametrize(
    ("rho", "variable", "quantity", "t", "true"),
    [
        (0.8, "busy", "ccdf", 10, 0.110194217659275),  # the queues of Blanc (2002)
        (0.8, "gim1", "ccdf", 10, 0.0575438704985952),
        (0.8, "lifo", "ccdf", 10, 0.242586385576938 - 0.2),
        (0.75, "lifo", "ccdf", 2.5, 0.129793160076893),  # that of Abate and Whitt (1997)
        (0.75, "lifo", "pdf", 2.5, 0.0404353916485651),
    ],
)
def test_deterministic_check_values(rho, variable, quantity, t, true):
    assert evaluate(CONSTANT, rho, variable, quantity, t).value == pytest.approx(true, rel=1e-12)


@pytest.mark.parametrize("law", [q.Deterministic(mean=0.1), q.Deterministic(mean=0.07, shift=0.03)])
def test_decimal_times_land_on_atoms(law):
    busy = q.busy_period(law, arrival_rate=8)
    true = [1, 0.550671035883, 0.389153821487, 0.302064586329]
    assert busy.ccdf([0.0999, 0.1, 0.2, 0.3]).value == pytest.approx(true, rel=2e-12)
    assert busy.quantile([0.5, 0.65]).value.tolist() == [0.2, 0.3]


def test_decimal_values_have_the_atoms_of_whole_ones():
    def tail(values, t):
        law = q.Discrete(values=values, probabilities=[0.5, 0.3, 0.2])
        return q.busy_period(law, rho=0.9).ccdf(t).value

    steps = np.arange(1, 400)
    assert tail([0.1, 0.3, 0.7], steps / 10) == pytest.approx(
        tail([1, 3, 7], steps + 0.5), rel=1e-11
    )


@pytest.mark.parametrize(
    ("law", "rho", "variable", "quantity", "t", "digits"),
    [
        (CONSTANT, 0.01, "lifo", "pdf", 6.001, 10),
        (CONSTANT, 0.3, "fifo", "pdf", 1.0, 10),
        (CONSTANT, 2**-6, "gim1", "ccdf", 200.0, 10),
        (CONSTANT | {"shift": 0.5}, 0.5, "fifo", "ccdf", 3.0, 10),
        (NARROW, 0.8, "busy", "ccdf", 7.0001, 10),
        (NARROW, 0.8, "busy", "pdf", 6.9984, 10),
        (NARROW, 0.8, "busy", "cdf", 1 - 2**-12 + 1e-12, 10),
        (NARROW, 0.3, "lifo", "ccdf", 70.0002, 10),
        (NARROW, 0.5, "gim1", "pdf", 6.0001, 10),
        (WIDE | {"shift": 1}, 0.1, "fifo", "ccdf", 4.0, 10),
        (WIDE, 0.9999, "busy", "ccdf", 1e10, 10),
        (IRRATIONAL, 0.8, "busy", "ccdf", 1 + math.pi, 10),
        (IRRATIONAL, 0.8, "lifo", "pdf", 4.5, 10),
        (IRRATIONAL, 0.8, "fifo", "ccdf", math.pi, 6),
        (WITH_ZERO, 0.5, "busy", "cdf", 0.5, 10),
        (WITH_ZERO, 0.5, "busy", "ccdf", 3.25, 10),
        (SHIFTED, 0.5, "busy", "cdf", 0.5001, 10),
        (SHIFTED, 0.5, "fifo", "ccdf", 0.5, 6),
        (SHIFTED, 0.9999, "lifo", "ccdf", 1e9, 10),
        (SHIFTED, 0.9999, "fifo", "cdf", 0.75, 10),
        (MIXED, 0.8, "busy", "ccdf", 2.0, 4),
        (MIXED, 0.8, "busy", "pdf", 2.5, 6),
        (MIXED, 0.8, "lifo", "ccdf", 2.0, 6),
    ],
)
def test_each_regime_against_the_oracle(law, rho, variable, quantity, t, digits):
    true = mp.exp(true_log_value(Case("", law, rho, variable, quantity, t)))
    assert_honest(evaluate(law, rho, variable, quantity, t), float(true), digits)


def test_a_seeded_sweep_has_honest_and_useful_estimates():
    outcomes = [measure(*draw("kinked", 2, number)) for number in range(40)]
    assert [outcome for outcome in outcomes if not outcome.honest] == []
    assert np.median([outcome.caution for outcome in outcomes]) < 1000


def test_logarithms_outlive_underflow_at_any_distance():
    t = np.array([1e6, 1e12, 1e16, 1e200])
    found = q.busy_period(q.Deterministic(), rho=0.5).logccdf(t)
    rate = 0.5 + math.log(0.5)
    # Stirling's formula turns Borel's atoms into a geometric series.
    true = (
        rate * (t + 1) - 1.5 * np.log(t) - math.log(0.5 * math.sqrt(math.tau) * -math.expm1(rate))
    )
    assert found.value == pytest.approx(true, rel=1e-10)
    assert found.converged.all()


@pytest.mark.parametrize("shape", [1.2, 2.5])
def test_pareto_wait_against_a_plain_inversion_far_from_its_kink(shape):
    with mp.workdps(30):
        power, rho = mp.mpf(shape), mp.mpf(0.8)
        rate = rho * (power - 1) / power

        def transform(s):
            return 1 / s - (1 - rho) / (s - rate * (1 - power * mp.expint(power + 1, s)))

        true = float(mp.invertlaplace(transform, 1000, method="cohen"))
    assert_honest(q.waiting_time(q.Pareto(shape=shape, minimum=1), rho=0.8).ccdf(1000), true, 6)


@pytest.mark.parametrize("variable", [Variable.BUSY_PERIOD, Variable.LIFO_DELAY])
def test_the_tapered_line_owns_up_to_a_lattice_finer_than_it_resolves(variable):
    values = np.round(np.random.default_rng(2).normal(10, 0.05, 300), 2)
    queue = Queue(q.Samples(values=values), 0.75, 0.25)
    t = np.array([20.03, 90.117, 400.204, 1500.5])
    with np.errstate(all="ignore"):
        exact, blurred = (route(queue, variable).ccdf(t) for route in (Lattice, TaperedLine))
    assert exact.relative_error.max() < 1e-9
    assert np.all(np.abs(blurred.value - exact.value) <= blurred.error + exact.error)
    # The busy period's atoms near these times hold up to a hundredth of its tail.
    assert blurred.relative_error.max() < (1e-2 if variable is Variable.BUSY_PERIOD else 1e-6)


def test_a_large_heavy_sample_meets_the_renewal_equation():
    """P(W > t) = rate E[(S - t)^+ + the integral of P(W > t - x) up to min(S, t)]."""
    values = np.append(np.random.default_rng(3).pareto(2.0, 30_000), 2e4)
    wait = q.waiting_time(q.Samples(values=values), rho=0.5)
    x = np.linspace(0, 3, 601)
    tail = wait.ccdf(x[-1] - x).value
    integral = np.append(0, np.cumsum(tail[1:] + tail[:-1])) * x[1] / 2
    true = 0.5 * np.mean(np.maximum(values - 3, 0) + np.interp(values, x, integral)) / values.mean()
    assert tail[0] == pytest.approx(true, rel=1e-6)
    assert wait.quantile([0.9, 0.9999]).converged.all()


def test_a_sample_far_tail_is_cramers():
    values = np.random.default_rng(4).gamma(2, 1, 20_000)
    rate, decay = 0.5 / values.mean(), 0.3
    for _ in range(30):  # Newton's method
        growth = np.exp(decay * values)
        slope = rate * np.mean(values * growth) - 1
        decay -= (rate * (growth.mean() - 1) - decay) / slope
    t = np.array([2e3, 1e7])
    found = q.waiting_time(q.Samples(values=values), rho=0.5).logccdf(t)
    assert found.value == pytest.approx(math.log(0.5 / slope) - decay * t, rel=1e-12)


@pytest.mark.parametrize(("abscissa", "period"), [(0.7, 9.0), (-0.4, 50.0), (-0.4, 1e8)])
def test_gridding_matches_the_direct_sum(abscissa, period):
    atoms = PointMasses(np.sort(np.random.default_rng(5).lognormal(0, 1, 200)), np.full(200, 0.005))
    gridded = transform_on_line(atoms, abscissa, period, 0, 640)
    direct = atoms.transform(line_nodes(abscissa, period, 0, 320))
    for fast, slow in zip(gridded, direct, strict=True):
        assert fast[:320] == pytest.approx(slow, rel=1e-10, abs=0)


def test_lattices_are_found_through_rounding_and_only_there():
    assert lattice_steps(np.array([0.1, 0.1 + 0.2, 0.75])).tolist() == [2, 6, 15]
    assert lattice_steps(np.array([1 / 3, 0.5])).tolist() == [2, 3]
    assert lattice_steps(np.array([1, math.sqrt(2)])) is None
    assert lattice_steps(np.array([1, 2 + 1e-12])) is None


@pytest.mark.parametrize("n", [3, 64, 65, 300])
@pytest.mark.parametrize("share", [0.02, 0.3, 0.499, 0.5])
def test_irwin_hall_density_against_exact_fractions(n, share):
    place = Fraction(n * share)
    terms = ((-1) ** k * math.comb(n, k) * (place - k) ** (n - 1) for k in range(int(place) + 1))
    true = sum(terms) / math.factorial(n - 1)
    log_true = mp.log(mp.mpf(true.numerator) / true.denominator)
    assert irwin_hall.log_density(n, n * share) == pytest.approx(float(log_true), abs=2e-12)
