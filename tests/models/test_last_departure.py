import math

import mpmath as mp
import numpy as np
import pytest

import queuecli as q

PARETO, H2 = q.Lomax(shape=4, scale=3), q.Hyperexponential(scv=4)
X = q.last_departure(q.Exponential(), arrival_rate=8, horizon=1)
H = q.last_departure(H2, arrival_rate=8, horizon=8)
P = q.last_departure(PARETO, arrival_rate=8, horizon=4)
STEADY = q.last_departure(PARETO, arrival_rate=8, horizon=math.inf)
PIECES = q.last_departure(PARETO, rates=[(0, 4, 2), {"start": 3, "end": 5, "rate": 6}])
RAMP = q.last_departure(q.Exponential(), rates=lambda u: 2 * u, horizon=3)


def close(expected, rel=1e-12):
    return pytest.approx(expected, rel=rel, abs=0)


def assert_honest(found, expected, within=1e-10):
    missed = np.abs(found.value / np.array(expected, dtype=float) - 1)
    assert np.all(missed <= found.relative_error + 2e-16)
    assert np.all(found.relative_error < within)


@pytest.mark.parametrize(
    ("model", "quantity", "at", "expected"),
    [
        (P, "nu", None, 7.37026239067055),
        (P, "cdf", 5, math.exp(-7.37026239067055 * 0.0402801127373418)),
        (P, "cdf", 5, 0.743136898668758),
        (P, "ccdf", 1e6, 2.59194816068255e-21),
        (P, "quantile", 0.95, 10.2123616934377),
        (P, "mean", None, 4.14330722400171),
        (P, "variance", None, 13.1442583672427),
        (P, "xi", None, 2592),
        (P, "gamma-tau", None, 2592 / 7.37026239067055),
        (P, "matching-time", 0.95, 5.38281926340028),
        (H, "nu", None, 7.34093172091572),
        (H, "p-zero", None, math.exp(-7.34093172091572)),
        (H, "cdf", 5, 0.338572183495061),
        (H, "quantile", 0.95, 18.5287669847949),
        (H, "mean", None, 8.02128768697669),
        (H, "variance", None, 30.7288531259813),
        (X, "cdf", 2, 0.504399977776834),
        (X, "quantile", 0.95, 4.59096164533492),
        (X, "mean", None, 2.19905615544111),
        (STEADY, "cdf", 5, 0.655816011271502),
        (STEADY, "mean", None, 5.12474405348857),
        (STEADY, "quantile", 0.95, 13.1484577902008),
        (PIECES, "cdf", 5, 0.815542818275940),
        (PIECES, "mean", None, 3.41938061508796),
        (RAMP, "cdf", 2, 0.574177310562384),
        (
            q.last_departure(q.Exponential(), arrival_rate=2, horizon=4),
            "mean",
            None,
            1.30332617180711,
        ),
    ],
)
def test_check_values(model, quantity, at, expected):
    assert float(model.evaluate(quantity, at)) == close(expected)


def test_the_cdf_of_a_mixture_is_the_product_of_its_parts():
    parts = [q.Exponential(rate=rate) for rate in H2.rates]
    mixed = q.Mixture(components=parts, weights=H2.probabilities)
    model = q.last_departure(mixed, arrival_rate=8, horizon=8)
    assert [float(model.cdf(5)), float(model.mean())] == close(
        [0.338572183495061, 8.02128768697669]
    )
    assert float(model.evaluate("xi")) == close(float(H.evaluate("xi")))


def gamma_beyond(a):  # shape 1/2, scale 2
    return mp.gammainc(1.5, a / 2, regularized=True) - a * mp.gammainc(0.5, a / 2, regularized=True)


def lognormal_beyond(a):  # mu 0, sigma 1
    z = mp.log(a) if a else -mp.inf
    return mp.exp(0.5) * mp.ncdf(1 - z) - a * mp.ncdf(-z)


