"""Bad input gets one message, with the file, the line, the cause and the remedy."""

import re

import pytest

from queuecli import limits
from queuecli.errors import InputError
from queuecli.scenarios.load import load_scenario

LAW = "service: {type: gamma, shape: 2}\n"
START = LAW + "rho: 0.5\n"


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("servce: gamma", 1, "'servce'; did you mean 'service'"),
        (START + "servers: 4", 3, "one server only"),
        (START + "horizon: 4", 3, "key of last-departure"),
        (START + "times: [1]\nRho: 0.9", 4, "'Rho' is given twice, on lines 2 and 4"),
        (START + "arrival_rate: 1", 3, r"only one of rho \(line 2\) and arrival_rate"),
        (LAW + "lambda: 0.5", 2, "did you mean 'arrival_rate'"),
        (LAW + "rho: 1.2", 2, r"rho = 1\.2.*lower the arrival rate"),
        (LAW + "arrival_rate: 1", 2, "rho = 1,"),
        (LAW + "rho:", 2, "not nothing"),
        (LAW + "rho: [0.5, 0.6]", 2, "one number"),
        (LAW + "rho:0.5\ntimes: [1]", 2, "space after the colon"),
        ("rho = 0.5", 1, "key: value"),
        ("rho: 0.5\nservice:\n  type: gama", 3, "unknown law 'gama'; did you mean 'gamma'"),
        ("rho: 0.5\nservice:\n  shape: 2", 2, "lacks its type"),
        ("rho: 0.5\nservice:\n  type: gamma\n  shap: 2", 4, "did you mean 'shape'"),
        ("rho: 0.5\nservice:\n  type: gamma\n  shape: -2", 4, "shape must be above 0"),
        ("rho: 0.5\nservice: {type: pareto, shape: 3}", 2, "lomax"),
        ("rho: 0.5\nservice: {type: samples, file: none.csv}", 2, r"none\.csv"),
        (START + "times:\n- 1\n- -2", 5, "times must be 0 or more, not '-2'"),
        (START + "times: [1:30]", 3, "clock time"),
        (START + "times: [0,5, 1,5]", 3, "'0,5' may be a decimal comma"),
        (LAW + "times: [1,5]\nrho: 0,5", 2, "'1,5' may be a decimal comma"),
        (START + "times: [1,000]", 3, "thousands"),
        (START + "times: 0,5", 3, "decimal comma"),
        (START + "times: []", 3, "empty"),
        (START + "times: [1, 2\nmethods: [exact]", 3, "not valid YAML.*close the bracket"),
        (START + "times: {from: 0, to: 1, spacing: log}", 3, "above 0"),
        (START + "probabilities: [99]", 3, r"such as 0\.99 or 99%"),
        (START + "orders: [1.5]", 3, "whole number"),
        (START + "methods: [exakt]", 3, "did you mean 'exact'"),
        (START + "methods: [transient]", 3, "unknown method"),
        (START + "quantities: [cdf]", 3, "add `times`"),
        (START + "counts: [1]", 3, "variable: number-served"),
        (START + "title: a: b", 3, "quotes"),
        (START + "title: \x1b[31m", 3, "does not allow the character"),
        (START + "title: !!python/object/apply:os.getcwd []", 3, "tag"),
        (START + "times: &a [*a]", 3, "no anchor"),
        (START + "---\nrho: 0.6", 4, "second YAML document"),
        ("service:\n  type: gamma\n\tshape: 2", 3, "tab"),
        (START + "model: lifo", 3, "run `queuecli lifo`"),
        (START + "interarrival: {type: erlang, shape: 2, mean: 3}", 2, "remove rho"),
        (LAW + "interarrival: {type: erlang, shape: 2}", 2, "has no scale"),
        (START + "cases:\n- name: a\n- name: a", 5, "two cases"),
        (START + "cases:\n- {name: a, title: b}", 4, "cannot set title"),
        (START + "cases:\n- name: a\n- name: b\n  service.shape: 0", 6, "in case 'b'.*above 0"),
        (START + "sweep:\n  service.shape:\n  - 1\n  - 0", 6, "service.shape=0"),
        (START + "sweep: {times: [1, 2]}", 3, "out of sweep"),
        (START + "sweep: {rho: [0.1], arrival_rate: [0.1]}", 3, "only one of"),
        (START + "table:\n  rows:\n  - {quantity: mean}\n  - {label: a}", 6, "needs a quantity"),
        (START + "table:\n  rows:\n  - {quantity: ccdf, at: 1}\n  - {quantity: cdf}", 6, "`at`"),
        (START + "table: {rows: [mean], columns: [variance]}", 3, "two places"),
        (START + "table: {rows: [mean], headers: [a, b]}", 3, "one header for each"),
        (START + "table: {rows: [{parameter: rh}]}", 3, "did you mean 'rho'"),
    ],
)
def test_the_message_names_line_cause_and_remedy(refusal, text, line, words):
    message = refusal(text)
    assert message.startswith(f"s.yaml, line {line}: ")
    assert re.search(words, message), message
    assert "\n" not in message


