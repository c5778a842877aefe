"""Truncated power series, in decimals whose range no moment can overflow.

A series is the list of its known coefficients, so a result is as long as its shortest operand.
A generating function of moments simply ends where they start to diverge.
"""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext

Series = Sequence[Decimal]


def wide_decimals() -> AbstractContextManager[Context]:
    """The context in which to work with series."""
    return localcontext(Context(prec=50, Emax=MAX_EMAX, Emin=MIN_EMIN))


def product_term(left: Series, right: Series, n: int) -> Decimal:
    """Coefficient n of the product."""
    return sum((left[k] * right[n - k] for k in range(n + 1)), Decimal(0))


def product(left: Series, right: Series) -> Series:
    return [product_term(left, right, n) for n in range(min(len(left), len(right)))]


def power(series: Series, exponent: int) -> Series:
    """Any whole power of a series whose first term is not 0, by J. C. P. Miller's recurrence."""
    terms = [series[0] ** exponent]
    for n in range(1, len(series)):
        total = sum(((exponent + 1) * k - n) * series[k] * terms[n - k] for k in range(1, n + 1))
        terms.append(total / (n * series[0]))
    return terms


def derivative(series: Series) -> Series:
    return [n * term for n, term in enumerate(series)][1:]


def exponential(rate: Decimal, length: int) -> Series:
    """exp(rate u)."""
    terms = [Decimal(1)]
    for n in range(1, length):
        terms.append(terms[-1] * rate / n)
    return terms
