"""However a law is written, its queue has the same values and keeps the same digits."""

import numpy as np
import pytest

import queuecli as q
from queuecli.routes.general.kendall import kendall_root
from queuecli.routes.queue import stable_queue

VARIABLES = ["busy", "fifo", "lifo"]
RARITY = 2.0**-44


def distribution(law, rho, variable):
    if variable == "busy":
        return q.busy_period(law, rho=rho)
    return q.waiting_time(law, rho=rho, discipline=variable)


def assert_agree(found, expected):
    assert np.all(found.relative_error < 1e-10)
    gap = np.abs(found.log_value - expected.log_value)
    assert np.all(gap <= found.relative_error + expected.relative_error)


def erlang_chain(stages):
    generator = stages * (np.eye(stages, k=1) - np.eye(stages))
    return q.PhaseType(initial=np.eye(stages)[0].tolist(), generator=generator.tolist())


@pytest.mark.parametrize("variable", VARIABLES)
@pytest.mark.parametrize(
    "law",
    [
        q.PhaseType(initial=[1 - RARITY, RARITY], generator=[[-1, 0], [0, -1 / 64]]),
        q.PhaseType(initial=[1, 0], generator=[[-1, RARITY * 63 / 64], [0, -1 / 64]]),
        q.Mixture(
            components=[q.Gamma(shape=1), q.Exponential(mean=64)], weights=[1 - RARITY, RARITY]
        ),
    ],
    ids=["parallel", "coxian", "mixture"],
)
def test_a_rare_slow_phase_keeps_its_digits(law, variable):
    plain = q.Hyperexponential(probabilities=[1 - RARITY, RARITY], rates=[1, 1 / 64])
    t = [30, 1000, 20000]
    assert_agree(*(distribution(form, 0.5, variable).ccdf(t) for form in (law, plain)))


@pytest.mark.parametrize("variable", VARIABLES)
@pytest.mark.parametrize(
    ("light", "same"),
    [
        (erlang_chain(3), q.Erlang(shape=3)),
        (q.Weibull(shape=1), q.Exponential()),
        (q.Gig(p=-0.5, b=2), q.InverseGaussian(scv=0.5)),
    ],
    ids=["phase-type", "weibull", "gig"],
)
def test_a_light_law_beside_a_heavy_one_keeps_the_far_tail(light, same, variable):
    mixtures = (
        q.Mixture(components=[law, q.Lomax(shape=2.5)], weights=[0.9, 0.1]) for law in (light, same)
    )
    assert_agree(*(distribution(law, 0.5, variable).ccdf([2, 50, 1e20]) for law in mixtures))


def test_a_cyclic_chain_beside_a_heavy_law_agrees_with_its_bare_transform():
    generator = [[-3, 3, 0], [0, -3, 3], [2.5, 0, -3]]
    cycle = q.PhaseType(initial=[1, 0, 0], generator=generator)
    law = q.Mixture(components=[cycle, q.Lomax(shape=2.5)], weights=[0.9, 0.1])
    wait, t = q.waiting_time(law, rho=0.5), np.array([0.05, 0.5, 3, 20])
    bare = q.FromTransform(
        transform=lambda s: law.transform(np.ravel(s) * law.mean + 0j).value.reshape(np.shape(s)),
        mean=law.mean,
    )
    found = wait.ccdf(t)
    assert found.route == "cut-and-ray"
    assert found.value == pytest.approx(q.waiting_time(bare, rho=0.5).ccdf(t).value, rel=1e-10)


@pytest.mark.parametrize("law", [q.Exponential(), q.Lomax(shape=3)], ids=repr)
def test_the_lowest_quantiles_follow_the_density_at_zero(law):
    found = q.busy_period(law, rho=0.5).quantile(1e-300)
    assert found.converged
    assert found.value == pytest.approx(1e-300 / law.pdf(np.zeros(1))[0], rel=1e-10, abs=0)


def test_kendall_root_of_mm1_left_of_the_imaginary_axis():
    rho, s = 0.25, np.array([-0.24, -0.2 + 0.01j, -0.1 + 3j, 1e-9, 50j])
    middle = 1 - rho - s
    root = np.sqrt(s + (1 - rho**0.5) ** 2) * np.sqrt(s + (1 + rho**0.5) ** 2)
    found = kendall_root(stable_queue(q.Exponential(), rho=rho), s)
    assert found == pytest.approx(2 * s / (middle + root), rel=1e-12, abs=0)
