"""The three functions of time that describe a distribution."""

from enum import StrEnum


class Quantity(StrEnum):
    CCDF = "ccdf"
    CDF = "cdf"
    PDF = "pdf"
