"""Where a service law puts its mass."""

import numpy as np

from queuecli.laws.law import Law


def is_discrete(law: Law) -> bool:
    return float(law.atoms()[1].sum()) > 1 - 1e-12


def chance_of_zero(law: Law) -> float:
    values, masses = law.atoms()
    return float(masses[0]) if values.size and values[0] == 0 else 0.0


def least_positive_value(law: Law) -> float:
    """The end of the gap above 0 in which the law has no mass; 0 if there is no such gap."""
    kinks = law.kinks()
    if not kinks.size:
        return 0.0
    just_short = np.nextafter(kinks[:1], 0.0)
    return float(kinks[0]) if law.cdf(just_short)[0] <= law.cdf(np.zeros(1))[0] else 0.0
