"""Maximum-likelihood estimates of five laws, from positive durations."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import optimize, special

from queuecli.errors import UndefinedError
from queuecli.numerics.arrays import Floats

# Bins this narrow move an estimate by about 1e-7, and make its cost independent of the sample.
_BINS = 1 << 15
# The mean log-likelihood of the exponential law, the limit of Lomax and hyperexponential ones.
_EXPONENTIAL = -1.0
_NEGLIGIBLE_GAIN = 1e-9
_NO_MAXIMUM = "the data's tail is no heavier than exponential, which is this law's limit"


class Sample(NamedTuple):
    """Durations as multiples of their mean, so that no estimate depends on the unit."""

    x: Floats
    logs: Floats
    weights: Floats  # which sum to 1

    def average(self, values: Floats) -> float:
        return float(self.weights @ values)


class Estimated(NamedTuple):
    parameters: dict[str, float]  # by their scenario keys; `mean` and `scale` are in sample means
    log_likelihood: float  # per value


def condensed(ordered: Floats) -> Sample:
    """From ascending multiples of the mean. Values that share a narrow bin become their mean."""
    starts = np.arange(ordered.size)
    if ordered.size > _BINS:
        edges = np.geomspace(ordered[0], ordered[-1], _BINS, endpoint=False)
        starts = np.unique(np.searchsorted(ordered[:-1], edges))
    counts = np.diff(starts, append=ordered.size)
    x = np.add.reduceat(ordered, starts) / counts
    return Sample(x, np.log(x), counts / ordered.size)


def gamma(sample: Sample) -> Estimated:
    """The shape k solves log k - digamma(k) = -E log x, and lies within a factor 2 of 1 / that."""
    gap = sample.average(sample.x - 1 - sample.logs)
    if gap > 1e-4:
        shape = optimize.brentq(
            lambda k: math.log(k) - special.digamma(k) - gap, 0.5 / gap, 1 / gap
        )
        constant = shape * math.log(shape) - shape - math.lgamma(shape)
    else:  # both differences cancel, and Stirling's series takes over
        shape = 0.5 / gap + 1 / 6
        constant = 0.5 * math.log(shape / math.tau) - 1 / (12 * shape)
    return Estimated({"shape": shape, "mean": 1.0}, constant - (shape - 1) * gap)


def lognormal(sample: Sample) -> Estimated:
    center = sample.average(sample.logs)
    variance = sample.average((sample.logs - center) ** 2)
    parameters = {"mean": float(np.exp(center + variance / 2)), "scv": float(np.expm1(variance))}
    return Estimated(parameters, -center - 0.5 * (1 + math.log(math.tau * variance)))


def weibull(sample: Sample) -> Estimated:
    """With the scale profiled out, the score rises with the shape, so it has one root."""
    top, center = float(sample.logs.max()), sample.average(sample.logs)
    below = sample.logs - top

    def score(log_shape: float) -> float:
        powers = np.exp(math.exp(log_shape) * below)
        tilted = sample.average(powers * below) / sample.average(powers)
        return tilted + top - center - math.exp(-log_shape)

    least = -math.log(top - center)
    shape = math.exp(optimize.brentq(score, least - 1, least + 40))
    log_scale = top + math.log(sample.average(np.exp(shape * below))) / shape
    mean = float(np.exp(log_scale + math.lgamma(1 + 1 / shape)))
    log_likelihood = math.log(shape) + shape * (center - log_scale) - center - 1
    return Estimated({"shape": shape, "mean": mean}, log_likelihood)


def lomax(sample: Sample) -> Estimated:
    """With the shape profiled out. The profile can have two peaks, so a grid comes first."""

    def inverse_shape(log_scale: float) -> float:
        return sample.average(np.logaddexp(0.0, sample.logs - log_scale))

    def loss(log_scale: float) -> float:
        inverse = inverse_shape(log_scale)
        return math.log(inverse) + log_scale + inverse + 1

    grid = np.linspace(sample.logs.min() - 10, sample.logs.max() + 15, 60)
    best = int(np.argmin([loss(log_scale) for log_scale in grid]))
    bounds = grid[max(best - 1, 0)], grid[min(best + 1, grid.size - 1)]
    found = optimize.minimize_scalar(loss, bounds=bounds, options={"xatol": 1e-9})
    if -found.fun < _EXPONENTIAL + _NEGLIGIBLE_GAIN:
        raise UndefinedError(_NO_MAXIMUM)
    shape, scale = 1 / inverse_shape(found.x), math.exp(found.x)
    size = {"mean": scale / (shape - 1)} if shape > 1 else {"scale": scale}
    return Estimated({"shape": shape, **size}, -float(found.fun))


def hyperexponential(sample: Sample) -> Estimated:
    """Two phases, from several splits of the sample, since the likelihood has local maxima."""
    shares = np.cumsum(sample.weights)
    cuts = np.searchsorted(shares, [0.02, 0.2, 0.5, 0.9, 0.99, 0.9999])
    limits = [(-40.0, 40.0), *[(sample.logs.min() - 1, sample.logs.max() + 1)] * 2]
    runs = [
        optimize.minimize(
            _mixture_loss,
            _split_at(sample, cut),
            args=(sample,),
            jac=True,
            method="L-BFGS-B",
            bounds=limits,
            options={"ftol": 1e-14, "gtol": 1e-10, "maxiter": 300},
        )
        for cut in np.unique(np.clip(cuts, 1, sample.x.size - 1)).tolist()
    ]
    found = min(runs, key=lambda run: run.fun)
    if not -found.fun > _EXPONENTIAL + _NEGLIGIBLE_GAIN:
        raise UndefinedError(_NO_MAXIMUM)
    means = np.exp(found.x[1:])
    work = special.expit([found.x[0], -found.x[0]]) * means
    mean = float(work.sum())
    parameters = {
        "mean": mean,
        "scv": 2 * float(work @ means) / mean**2 - 1,
        "r": float(work[np.argmax(means)]) / mean,
    }
    return Estimated(parameters, -float(found.fun))


def _split_at(sample: Sample, cut: int) -> Floats:
    """A start with one phase for the values below the cut and one for the rest."""
    masses = np.add.reduceat(sample.weights, [0, cut])
    means = np.add.reduceat(sample.weights * sample.x, [0, cut]) / masses
    return np.log([masses[0] / masses[1], *means])


def _mixture_loss(point: Floats, sample: Sample) -> tuple[float, Floats]:
    """Minus the log-likelihood and its gradient, in the phases' log odds and log means."""
    log_weights = special.log_expit(np.array([[point[0]], [-point[0]]]))
    scaled = sample.x * np.exp(-point[1:, None])
    terms = log_weights - point[1:, None] - scaled
    log_density = np.logaddexp(*terms)
    posterior = np.exp(terms - log_density) * sample.weights
    by_odds = posterior[0].sum() - special.expit(point[0])
    by_means = (posterior * (scaled - 1)).sum(axis=1)
    return -sample.average(log_density), -np.array([by_odds, *by_means])


ESTIMATORS: dict[str, Callable[[Sample], Estimated]] = {
    "gamma": gamma,
    "lognormal": lognormal,
    "weibull": weibull,
    "lomax": lomax,
    "hyperexponential": hyperexponential,
}
