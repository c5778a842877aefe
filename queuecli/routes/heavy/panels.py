"""Stretches of the contour, each with what a Lobatto rule needs to integrate it at any t."""

import math
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from queuecli.numerics.arrays import EPS, Flags, Floats, Integers
from queuecli.numerics.gauss import lobatto_rule
from queuecli.routes.heavy.contour import Contour
from queuecli.routes.heavy.kernels import exponent_over_z, kernels
from queuecli.routes.route import Variable

# With both ends among the nodes, a sharp peak cannot hide in the gap between two panels.
ORDER = 32
_KERNEL_ERROR = 80 * EPS
_NEGLIGIBLE = 46.0  # in e-folds
# The rule's error goes as the square of the last Legendre coefficients. This is more cautious.
_CONVERGENCE_POWER = 1.5


class Shares(NamedTuple):
    """What each panel that matters adds to the integral at each time, over exp(log_unit)."""

    time: Integers
    panel: Integers
    value: Floats
    size: Floats  # the integral of the magnitude
    truncation: Floats
    noise: Floats
    swamped: Flags  # the integrand varies by no more than its noise
    log_unit: Floats  # one for each time


@dataclass(frozen=True)
class Panels:
    """Arrays by panel and node; the last three have the kernel's form between those two axes.

    The integrand is exp(t rate + log_size) (even cos(t frequency) + odd t sinc(t frequency)).
    """

    ends: Floats
    rate: Floats
    frequency: Floats
    rate_noise: Floats
    kernel_noise: Floats
    overshoot: Floats  # by panel: how far the rate may rise between nodes
    log_size: Floats
    even: Floats
    odd: Floats

    @staticmethod
    def build(contour: Contour, variable: Variable, ends: Floats) -> "Panels":
        queue, shape = contour.queue, (len(ends), ORDER)
        coordinate = ends[:, :1] + np.diff(ends) * lobatto_rule(ORDER)[0]
        at, pace = contour.at(coordinate.ravel(), np.repeat(ends[:, 0] < 0, ORDER))
        radius, ratio = np.abs(at.z), at.phi_over_z(queue)
        # The last term is the rounding of z itself, which tells next to a sharp peak of g.
        ratio_noise = 2 * EPS * queue.slack + queue.load * (
            contour.cut.error * np.abs(at.remainder)
            + 4 * EPS * np.abs(at.remainder_slope - at.remainder)
        )
        is_fifo = variable is Variable.FIFO_DELAY
        heading = at.z / radius
        growth = exponent_over_z(queue, variable, at)
        speed = heading * growth  # the exponent over |z|
        rate = (radius * speed.real).reshape(shape)
        forms = []
        for power, factor in kernels(queue, variable, at):
            kernel = factor * heading**power * pace / math.pi
            odd = kernel.real * speed.imag
            size = np.abs(kernel.imag) + np.abs(odd / speed)
            log_size = np.log(size) + power * np.log(radius) + at.log_faintness
            size[size == 0] = 1.0
            forms.append([log_size, kernel.imag / size, odd / size * radius])
        return Panels(
            ends,
            rate,
            (radius * speed.imag * np.exp(at.log_faintness)).reshape(shape),
            (radius * (2 * EPS if is_fifo else ratio_noise * np.abs(growth / ratio))).reshape(
                shape
            ),
            (_KERNEL_ERROR + 2 * ratio_noise / np.abs(ratio)).reshape(shape),
            _overshoot(rate),
            *np.reshape(forms, (len(forms), 3, *shape)).transpose(1, 2, 0, 3),
        )

    def __len__(self) -> int:
        return len(self.ends)

    def replaced(self, dropped: Integers, added: "Panels") -> "Panels":
        """Without some panels and with others, in order along the contour."""
        kept = np.delete(np.arange(len(self) + len(added)), dropped)
        starts = np.append(self.ends[:, 0], added.ends[:, 0])
        order = kept[np.argsort(starts[kept])]
        pairs = zip(vars(self).values(), vars(added).values(), strict=True)
        return Panels(*(np.concatenate(pair)[order] for pair in pairs))

    def log_envelope(self, t: Floats, form: int, panel: int, node: int) -> Floats:
        """About the logarithm of the integrand's magnitude at one node."""
        envelope: Floats = t * self.rate[panel, node] + self.log_size[panel, form, node]
        return envelope

    def integrate(self, t: Floats, form: int) -> Shares:
        log_size = self.log_size[:, form]
        ceiling = np.outer(t, self.rate.max(axis=1) + self.overshoot) + log_size.max(axis=1)
        floor = (np.outer(t, self.rate[:, 0]) + log_size[:, 0]).max(axis=1)
        time, panel = np.nonzero(ceiling >= floor[:, None] - _NEGLIGIBLE)
        times = t[time, None]
        logs = times * self.rate[panel] + log_size[panel]
        log_unit = np.full(t.size, -np.inf)
        np.maximum.at(log_unit, time, logs.max(axis=1))
        envelope = np.exp(logs - log_unit[time, None])
        phase = times * self.frequency[panel]
        sinc = np.where(np.abs(phase) < EPS, 1.0, np.sin(phase) / phase)
        even, odd = self.even[panel, form], self.odd[panel, form] * times
        terms = envelope * (even * np.cos(phase) + odd * sinc)
        sizes = envelope * np.maximum(1.0, np.abs(odd * sinc))
        noises = self.kernel_noise[panel] + times * self.rate_noise[panel]
        noises = np.where(envelope > 0, noises + 2 * EPS * np.abs(log_size[panel]), 0.0)

        width, weights = np.diff(self.ends)[panel, 0], lobatto_rule(ORDER)[1]
        size, noise = sizes @ weights, (sizes * noises) @ weights
        truncation = _truncation(terms, size, noise)
        # A peak of the rate may lie between nodes that all look negligible.
        hidden = t[time] * self.overshoot[panel] > 1
        highest = np.exp(np.minimum(ceiling[time, panel] - log_unit[time], 0.0))
        return Shares(
            time,
            panel,
            value=width * (terms @ weights),
            size=width * size,
            truncation=width * np.where(hidden, highest, truncation),
            noise=width * noise,
            swamped=np.ptp(logs, axis=1) < 4 * noises.max(axis=1),
            log_unit=log_unit,
        )


def _truncation(terms: Floats, size: Floats, noise: Floats) -> Floats:
    """The rule's error, from how small the last Legendre coefficients are and how fast they fall.

    Their size alone would miss a faint ripple, not yet resolved, on top of a smooth integrand.
    """
    earlier, last = np.abs(terms @ _late_coefficients()).reshape(-1, 2, 2).sum(axis=2).T
    by_size = last * (last / size) ** (_CONVERGENCE_POWER - 1)
    by_fall = (last - noise) * np.minimum(last / earlier, 1.0) ** 2
    error: Floats = np.nan_to_num(np.fmax(by_size, by_fall))
    return error


def _overshoot(rate: Floats) -> Floats:
    """Twice what a parabola would add to each local maximum among the nodes."""
    rise, fall = rate[:, 1:-1] - rate[:, :-2], rate[:, 1:-1] - rate[:, 2:]
    overshoot: Floats = np.where((rise > 0) & (fall > 0), (rise + fall) / 4, 0.0).max(axis=1)
    return overshoot


@cache
def _late_coefficients() -> Floats:
    """Takes values at the nodes to two late Legendre coefficients, and to the last two."""
    basis = legendre.legvander(2 * lobatto_rule(ORDER)[0] - 1, ORDER - 1)
    return np.linalg.inv(basis)[[-10, -9, -2, -1]].T.astype(float)
