"""Scenarios as people type and save them give the clean file's settings."""

import io
from pathlib import Path

import pytest

from queuecli.scenarios.load import load_scenario
from queuecli.scenarios.request import EXACT, Method

CLEAN = """\
model: busy-period
title: Caf\u00e9
service:
  type: gamma
  shape: 0.5
arrival_rate: 0.75
times: [0.5, 10]
methods: [exact, inverse-gaussian]
"""
SETTINGS = {
    "model": "busy-period",
    "title": "Caf\u00e9",
    "service": {"type": "gamma", "shape": 0.5},
    "arrival_rate": 0.75,
    "times": [0.5, 10],
    "methods": [EXACT, Method("inverse-gaussian")],
}
BLOCK_LAW = "service:\n  type: gamma\n  shape: 0.5"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(load, encoding, newline):
    assert load(CLEAN.replace("\n", newline).encode(encoding)).settings == SETTINGS


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("arrival_rate", "Arrival-Rate"),
        ("arrival_rate", "arrivalRate"),
        ("arrival_rate", "ARRIVAL RATE"),
        ("busy-period", "Busy_Period"),
        ("inverse-gaussian", "Inverse_Gaussian"),
        ("inverse-gaussian", "{name: inverse-gaussian}"),
        ("type: gamma", "Type: GAMMA"),
        ("0.75", '"0.75"'),
        ("0.75", "75%"),
        ("0.75", "3/4"),
        ("0.75", "0,75"),
        ("0.75", "7.5e-1"),
        (" 0.75", "\u00a00.75"),
        ("10]", "010]"),
        ("[0.5, 10]", "[0.5,10]"),
        ("[0.5, 10]", "0.5, 10"),
        ("[0.5, 10]", "0,5; 10"),
        ("[0.5, 10]", '["0,5", 1e1]'),
        ("[0.5, 10]", "\n- 0,5\n- 10"),
        ("\n  ", "\n\t"),
        (BLOCK_LAW, "service: {type: gamma, shape: 0,5}"),
        (BLOCK_LAW, "service: {shape: 0,5, type: gamma}"),
        (BLOCK_LAW, "service: gamma:shape=0.5"),
        (BLOCK_LAW, "service.shape: 0.5\nservice: gamma"),
        (BLOCK_LAW, "service: {<<: {type: gamma, shape: 2}, shape: 0.5}"),
        (CLEAN, f"```yaml\n{CLEAN}```"),
        ("gamma", "\uff47\uff41\uff4d\uff4d\uff41"),
        ("model:", "---\ncitation: null\nmodel:"),
    ],
)
def test_other_spellings(load, old, new):
    assert old in CLEAN
    assert load(CLEAN.replace(old, new)).settings == SETTINGS


def test_flags_alone_give_the_same_settings():
    flags = {
        "model": "busy-period",
        "title": "Caf\u00e9",
        "service": "gamma:shape=1/2",
        "arrival_rate": "75%",
        "times": "0.5,10",
        "methods": "exact,inverse-gaussian",
    }
    assert load_scenario(None, overrides=flags).settings == SETTINGS


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode("utf-16"))))
    assert load_scenario("-").settings == SETTINGS


@pytest.mark.parametrize(
    "text",
    [
        "hyperexponential:probabilities=0.25,0.75,rates=1,2",
        "hyperexponential:probabilities=[0.25, 0.75],rates=[1,2]",
        "hyperexponential:probabilities=1/4;3/4,rates=1 2",
        "{type: hyperexponential, probabilities: [0.25, 0.75], rates: [1, 2]}",
    ],
)
def test_a_flag_gives_a_law_with_lists(load, text):
    law = load(CLEAN, flags={"service": text}).settings["service"]
    assert law == {"type": "hyperexponential", "probabilities": [0.25, 0.75], "rates": [1, 2]}


def test_a_flag_gives_methods_with_settings():
    flags = {"methods": "between:b=0.1,two-moment:mean=1,scv=0.6,exact"}
    methods = load_scenario(None, command="last-departure", overrides=flags).settings["methods"]
    assert [method.label for method in methods] == [
        "between (b=0.1)",
        "two-moment (mean=1, scv=0.6)",
        "exact",
    ]


def test_a_flag_replaces_the_other_way_of_saying_the_same(load):
    settings = load(CLEAN, flags={"rho": "0.5", "service.scv": "4"}).settings
    assert "arrival_rate" not in settings
    assert (settings["rho"], settings["service"]) == (0.5, {"type": "gamma", "scv": 4})


def test_a_flag_replaces_a_sweep_over_its_key(load):
    text = CLEAN + "sweep: {rho: [0.1, 0.2], service.shape: [1, 2]}"
    scenario = load(text, flags={"arrival_rate": "0.5"})
    assert [variant.name for variant in scenario.variants] == ["service.shape=1", "service.shape=2"]


def test_a_flag_that_the_cases_override_is_pointed_out(load):
    scenario = load(CLEAN + "cases: [{name: a, rho: 0.1}]", flags={"rho": "0.5"})
    assert scenario.warnings == (
        "every case sets rho itself, so the flag does not change it there",
    )


def test_points_that_no_quantity_uses_are_pointed_out(load):
    assert "no quantity uses times" in load(CLEAN + "quantities: [mean]").warnings[0]


@pytest.mark.parametrize(
    ("text", "points"),
    [
        ("times: {from: 0.1, to: 0.5, count: 5}", [0.1, 0.2, 0.3, 0.4, 0.5]),
        ("times: {from: 1e-3, to: 10, count: 5, spacing: log}", [0.001, 0.01, 0.1, 1, 10]),
        ("times: {from: 2, to: 0, count: 3}", [2, 1, 0]),
        ("orders: {from: 1, to: 4}", [1, 2, 3, 4]),
        ("times: 3", [3]),
        ("times: [1,5]", [1, 5]),
        ("times: [0,0.5, 1]", [0, 0.5, 1]),
    ],
)
def test_ranges(load, text, points):
    (found,) = load(text).variants[0].request.points.values()
    assert list(found) == points


def test_files_are_relative_to_the_scenario_and_flags_to_the_working_directory(tmp_path):
    file = tmp_path / "s.yaml"
    file.write_text("service: {type: samples, file: data/jobs.csv}\nexpected: out.csv")
    scenario = load_scenario(file, command="wait")
    assert scenario.files == (tmp_path / "data/jobs.csv",)
    assert scenario.expected == tmp_path / "out.csv"
    flagged = load_scenario(file, command="wait", overrides={"service.file": "mine.csv"})
    assert Path("mine.csv") in flagged.files


@pytest.mark.parametrize(
    ("text", "command", "discipline"),
    [
        ("", "wait", "fifo"),
        ("", "lifo", "lifo"),
        ("model: lifo", "wait", "lifo"),
        ("model: wait", "lifo", "lifo"),
        ("model: lifo\ndiscipline: FIFO", None, "fifo"),
    ],
)
def test_wait_and_lifo_differ_only_in_their_default(load, text, command, discipline):
    assert [case.discipline for case in load(text, command).cases] == [discipline]


def test_a_case_amends_a_law_without_a_type_and_replaces_one_with_it(load):
    scenario = load(CLEAN + "cases:\n- service: {mean: 2}\n- service: {type: exponential}")
    assert [scenario.settings_of(case)["service"] for case in scenario.cases] == [
        {"type": "gamma", "shape": 0.5, "mean": 2},
        {"type": "exponential"},
    ]
    assert scenario.settings == SETTINGS | {"cases": scenario.settings["cases"]}
