import mpmath as mp
import pytest

import queuecli as q
from queuecli.routes.queue import Queue
from queuecli.routes.singularities import cramer_root, saddle


@pytest.mark.parametrize("shape", [0.5, 4, 1e6])
@pytest.mark.parametrize("load", [1e-6, 0.5, 1 - 1e-12, 1 + 1e-9, 1e6])
def test_the_saddle_of_a_gamma_law(shape, load):
    """By (4.6) and (4.7) of Abate and Whitt (1995). A load above 1 is the dual of GI/M/1."""
    with mp.workdps(60):
        k = mp.mpf(shape)
        root = mp.mpf(load) ** (1 / (1 + k))
        z = k * (root - 1)
        expected = z, z - load * (1 - root**-k), (1 + 1 / k) / root
    found = saddle(Queue(q.Gamma(shape=shape), load, 1 - load))
    assert found == pytest.approx(tuple(map(float, expected)), rel=1e-11, abs=0)


@pytest.mark.parametrize("load", [1e-6, 0.5, 1 - 1e-12, 3])
def test_the_cramer_root_of_mm1(load):
    found = cramer_root(Queue(q.Exponential(), load, 1 - load))
    assert found == pytest.approx(load - 1, rel=1e-14, abs=0)


def test_missing_roots():
    section_6 = q.Gig(p=-1.5, b=0.5, scale=3)
    assert saddle(Queue(section_6, 0.6, 0.4)) is None
    assert saddle(Queue(section_6, 0.75, 0.25)).z == pytest.approx(-0.0683070325472097, rel=1e-13)
    assert cramer_root(Queue(section_6, 0.75, 0.25)) is None
    assert saddle(Queue(q.Lomax(shape=3), 0.5, 0.5)) is None
