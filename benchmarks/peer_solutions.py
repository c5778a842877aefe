"""The benchmark's jobs as a careful user of each peer would write them, at default settings.

Every solution takes a job of jobs.json and returns its values. Kendall's equation is solved by
Newton's method, which makes the peers several times faster than the papers' iteration would.
"""

import math

import mpmath as mp
import numpy as np

NEWTON_STEPS = 100


def ccdf_transform(job, service, tolerance):
    """The transform of P(X > t), from a function that gives g and g'."""
    rho = job["rho"]

    def busy_period(s):
        z = s + rho
        for _ in range(NEWTON_STEPS):
            value, slope = service(z)
            step = (z - rho * (1 - value) - s) / (1 + rho * slope)
            z = z - step
            if np.all(abs(step) < tolerance * abs(z)):
                break
        return (z - s) / (rho * s)

    def wait(s):
        return 1 / s - (1 - rho) / (s - rho * (1 - service(s)[0]))

    return busy_period if job["model"] == "busy-period" else wait


def service_transform(law, exp):
    if law["type"] == "deterministic":
        return lambda s: (exp(-s), None)
    if law["type"] == "lognormal":
        return lambda s: (lognormal_transform(law["scv"], s), None)

    def gamma(s):
        stage = 1 + s / law["shape"]
        value = stage ** -law["shape"]
        return value, -value / stage

    return gamma


def lognormal_transform(scv, s):
    """Along the ray on which s x is real. On the axis the integrand oscillates, and quad crawls."""
    sigma = mp.sqrt(mp.log(1 + scv))
    size, turn = abs(s), 1j * mp.arg(s) / sigma

    def integrand(u):
        return mp.exp(-((u - turn) ** 2) / 2 - size * mp.exp(sigma * u - sigma**2 / 2))

    return mp.quad(integrand, [-12, 0, 12], method="gauss-legendre") / mp.sqrt(2 * mp.pi)


def mpmath_cohen(job):
    # The inverter works at about 26 digits, and Newton's last step doubles these 13.
    transform = ccdf_transform(job, service_transform(job["service"], mp.exp), 1e-13)

    def ccdf(t):
        return mp.invertlaplace(transform, t, method="cohen")

    if "t" in job:
        return [float(ccdf(t)) for t in job["t"]]
    level = math.log1p(-job["probability"])
    return [float(mp.findroot(lambda t: mp.log(ccdf(t)) - level, (100, 200), tol=1e-10))]


def nilt_de_hoog(job):
    import nilt

    transform = ccdf_transform(job, service_transform(job["service"], np.exp), 1e-8)
    return nilt.invert(transform, np.array(job["t"]), method="DeHoog")


def line_solver(job):
    """Its pure-Python matrix method, for Erlang service."""
    from line_solver.api.qsys.mapphc import qsys_mapphc

    rho, stages = job["rho"], job["service"]["shape"]
    generator = stages * (np.eye(stages, k=1) - np.eye(stages))
    result = qsys_mapphc([[-rho]], [[rho]], np.eye(stages)[0], generator, 1, w_points=job["t"])
    return result.waitingTimeCCDF
