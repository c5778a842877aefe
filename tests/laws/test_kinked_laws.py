"""What is particular to the laws with atoms or kinks; test_every_law.py has the rest."""

import math

import numpy as np
import pytest

import queuecli as q
from queuecli.laws.point_masses import PointMasses


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: q.Deterministic(mean=0), "above 0"),
        (lambda: q.Uniform(low=2, high=2), "deterministic"),
        (lambda: q.Uniform(low=3), "give high"),
        (lambda: q.Discrete(values=[1, 2], probabilities=[1]), "one probability for each"),
        (lambda: q.Discrete(values=[-1, 2], probabilities=[0.5, 0.5]), "0 or more"),
        (lambda: q.Discrete(values=[0, 2], probabilities=[1, 0]), "all 0"),
        (lambda: q.Exponential(shift=-1), "shift must be 0 or more"),
        (lambda: q.Pareto(shape=2), "lomax"),
        (lambda: q.Samples(), "file or values"),
        (lambda: q.Samples(values=[]), "from 1 to"),
        (lambda: q.Samples(values=[1, math.nan]), "number 2 is nan"),
        (lambda: q.Samples(values=["a"]), "list of numbers"),
        (lambda: q.Samples(values=[[1], [2, 3]]), "list of numbers"),
        (lambda: q.Samples(values=[1], column="runtime"), "applies to a file"),
    ],
)
def test_bad_parameters_name_their_cause(build, words):
    with pytest.raises(q.InputError, match=words):
        build()


def test_a_discrete_law_merges_repeats_and_drops_the_impossible():
    law = q.Discrete(values=[2, 0, 2, 7], probabilities=[0.25, 0.5, 0.25, 0])
    assert [part.tolist() for part in law.atoms()] == [[0, 2], [0.5, 0.5]]
    assert law.kinks().tolist() == [2]


def test_a_shifted_atom_is_found_at_its_decimal_sum():
    law = q.Deterministic(mean=0.2, shift=0.1)
    assert law.cdf(np.array([0.2999, 0.3])).tolist() == [0, 1]
    assert law.parameters() == {"mean": 0.2, "shift": 0.1}


def test_only_laws_without_ten_digits_have_looser_tolerances():
    for law in (q.Deterministic(shift=1), q.Uniform(shift=1)):
        assert (law.wait_tolerance, law.busy_tolerance) == (1e-8, 1e-8)
    for law in (q.Exponential(shift=1), q.Pareto(shape=3, minimum=1), q.Samples(values=[1, 2])):
        assert (law.wait_tolerance, law.busy_tolerance) == (1e-6, 1e-4)


def test_pareto_says_which_form_it_is():
    law = q.Pareto(shape=3, minimum=2)
    assert "(minimum/x)^shape" in law.describe()
    assert law.ccdf(np.array([1.0, 4.0])) == pytest.approx([1, 1 / 8], rel=1e-14)
    assert (law.mean, law.moment(2), law.moment(3)) == pytest.approx((3, 12, math.inf), rel=1e-14)


def test_samples_from_a_file_keep_their_values_and_remarks(tmp_path):
    path = tmp_path / "jobs.csv"
    path.write_text("id,runtime\n1,3\n2,1\n3,\n4,2\n")
    law = q.Samples(file=str(path), column="runtime")
    assert law.values.tolist() == [3, 1, 2]
    assert any("empty" in remark for remark in law.remarks)
    assert "3 values with mean 2, scv 0.1667 and largest 3" in law.describe()


def test_a_large_sample_has_a_short_transform_that_agrees_with_the_full_one():
    values = np.sort(np.append(np.random.default_rng(1).pareto(1.3, 80_000), np.zeros(100)))
    law = q.Samples(values=values)
    full = PointMasses(values / law.mean, np.full(values.size, 1 / values.size))
    z = np.array([1e-9, -10 * law.mean / values[-1], 0.5 + 0.5j, 30])
    for short, exact in zip(law.transform(z), full.transform(z), strict=True):
        assert short == pytest.approx(exact, rel=1e-9, abs=0)


def test_a_sample_stretches_to_a_given_mean():
    law = q.Samples(values=[1, 2, 6], mean=1.5)
    assert law.values.tolist() == [0.5, 1, 3]
    assert law.mean == 1.5
