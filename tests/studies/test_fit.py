import math

import numpy as np
import pytest
from scipy import stats

from queuecli.errors import InputError
from queuecli.scenarios.load import load_scenario
from queuecli.studies import likelihood
from queuecli.studies.fit import fit_file
from queuecli.studies.run import run_scenario

DRAWS = {
    "gamma": lambda rng, n: rng.gamma(3, size=n),
    "lognormal": lambda rng, n: rng.lognormal(size=n),
    "weibull": lambda rng, n: rng.weibull(0.6, n),
    "lomax": lambda rng, n: rng.pareto(2.5, n),
    "hyperexponential": lambda rng, n: rng.exponential(np.where(rng.random(n) < 0.1, 20, 1)),
}


def draw(name, size=3000):
    return DRAWS[name](np.random.default_rng(7), size)


@pytest.fixture
def fitted(tmp_path):
    def fit(values):
        path = tmp_path / "durations.csv"
        np.savetxt(path, values, header="seconds", comments="")
        return fit_file(path)

    return fit


@pytest.fixture
def mean_wait(tmp_path):
    """The mean wait at load 0.5, from a scenario into which a service line is pasted."""

    def run(line):
        path = tmp_path / "pasted.yaml"
        path.write_text(f"model: wait\n{line}\nrho: 0.5\nquantities: [mean]\n")
        return run_scenario(load_scenario(path)).records[0].value

    return run


def row(result, label):
    return next(row.cells for row in result.table.rows if row.labels == (label,))


@pytest.mark.parametrize("name", DRAWS)
def test_the_true_law_ranks_first_and_its_line_runs(fitted, mean_wait, name):
    values = draw(name)
    result = fitted(values)
    assert [row.labels[0] for row in result.table.rows[:2]] == ["data", name]
    assert result.service_line.startswith(f"service: {{type: {name}, ")
    assert not result.table.warnings
    assert mean_wait(result.service_line) > values.mean() / 2


@pytest.mark.parametrize(
    ("name", "peer"),
    [
        ("gamma", stats.gamma),
        ("lognormal", stats.lognorm),
        ("weibull", stats.weibull_min),
        ("lomax", stats.lomax),
    ],
)
def test_estimates_agree_with_scipy(fitted, name, peer):
    values = draw("lomax", 500)
    result = fitted(values)
    law, reference = peer(*peer.fit(values, floc=0)), stats.lomax(*stats.lomax.fit(values, floc=0))
    gap, distance, mean, *quantiles = (cell.value for cell in row(result, name))
    assert [mean, *quantiles] == pytest.approx([law.mean(), *law.ppf([0.9, 0.99, 0.999])], rel=1e-3)
    assert distance == pytest.approx(stats.kstest(values, law.cdf).statistic, rel=1e-2)
    expected_gap = 2 * (reference.logpdf(values).sum() - law.logpdf(values).sum())
    assert gap - row(result, "lomax")[0].value == pytest.approx(expected_gap, abs=1e-3)


def test_the_hyperexponential_fit_is_where_expectation_maximisation_ends(fitted):
    values = draw("hyperexponential")
    weights, means = np.array([0.5, 0.5]), np.array([1.0, 10.0])
    for _ in range(300):
        posterior = weights / means * np.exp(-values[:, None] / means)
        posterior /= posterior.sum(axis=1, keepdims=True)
        weights, means = posterior.mean(axis=0), values @ posterior / posterior.sum(axis=0)
    found = row(fitted(values), "hyperexponential")[0].parameters
    mean = weights @ means
    expected = [mean, 2 * weights @ means**2 / mean**2 - 1, weights[1] * means[1] / mean]
    assert [found[f"service.{key}"] for key in ("mean", "scv", "r")] == pytest.approx(
        expected, 1e-5
    )


@pytest.mark.parametrize("unit", [1e-9, 1e9, 1e-200, 1e200])
def test_the_unit_changes_only_the_times(fitted, unit):
    values = draw("lomax", 300)
    plain, scaled = fitted(values).table.rows, fitted(unit * values).table.rows
    assert [row.labels for row in scaled] == [row.labels for row in plain]
    for before, after in zip(plain, scaled, strict=True):
        times = [cell.value / unit for cell in after.cells[2:]]
        assert times == pytest.approx([cell.value for cell in before.cells[2:]], rel=1e-4)


@pytest.mark.parametrize("name", ["gamma", "lognormal", "weibull", "lomax"])
def test_binning_a_large_sample_leaves_the_estimate(name):
    x = np.sort(draw("lomax", 50_000))
    x /= x.mean()
    whole = likelihood.Sample(x, np.log(x), np.full(x.size, 1 / x.size))
    estimate = likelihood.ESTIMATORS[name]
    assert estimate(likelihood.condensed(x)).parameters == pytest.approx(estimate(whole).parameters)


def test_laws_without_a_maximum_are_null_with_the_reason(fitted):
    table = fitted(draw("gamma")).table
    nulls = {record.case: record.note for record in table.records if record.value is None}
    assert list(nulls) == ["lomax", "hyperexponential"]
    assert all("no heavier than exponential" in note for note in nulls.values())


def test_a_refusal_names_the_option(tmp_path):
    (tmp_path / "two.csv").write_text("id,runtime\n1,2.5\n")
    with pytest.raises(InputError, match="set --column"):
        fit_file(tmp_path / "two.csv")


@pytest.mark.parametrize("values", [[0.1], [0.1] * 50])
def test_constant_durations_are_deterministic(fitted, values):
    assert fitted(values).service_line == "service: {type: deterministic, mean: 0.1}"


@pytest.mark.parametrize(
    ("values", "warning"),
    [
        ([1.0, 2.0], "only 2 values"),
        ([0.0, 0.0, 5.0], "2 zeros"),
        (np.round(draw("weibull", 300), 1), "zeros fitted as 0.05"),
        (np.random.default_rng(1).pareto(0.5, 500), "infinite mean"),
        (np.repeat([1.0, 10.0], 100), "fits poorly"),
        (1000 + 1e-3 * draw("gamma", 20), "only 20 values"),
        ([1e-300, 1e-10, 1.0, 1e300], "only 4 values"),
    ],
)
def test_awkward_samples_get_a_warning_and_a_line_that_runs(fitted, mean_wait, values, warning):
    result = fitted(values)
    assert any(warning in text for text in result.table.warnings)
    assert not any(math.isnan(record.value or 0) for record in result.table.records)
    assert mean_wait(result.service_line) > 0