# Each law with E max(S - a, 0), which is the integral of its ccdf beyond a, up to a constant.
LAWS = {
    "gamma": (q.Gamma(shape=0.5, scale=2), gamma_beyond),
    "lognormal": (q.Lognormal(mu=0, sigma=1), lognormal_beyond),
    "weibull": (q.Weibull(shape=0.5, scale=1), lambda a: 2 * (1 + mp.sqrt(a)) / mp.exp(mp.sqrt(a))),
    "shifted": (q.Exponential(shift=1), lambda a: 2 - a if a < 1 else mp.exp(1 - a)),
    "pareto": (q.Pareto(shape=3.5, minimum=1), lambda a: 1.4 - a if a < 1 else a**-2.5 / 2.5),
    "no mean": (q.Pareto(shape=0.5, minimum=1), lambda a: -1 - a if a < 1 else -2 * mp.sqrt(a)),
    "phases": (
        q.PhaseType(initial=[1, 0], generator=[[-1, 1], [0, -1]]),
        lambda a: (2 + a) * mp.exp(-a),
    ),
    "uniform": (q.Uniform(low=0, high=4), lambda a: max(4 - a, 0) ** 2 / 8),
    "discrete": (
        q.Discrete(values=[0, 1, 4], probabilities=[0.25, 0.5, 0.25]),
        lambda a: max(1 - a, 0) / 2 + max(4 - a, 0) / 4,
    ),
}
BOUNDED = {"uniform", "discrete"}
ROWS = [(0, 1, 3), (0.5, 1.5, 2), (2, 2.5, 7)]


def in_service(beyond, x, rows=ROWS, horizon=2.5):
    x = mp.mpf(x) + horizon
    return sum(rate * (beyond(x - end) - beyond(x - start)) for start, end, rate in rows)


def step_rate(t):
    return sum(rate for start, end, rate in ROWS if start <= t < end)


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("rates", [ROWS, step_rate], ids=["pieces", "function"])
def test_any_law_far_into_the_tail(name, rates):
    law, beyond = LAWS[name]
    model = q.last_departure(law, rates=rates, horizon=2.5)
    x = [0.25, 0.75, 3.25] + ([] if name in BOUNDED else [40, 600])
    with mp.workdps(40):
        means = [in_service(beyond, time) for time in x]
        step = mp.mpf("1e-18")
        slopes = [
            (mean - in_service(beyond, t + step)) / step for t, mean in zip(x, means, strict=True)
        ]
        assert_honest(model.ccdf(x), [-mp.expm1(-mean) for mean in means])
        assert_honest(model.cdf(x), [mp.exp(-mean) for mean in means])
        density = [float(mp.exp(-mean) * slope) for mean, slope in zip(means, slopes, strict=True)]
    assert model.pdf(x).value == close(density, 1e-10)


@pytest.mark.parametrize("name", sorted(set(LAWS) - {"no mean"}))
def test_moments_of_any_law(name):
    law, beyond = LAWS[name]
    model = q.last_departure(law, arrival_rate=3, horizon=math.inf)
    edges = [0, 1, 4] if name in BOUNDED else [0, 1, 10, 100, 1e4, mp.inf]
    with mp.workdps(20 if name == "gamma" else 30):
        mean = mp.quad(lambda x: -mp.expm1(-3 * beyond(x)), edges)
        second = mp.quad(lambda x: -2 * x * mp.expm1(-3 * beyond(x)), edges)
    assert model.moment([1, 2]).value == close([float(mean), float(second)])
    assert float(model.variance()) == close(float(second - mean**2))


@pytest.mark.parametrize("name", ["gamma", "lognormal"])
@pytest.mark.parametrize("horizon", [1e-9, 4, 1e9])
def test_the_logarithm_outlives_underflow_at_any_horizon(name, horizon):
    law, beyond = LAWS[name]
    x = [1e4, 1e19]
    with mp.workdps(80):
        rows = [(0, horizon, 5)]
        expected = [mp.log(-mp.expm1(-in_service(beyond, time, rows, horizon))) for time in x]
    assert_honest(q.last_departure(law, arrival_rate=5, horizon=horizon).logccdf(x), expected)


@pytest.mark.parametrize(
    ("shape", "horizon", "finite"),
    [(1, 4, 0), (2, 4, 1), (2.5, 4, 2), (2, math.inf, 0), (2.5, math.inf, 1)],
)
def test_moments_diverge_with_those_of_the_service(shape, horizon, finite):
    model = q.last_departure(q.Lomax(shape=shape, scale=1), arrival_rate=8, horizon=horizon)
    assert np.isfinite(model.moment([1, 2, 3]).value).sum() == finite
    assert math.isfinite(model.variance()) == (finite == 2)
    assert math.isfinite(model.quantile(0.999))


