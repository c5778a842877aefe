import math

import numpy as np
import pytest

from queuecli.errors import InputError, OverloadError
from queuecli.laws.exponential import Exponential
from queuecli.laws.mixture import Mixture
from queuecli.laws.samples import Samples
from queuecli.scenarios.load import load_scenario
from queuecli.studies.bootstrap import bootstrap_interval
from queuecli.studies.run import run_scenario
from queuecli.studies.samples import sample_notes, sample_warnings
from queuecli.tables.record import Record

VALUES = np.random.default_rng(3).gamma(4, 0.25, size=400)


def mean_of(law):
    return np.array([law.mean])


def interval(service, compute=mean_of, resamples=200, seed=0):
    low, high = bootstrap_interval(service, compute, resamples=resamples, seed=seed)
    return low[0], high[0]


def test_the_interval_of_a_mean_is_the_normal_one():
    low, high = interval(Samples(values=VALUES), resamples=600)
    half_width = 1.96 * VALUES.std() / math.sqrt(VALUES.size)
    assert [VALUES.mean() - low, high - VALUES.mean()] == pytest.approx([half_width] * 2, rel=0.1)


def test_the_seed_alone_decides_the_resamples():
    first = interval(Samples(values=VALUES))
    assert interval(Samples(values=VALUES[::-1])) == first
    assert interval(Samples(values=VALUES), seed=1) != first


def test_samples_are_found_under_a_shift_and_in_a_mixture():
    plain = np.array(interval(Samples(values=VALUES)))
    assert interval(Samples(values=VALUES, shift=2)) == pytest.approx(plain + 2)
    mixture = Mixture(components=[Samples(values=VALUES), Exponential()], weights=[0.5, 0.5])
    assert interval(mixture) == pytest.approx(plain / 2 + 0.5)


def test_resamples_without_a_value_only_ever_widen_the_interval():
    def overloading_above(limit):
        def compute(law):
            if law.mean > limit:
                raise OverloadError("overloaded")
            return mean_of(law)

        return compute

    service = Samples(values=VALUES)
    low, high = interval(service)
    wider = interval(service, overloading_above(high))
    assert wider[0] < low and wider[1] == high
    assert np.isnan(interval(service, overloading_above(1.001 * service.mean))).all()


@pytest.mark.parametrize(
    ("service", "settings", "message"),
    [
        (Exponential(), {}, "type samples"),
        (Samples(values=VALUES), {"resamples": 5}, "from 40"),
        (Samples(values=VALUES), {"seed": -1}, "seed"),
    ],
)
def test_refusals(service, settings, message):
    with pytest.raises(InputError, match=message):
        interval(service, **settings)


def test_a_scenario_near_overload_has_an_unbounded_upper_end(tmp_path):
    np.savetxt(tmp_path / "jobs.csv", VALUES / VALUES.mean())
    (tmp_path / "s.yaml").write_text(
        "model: wait\nservice: {type: samples, file: jobs.csv}\narrival_rate: 0.99\n"
        "quantities: [mean]\nbootstrap: 100\n"
    )
    table = run_scenario(load_scenario(tmp_path / "s.yaml"))
    values = {record.method: record.value for record in table.records}
    assert 0 < values["bootstrap-2.5%"] < values["exact"] < values["bootstrap-97.5%"] == math.inf


@pytest.mark.parametrize(
    ("values", "parameters", "quantity", "at", "value", "leans"),
    [
        (VALUES, {"rho": 0.5}, "quantile", 0.9, 5.0, False),
        (VALUES, {"rho": 0.5}, "quantile", 0.999, 9.0, True),
        (VALUES, {"rho": 0.5}, "ccdf", 9.0, 1e-3, True),
        (VALUES, {"rho": 0.5}, "mean", None, 1.0, False),
        (VALUES, {"rho": 0.5}, "moment", 12, 1e9, True),
        (np.append(VALUES, 30), {"rho": 0.5}, "mean", None, 1.0, True),
        (VALUES, {}, "quantile", 0.5, 0.95 * VALUES.max(), True),
        (VALUES, {}, "quantile", 0.5, 1.0, False),
    ],
)
def test_a_result_that_leans_on_the_largest_value_says_so(
    values, parameters, quantity, at, value, leans
):
    records = [Record("s", None, parameters, quantity, at, "exact", value)]
    remarks = sample_warnings(Samples(values=values), records)
    assert any("largest value" in remark for remark in remarks) == leans


def test_sampling_error_is_remarked_until_it_is_measured():
    (remark,) = sample_notes(Samples(values=[1, 3] * 50), bootstrapped=False)
    assert "uncertain by 5%" in remark
    assert not list(sample_notes(Samples(values=[1, 3] * 50), bootstrapped=True))
    assert not list(sample_notes(Exponential(), bootstrapped=False))