def test_a_component_of_a_mixture_has_its_own_line(refusal):
    text = """rho: 0.5
service:
  type: mixture
  components:
    - {type: exponential, weight: 0.5}
    - {type: gamma, shape: -1, weight: 0.5}
"""
    assert refusal(text).startswith("s.yaml, line 6: ")


def test_what_is_missing_has_no_line(refusal):
    assert refusal("rho: 0.5").startswith("s.yaml: the service time's law is missing")
    assert refusal(START, command=None).startswith("s.yaml: no model is named")


def test_a_bad_flag_is_not_blamed_on_the_file(refusal):
    assert refusal(START, flags={"rho": "2"}).startswith("command line: the load is rho = 2")
    assert "decimal comma" in refusal(START, flags={"times": "0,5 1,5"})


def test_a_missing_file_suggests_the_nearest_bundled_name(tmp_path):
    with pytest.raises(InputError, match="did you mean blanc-2002/table"):
        load_scenario("blanc-2002/table3")
    with pytest.raises(InputError, match="is a folder"):
        load_scenario(tmp_path)


def _laughs():
    lines = [f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]" for n in range(12)]
    return "\n".join(["a0: &a0 1", *lines])


def _deep_aliases():
    return "\n".join(["a0: &a0 1", *(f"a{n + 1}: &a{n + 1} [*a{n}]" for n in range(99))])


MANY = "{from: 0.1, to: 0.9, count: 1000000}"
PAST_A_LIMIT = {
    "bytes": ("#" * (limits.SCENARIO_BYTES + 1), "bytes"),
    "nesting": ("times: " + "[" * 100_000, "nested"),
    "nesting by aliases": (_deep_aliases(), "nested"),
    "aliases": (_laughs(), "aliases expanded"),
    "aliases of long text": (f"a: &a {'x' * 500_000}\nb: [{'*a, ' * 99}]", "aliases expanded"),
    "points": (START + "times: {from: 1, to: 2, count: 1e12}", "1,000,000"),
    "counts": (START + "counts: {from: 1, to: 1e12}", "1,000,000"),
    "order": (START + "orders: [101]", "to 100"),
    "cases": (START + f"sweep: {{rho: {MANY}, service.mean: {MANY}}}", "cases, past the limit"),
    "records": (START + f"times: {MANY}\nsweep: {{rho: {{from: 0.1, to: 0.9}}}}", "multiply"),
    "pairs": (START + f"times: {MANY}\ncounts: {{from: 1, to: 1e6}}\nquantities: joint-cdf", "mul"),
    "cells": (START + f"times: {MANY}\ntable: {{columns: [{'exact, ' * 99}]}}", "cells"),
}


@pytest.mark.parametrize("limit", PAST_A_LIMIT)
def test_limits(refusal, limit):
    text, words = PAST_A_LIMIT[limit]
    assert words in refusal(text)


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        ("service: {type: pareto, shape: 3, mean: 1}", "lomax"),
        ("cases: [{label: a, rho: 0.5}]", "{name: peak, rho: 0.9}"),
        ("cases: [{name: a, overrides: {rho: 0.5}}]", "{name: peak, rho: 0.9}"),
        ("relative_to: exact", "a row or a column of `table`"),
    ],
)
def test_a_likely_guess_is_answered_with_the_right_form(refusal, text, remedy):
    assert remedy in refusal(text)
