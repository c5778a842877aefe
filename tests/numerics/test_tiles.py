import numpy as np
import pytest

from queuecli.numerics.tiles import Tiles


@pytest.mark.parametrize(
    ("function", "most_calls"),
    [(np.sqrt, 2000), (lambda z: 2 + np.exp(-20 * z), 20_000)],
    ids=["smooth", "oscillating"],
)
def test_tiles_match_the_function_with_fewer_calls(function, most_calls):
    rng, calls = np.random.default_rng(0), []
    z = np.exp(rng.uniform(-5, 1, 20_000) + 1j * rng.uniform(-1.7, 1.7, 20_000))
    z = np.append(z[z.real > 0], -0.01 + 1j)

    def counted(points):
        calls.append(points.size)
        return function(points)[:, None]

    values, errors = Tiles(counted, 1e-13)(z)
    assert np.all(np.abs(values[:, 0] / function(z) - 1) <= 4 * errors + 4e-15)
    assert errors.max() <= 1e-13
    assert sum(calls) < most_calls
