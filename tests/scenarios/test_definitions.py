"""The reader, the JSON Schema, the reference pages and the models agree on every name."""

import re
from pathlib import Path

import jsonschema
import pytest
import yaml

import queuecli as q
from queuecli import limits
from queuecli.laws.catalog import LAWS
from queuecli.scenarios.keys import keys_of
from queuecli.scenarios.laws import parameter_kinds
from queuecli.scenarios.schema import json_schema
from queuecli.scenarios.vocabulary import DISCIPLINES, METHODS, QUANTITIES, VARIABLES

ROOT = Path(__file__).parents[2]
SCENARIOS = sorted(ROOT.glob("configs/*/*.yaml"))


@pytest.fixture(scope="module")
def validator():
    return jsonschema.Draft202012Validator(json_schema())


def test_the_schema_is_one(validator):
    validator.check_schema(validator.schema)


def test_the_schema_accepts_every_scenario_that_ships(validator):
    assert SCENARIOS
    invalid = [
        file for file in SCENARIOS if not validator.is_valid(yaml.safe_load(file.read_bytes()))
    ]
    assert not invalid


@pytest.mark.parametrize(
    "text",
    [
        "servce: exponential",
        "service: {type: gama}",
        "service: {type: gamma, sigma: 1}",
        "service: {type: mixture, components: [{type: exponential}]}",
        "times: [-1]",
        "rho: high",
        "{model: lifo, horizon: 1}",
        "{model: lifo, methods: [kendall]}",
        "cases: [{title: a}]",
        "sweep: {times: [1]}",
    ],
)
def test_the_schema_refuses_what_the_reader_refuses(validator, refusal, text):
    assert not validator.is_valid(yaml.safe_load(text))
    assert refusal(text, "lifo").startswith("s.yaml, line 1")


def _distributions(model):
    variables = [name for name, models in VARIABLES.items() if model in models]
    if model == "busy-period":
        return [q.busy_period(q.Exponential(), rho=0.5, variable=name) for name in variables]
    if model == "wait":
        return [
            q.waiting_time(q.Exponential(), rho=0.5, variable=name, discipline=discipline)
            for name in variables
            for discipline in DISCIPLINES
        ]
    if model == "explicit-wait":
        return [q.explicit_wait(q.Emig(mu=2), rho=0.5, variable=name) for name in variables]
    return [q.last_departure(q.Exponential(), arrival_rate=1, horizon=1)]


@pytest.mark.parametrize("model", ["busy-period", "wait", "explicit-wait", "last-departure"])
def test_a_scenario_can_name_just_what_the_model_has(model):
    distributions = _distributions(model)
    assert {name for each in distributions for name in each._quantities()} == {
        name for name, quantity in QUANTITIES.items() if model in quantity.models
    }
    assert {name for each in distributions for name in each._approximations()} | {"exact"} == {
        name for name, models in METHODS.items() if model in models
    }


def test_the_reference_has_every_key_name_and_limit():
    page = (ROOT / "docs/reference/scenarios.md").read_text(encoding="utf-8")
    for name, key in keys_of(None).items():
        assert re.search(rf"^\| `{name}` \|.*{re.escape(key.summary)}", page, re.MULTILINE), name
    for name in (*QUANTITIES, *METHODS, *VARIABLES, *DISCIPLINES):
        assert f"`{name}`" in page
    for name, limit in vars(limits).items():
        assert not name.isupper() or f"| {limit:,} |" in page, name


@pytest.mark.parametrize("law", LAWS)
def test_the_reference_has_every_law_with_its_parameters(law):
    page = (ROOT / "docs/reference/laws.md").read_text(encoding="utf-8")
    (row,) = re.findall(rf"^\| `{law}` \|.*", page, re.MULTILINE)
    assert [name for name in parameter_kinds(law) if f"`{name}`" not in row] == []