def test_a_moment_that_barely_exists():
    # So few arrive that P(T > x) = M(x), whose integral is a difference of two powers.
    model = q.last_departure(q.Lomax(shape=1.015625, scale=1), arrival_rate=1e-20, horizon=3)
    assert_honest(model.mean(), 1e-20 * 64 * (4**0.984375 - 1) / 0.984375)


def test_a_nearly_constant_time_keeps_its_variance():
    model = q.last_departure(q.Deterministic(mean=2), arrival_rate=1e4, horizon=5)
    assert_honest(model.mean(), 2 - 1e-4)
    assert_honest(model.variance(), 1e-8)
    assert model.quantile([0, 0.5, 1]).value == close([0, 2 - math.log(2) / 1e4, 2])
    assert model.ccdf([2, 3]).value.tolist() == [0, 0]


def random_pieces(count, rng):
    edges = np.cumsum(rng.uniform(0, 10 / count, count + 1))
    rates = rng.uniform(0, 8, count) * (rng.random(count) < 0.8)
    return np.column_stack([edges[:-1], edges[1:], rates])


def test_ten_thousand_pieces():
    rows = random_pieces(10_000, np.random.default_rng(2))
    start, end, rate = rows.T
    nu = math.fsum(rate * np.exp(end - end[-1]) * -np.expm1(start - end))
    model = q.last_departure(q.Gamma(shape=1), rates=rows)
    assert_honest(model.ccdf([0, 3, 300]), -np.expm1(-nu * np.exp([0, -3, -300])))
    assert_honest(model.quantile(0.99), math.log(-nu / math.log(0.99)))
    assert_honest(model.mean(), mp.log(nu) + mp.euler + mp.e1(nu))


def test_many_pieces_and_a_law_with_kinks():
    rows = random_pieces(300, np.random.default_rng(3))
    law, beyond = LAWS["pareto"]
    x = [0, 0.4, 2]
    with mp.workdps(30):
        expected = [mp.exp(-in_service(beyond, t, rows.tolist(), rows[-1, 1])) for t in x]
    assert_honest(q.last_departure(law, rates=rows).cdf(x), expected)


def test_samples_are_a_mixture_of_constants():
    rng = np.random.default_rng(4)
    values, rows = rng.lognormal(size=40), random_pieces(30, rng)
    constants = q.Mixture(
        components=[q.Deterministic(mean=v) for v in values], weights=[1 / 40] * 40
    )
    swept, plain = (
        q.last_departure(law, rates=rows) for law in (q.Samples(values=values), constants)
    )
    for quantity, at in [("cdf", [0, 1]), ("pdf", [0, 1]), ("moment", [1, 5]), ("variance", None)]:
        assert swept.evaluate(quantity, at).value == close(
            plain.evaluate(quantity, at).value, 1e-11
        )


def test_many_samples_under_a_rate_function():
    values = np.random.default_rng(5).lognormal(size=5000)
    x = np.array([0, 0.5, 7])
    ages = np.clip(values - x[:, None], 0, 3)
    model = q.last_departure(q.Samples(values=values), rates=lambda u: 2 * u, horizon=3)
    assert_honest(model.ccdf(x), -np.expm1(-np.mean(ages * (6 - ages), axis=1)))


def test_a_large_rate_leaves_nothing_in_a_later_gap():
    rows = [(0, 2, 1e9 / 3), (1, 3, 0.1), (50, 51, 1e-9)]
    model = q.last_departure(q.Deterministic(mean=10), rates=rows)
    assert float(model.evaluate("nu")) == close(1e-9)


def test_a_later_horizon_shifts_the_time():
    later = q.last_departure(PARETO, rates=[(0, 4, 8)], horizon=6)
    assert float(later.cdf(3)) == close(0.743136898668758)


