"""The formulas of Abate and Whitt (1999) as printed, for use at a high working precision."""

import mpmath as mp


def psi(t):
    return mp.exp(t) * mp.erfc(mp.sqrt(t))


def _off_one(mu):
    """The formulas divide by 1 - mu."""
    return mp.mpf(mu) + (mp.mpf("1e-30") if mu == 1 else 0)


def service_ccdf(mu, t):
    mu, t = _off_one(mu), mp.mpf(t)
    return (psi(t) - mu * psi(mu**2 * t)) / (1 - mu)


def service_pdf(mu, t):
    mu, t = _off_one(mu), mp.mpf(t)
    return (1 + mu) / mp.sqrt(mp.pi * t) - (psi(t) - mu**3 * psi(mu**2 * t)) / (1 - mu)


def excess_ccdf(mu, t):
    mu, t = _off_one(mu), mp.mpf(t)
    return (psi(mu**2 * t) - mu * psi(t)) / (1 - mu)


def wait(mu, rho, t):
    """P(W > t) and the density."""
    mu, rho, t = mp.mpf(mu), mp.mpf(rho), mp.mpf(t)
    root = mp.sqrt(((1 + mu) / 2) ** 2 - (1 - rho) * mu)
    high, low = (1 + mu) / 2 + root, (1 + mu) / 2 - root
    fast, slow = psi(high**2 * t), psi(low**2 * t)
    factor = rho / (high - low)
    return factor * (high * slow - low * fast), factor * high * low * (high * fast - low * slow)


def mixed_wait_ccdf(components, rho, t):
    """By Talbot's inversion of the Pollaczek-Khinchine transform, from (weight, mu, scale)."""
    parts = [tuple(map(mp.mpf, component)) for component in components]
    mean, rho = sum(p * c / mu for p, mu, c in parts), mp.mpf(rho)

    def transform(s):
        excess = sum(p * c / ((mu + mp.sqrt(c * s)) * (1 + mp.sqrt(c * s))) for p, mu, c in parts)
        return (1 - (1 - rho) / (1 - rho * excess / mean)) / s

    return mp.invertlaplace(transform, t, method="talbot")
