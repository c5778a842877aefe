"""The busy period against Ciw, which shares no formula with us."""

import ciw
import numpy as np
import pytest
from scipy import stats

import queuecli as q

CUSTOMERS = 12_000
CONFIDENCE = 0.999


def simulate(arrivals, services):
    """The length of each busy period, and the number served in it."""
    ciw.seed(7)
    network = ciw.create_network(
        arrival_distributions=[arrivals], service_distributions=[services], number_of_servers=[1]
    )
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_customers(CUSTOMERS)
    records = sorted(simulation.get_all_records(), key=lambda record: record.arrival_date)
    firsts = np.flatnonzero([record.waiting_time == 0 for record in records])
    starts = np.array([records[i].arrival_date for i in firsts[:-1]])
    ends = np.array([records[i - 1].exit_date for i in firsts[1:]])
    return ends - starts, np.diff(firsts)


def assert_within_interval(events, probability):
    interval = stats.binomtest(int(events.sum()), events.size).proportion_ci(CONFIDENCE)
    assert interval.low < float(probability) < interval.high


@pytest.fixture(scope="module")
def mg1():
    periods = simulate(ciw.dists.Exponential(0.6), ciw.dists.Gamma(0.5, 2))
    return lambda **more: q.busy_period(q.Gamma(shape=0.5), rho=0.6, **more), *periods


def test_length_number_served_and_their_joint_law(mg1):
    model, lengths, served = mg1
    for t in (0.2, 2, 15):
        assert_within_interval(lengths > t, model().ccdf(t))
    for n in (1, 4):
        assert_within_interval(served > n, model(variable="number-served").ccdf(n))
    assert_within_interval((served == 2) & (lengths <= 1.5), model().joint_cdf(2, 1.5))


def test_a_backlog_is_a_run_of_busy_periods(mg1):
    model, lengths, _ = mg1
    runs = lengths[: lengths.size // 4 * 4].reshape(-1, 4).sum(axis=1)
    for t in (3, 20):
        assert_within_interval(runs > t, model(initial_customers=4).ccdf(t))


def test_time_to_empty(mg1):
    model, lengths, _ = mg1
    # Over the busy time, the share with more than 5 still to come has this mean.
    share = float(model(variable="time-to-empty").ccdf(5))
    gaps = np.maximum(lengths - 5, 0) - share * lengths
    assert stats.ttest_1samp(gaps, 0).pvalue > 1 - CONFIDENCE


def test_gim1():
    lengths, served = simulate(ciw.dists.Uniform(0.5, 2.5), ciw.dists.Exponential(1))
    queue = {"service": q.Exponential(), "interarrival": q.Uniform(low=0.5, high=2.5)}
    for t in (0.5, 5):
        assert_within_interval(lengths > t, q.busy_period(**queue).ccdf(t))
    assert_within_interval(served > 2, q.busy_period(**queue, variable="number-served").ccdf(2))
