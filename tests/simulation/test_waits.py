"""Waits and response times against Ciw, which shares no formula with this package."""

import random

import ciw
import numpy as np
import pytest
from scipy import stats

import queuecli as q

RHO, CUSTOMERS, BATCHES = 0.5, 10_000, 20
TIMES = np.array([0.45, 1.55, 4.05, 7.05])
LAWS = {
    "lognormal": (q.Lognormal(mu=-0.32, sigma=0.8), lambda: random.lognormvariate(-0.32, 0.8)),
    "discrete": (
        q.Discrete(values=[0.4, 1.6], probabilities=[0.5, 0.5]),
        lambda: random.choice([0.4, 1.6]),
    ),
}
ORDERS = {
    "fifo": ciw.disciplines.FIFO,
    "lifo": ciw.disciplines.LIFO,
    "random": ciw.disciplines.SIRO,
}


class Drawn(ciw.dists.Distribution):
    def __init__(self, draw):
        self.draw = draw

    def sample(self, t=None, ind=None):
        return self.draw()


def simulated(discipline, draw):
    """The waits and the service times, in order of arrival."""
    ciw.seed(7)
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Exponential(RHO)],
        service_distributions=[Drawn(draw)],
        number_of_servers=[1],
        service_disciplines=[ORDERS.get(discipline, ciw.disciplines.FIFO)],
    )
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_customers(CUSTOMERS)
    records = sorted(simulation.get_all_records(), key=lambda record: record.arrival_date)
    arrivals, waits, services = np.array(
        [(record.arrival_date, record.waiting_time, record.service_time) for record in records]
    ).T
    return (waits if discipline in ORDERS else interruptions(arrivals, services)), services


def interruptions(arrivals, services):
    """Ciw preempts only between classes, so its arrivals and work are replayed on a stack."""
    lost, stack = np.zeros(arrivals.size), []
    for customer, now in enumerate([*arrivals, np.inf]):
        while stack and arrivals[stack[-1]] + services[stack[-1]] + lost[stack[-1]] <= now:
            done = stack.pop()
            if stack:
                lost[stack[-1]] += services[done] + lost[done]
        stack.append(customer)
    return lost


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("discipline", [*ORDERS, "preemptive-lifo"])
def test_tails_lie_within_the_simulations_confidence_intervals(discipline, name):
    law, draw = LAWS[name]
    waits, services = simulated(discipline, draw)
    for variable, given_wait in (("wait", False), ("response", False), ("response", True)):
        sample = waits + services if variable == "response" else waits
        batches = np.array_split(sample[waits > 0] if given_wait else sample, BATCHES)
        shares = np.array([(batch[:, None] > TIMES).mean(axis=0) for batch in batches])
        margin = stats.t.isf(5e-4, BATCHES - 1) * stats.sem(shares)
        model = q.waiting_time(
            law, rho=RHO, discipline=discipline, variable=variable, given_wait=given_wait
        )
        assert np.all(np.abs(model.ccdf(TIMES).value - shares.mean(axis=0)) <= margin + 1e-3)
        assert margin.max() < 0.07
