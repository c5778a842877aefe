"""The last departure and the explicit wait against Ciw, which shares no formula with us."""

import math
import random

import ciw
import numpy as np
from scipy import stats

import queuecli as q

CONFIDENCE = 0.999
RUNS = 600


class Gaps(ciw.dists.Distribution):
    """These gaps, then no more arrivals. The newest Pythons cannot copy Ciw's own sequences."""

    def __init__(self, gaps):
        self.gaps = list(gaps)

    def sample(self, t=None, ind=None):
        return self.gaps.pop(0) if self.gaps else math.inf


def assert_mean_within_interval(independent, expected):
    spread = stats.sem(independent)
    low, high = stats.t.interval(CONFIDENCE, len(independent) - 1, np.mean(independent), spread)
    assert low < float(expected) < high


def last_departures(network, horizon):
    ciw.seed(11)
    times = []
    for _ in range(RUNS):
        simulation = ciw.Simulation(network())
        simulation.simulate_until_max_time(1e6)
        exits = [record.exit_date for record in simulation.get_all_records()]
        times.append(max([horizon, *exits]) - horizon)
    return np.array(times)


def assert_same_law(times, model, points):
    assert_mean_within_interval(times, model.mean())
    for x in points:
        assert_mean_within_interval(times > x, model.ccdf(x))


def test_a_piecewise_rate_with_a_gap():
    def network():
        arrivals = ciw.dists.PoissonIntervals([3, 0, 2], [1.5, 2, 3], max_sample_date=3)
        return ciw.create_network(
            arrival_distributions=[Gaps(arrivals.inter_arrivals)],
            service_distributions=[ciw.dists.Lognormal(0, 0.8)],
            number_of_servers=[math.inf],
        )

    model = q.last_departure(q.Lognormal(mu=0, sigma=0.8), rates=[(0, 1.5, 3), (2, 3, 2)])
    assert_same_law(last_departures(network, horizon=3), model, [0, 1, 4])


def test_an_inspection_item_by_item():
    def network():
        return ciw.create_network(
            arrival_distributions=[Gaps([0]), None],
            batching_distributions=[ciw.dists.Deterministic(6), ciw.dists.Deterministic(1)],
            service_distributions=[ciw.dists.Deterministic(0.5), ciw.dists.Gamma(2, 0.5)],
            number_of_servers=[2, math.inf],
            routing=[[0.0, 0.4], [0.0, 0.0]],
        )

    group = {"items": 6, "servers": 2, "time": 0.5, "probability": 0.4}
    model = q.last_departure(q.Gamma(shape=2), inspection=[group]).approximation("item-by-item")
    assert_same_law(last_departures(network, horizon=1.5), model, [0, 0.5, 2])


class LongTailed(ciw.dists.Distribution):
    """The law for mu = 1: an exponential whose mean is y / (1 - y), with y beta(1/2, 3/2)."""

    def sample(self, t=None, ind=None):
        y = random.betavariate(0.5, 1.5)
        return random.expovariate((1 - y) / y)


def test_the_explicit_wait():
    # A rare, huge service dominates any one run, so the interval is taken over many runs.
    ciw.seed(5)
    runs = []
    for _ in range(20):
        simulation = ciw.Simulation(
            ciw.create_network(
                arrival_distributions=[ciw.dists.Exponential(0.2)],
                service_distributions=[LongTailed()],
                number_of_servers=[1],
            )
        )
        simulation.simulate_until_max_customers(600)
        runs.append([record.waiting_time for record in simulation.get_all_records()])
    model = q.explicit_wait(q.Emig(mu=1), rho=0.2)
    for t in (0, 0.5, 3):
        assert_mean_within_interval(np.mean(np.array(runs) > t, axis=1), model.ccdf(t))