@pytest.mark.parametrize(
    "model",
    [
        q.last_departure(PARETO, rates=[(0, 1, 0)]),
        q.last_departure(PARETO, rates=lambda t: 0, horizon=1),
        q.last_departure(q.Deterministic(), rates=[(0, 1, 5)], horizon=3),
    ],
)
def test_when_nobody_is_left_the_time_is_zero(model):
    found = [
        model.ccdf(0),
        model.pdf(0),
        model.mean(),
        model.variance(),
        *model.quantile([0.5, 1]).value,
    ]
    assert list(map(float, found)) == [0] * 6


@pytest.mark.parametrize("seed", range(8))
def test_a_tail_falls_within_0_and_1_in_any_unit(seed):
    rng = np.random.default_rng(seed)
    kind = [q.Gamma, q.Weibull, q.Lomax, q.Gamma][seed % 4]
    shape, unit = rng.uniform(2.2, 6), 10.0 ** rng.choice([-9, 9])
    rows, x = random_pieces(1 + 5 * seed, rng), np.sort(rng.uniform(0, 5, 20))
    rows[:, 2] += 1
    plain = q.last_departure(kind(shape=shape, mean=1), rates=rows)
    scaled = q.last_departure(kind(shape=shape, mean=unit), rates=rows * [unit, unit, 1 / unit])
    tail = plain.ccdf(x).value
    assert np.all(np.diff([0, *plain.logccdf(x).value]) < 0)
    assert scaled.ccdf(x * unit).value == close(tail, 1e-10)
    assert float(scaled.variance()) == close(float(plain.variance()) * unit**2, 1e-10)
    assert float(scaled.ccdf(scaled.iccdf(1e-30).value)) == close(1e-30, 1e-9)
    assert float(plain.ccdf(x[7])) == close(tail[7])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "give arrival_rate or rates or inspection"),
        ({"arrival_rate": 1}, "give horizon too"),
        ({"arrival_rate": 1, "horizon": -1}, "above 0"),
        ({"arrival_rate": 1, "rates": [(0, 1, 1)]}, "only one"),
        ({"rates": []}, "empty"),
        ({"rates": 3}, "must be a list"),
        ({"rates": [(0, 1)]}, "piece 1: give start, end and rate"),
        ({"rates": [(0, 1, 1), (2, 1, 1)]}, "piece 2: end must be after start"),
        ({"rates": np.array([[0, 1, np.nan]])}, "piece 1: rate must be a finite number"),
        ({"rates": [{"start": 0, "end": 1, "rat": 1}]}, "did you mean 'rate'"),
        ({"rates": [{"start": 0, "end": 1}]}, "rate is missing"),
        ({"rates": [(0, 2, 1)], "horizon": 1}, "go on until 2"),
        ({"rates": math.sin, "horizon": 4}, "0 or more"),
        ({"rates": lambda t: "high", "horizon": 4}, "one number"),
        ({"rates": math.exp}, "give horizon too"),
        ({"rates": math.exp, "horizon": math.inf}, "finite"),
    ],
)
def test_bad_arrivals(options, message):
    with pytest.raises(q.InputError, match=message):
        q.last_departure(PARETO, **options)


def test_there_is_no_steady_state_without_a_mean():
    with pytest.raises(q.OverloadError, match="finite horizon"):
        q.last_departure(q.Lomax(shape=1, scale=1), arrival_rate=1, horizon=math.inf)


def test_a_time_out_of_reach_does_not_spoil_the_others():
    model = q.last_departure(q.Gamma(shape=2), arrival_rate=8, horizon=math.inf)
    tail = model.cdf([0, 1e300])
    assert (tail.value[0], tail.converged.tolist()) == (close(math.exp(-8)), [True, False])


def test_a_law_known_only_by_its_transform_keeps_the_error_of_its_inversion():
    law = q.FromTransform(transform=lambda s: 1 / (1 + s), mean=1)
    rows, x = random_pieces(20, np.random.default_rng(6)), [0, 2, 60]
    found = q.last_departure(law, rates=rows).ccdf(x)
    expected = q.last_departure(q.Exponential(), rates=rows).ccdf(x).value
    assert np.all(np.abs(found.value - expected) <= found.error)
    assert found.converged.tolist() == [True, True, False]
    with pytest.raises(q.UndefinedError, match="piecewise rate"):
        q.last_departure(law, rates=lambda t: t, horizon=1).ccdf(1)
    with pytest.raises(q.UndefinedError, match="far tail"):
        q.last_departure(law, rates=rows).mean()
