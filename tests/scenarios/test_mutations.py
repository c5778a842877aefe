"""Whatever is done to a scenario or a flag, the outcome is a result or a message."""

import random
import re

import pytest

from queuecli.errors import QueueError
from queuecli.scenarios.keys import keys_of
from queuecli.studies.run import run_scenario

SEEDS = [
    """model: busy-period
title: A burst
service: &law {type: gamma, shape: 0.5, mean: 1}
rho: 0.75
times: {from: 0.1, to: 10, count: 3, spacing: log}
methods: [exact, {name: inverse-gaussian}]
relative_errors: true
cases:
  - {name: a, service: *law, probabilities: [0.5]}
  - {name: b, service.shape: 2, arrival_rate: 0.5}
""",
    """model: wait
service:
  type: hyperexponential
  probabilities: [0.25, 0.75]
  rates: [1, 2]
discipline: [fifo, lifo]
times: [1, 2]
sweep:
  rho: [0.5, 1.5]
  service.rates.0: [1, 3]
table:
  headers: [load, rate, t]
  rows: [cases, times]
  columns:
    - {label: tail, quantity: ccdf}
    - {quantity: mean, method: heavy-traffic, relative_to: exact}
    - {parameter: rho}
""",
    """model: last-departure
service: {type: lomax, shape: 4, shift: 0}
rates:
  - {start: 0, end: 4, rate: 2}
methods: [transient, {name: between, b: 0.1}]
quantities: [nu, cdf, quantile]
times: [5]
solve: {for: rates.0.rate, quantity: mean, target: 3}
""",
]
PIECES = [
    *"[]{},:-#&*!|>'\"%.=;\n\t\0 ",
    *("null", "true", "[]", "{}", "[[1]]", "{a: 1}", "*law", "<<", "---", "\n  - ", "\n  ", ": "),
    *("0", "-1", "1", "3", "0,5", "1/0", "inf", "nan", "1e999", "1e-320", "\u00b2", "\U0001f600"),
    *("type", "name", "from", "to", "at", "count", "parameter", "label", "rows", "disciplines"),
    *("exact", "mean", "joint-cdf", "service.type", "service.0", "rho.x", "table.rows.0", "gamma"),
    *keys_of(None),
]


def mutated(text, chance):
    tokens = re.findall(r"[\w.-]+|.", text, re.DOTALL)
    words = [index for index, token in enumerate(tokens) if token[0].isalnum()]
    for _ in range(chance.choice([1, 1, 2, 3])):
        index = chance.choice(words) if chance.random() < 0.7 else chance.randrange(len(tokens))
        piece = chance.choice(chance.choice([PIECES, [tokens[word] or "1" for word in words]]))
        tokens[index] = chance.choice([piece, piece, piece, "", tokens[index] + piece])
    lines = "".join(tokens).split("\n")
    if chance.random() < 0.3:
        del lines[chance.randrange(len(lines))]
    return "\n".join(lines)


def mutated_flags(chance):
    def text():
        return "".join(chance.choices(PIECES, k=chance.choice([1, 1, 1, 2, 4])))

    parents = ["", "", "", "service.", "sweep.", "sweep.service.", "table.", "solve.", "rates."]
    values = [text(), text(), f"gamma:shape={text()}", f"{text()}={text()}", "1,2", "0.5"]
    return {chance.choice(parents) + text(): chance.choice(values)}


def outcome(load, text, flags):
    try:
        table = run_scenario(load(text, None, flags))
    except QueueError as error:
        assert str(error).startswith(("s.yaml", "command line"))
        return "refused"
    assert all(len(row.cells) == len(table.columns) for row in table.rows)
    assert all(len(row.labels) == len(table.label_headers) for row in table.rows)
    assert all(record.value is not None or record.note for record in table.records)
    return "ran"


@pytest.mark.parametrize("seed", range(len(SEEDS)))
def test_mutated_scenarios(load, seed):
    chance = random.Random(seed)
    assert outcome(load, SEEDS[seed], None) == "ran"
    outcomes = {outcome(load, mutated(SEEDS[seed], chance), None) for _ in range(300)}
    assert outcomes == {"ran", "refused"}


@pytest.mark.parametrize("seed", range(len(SEEDS)))
def test_mutated_flags(load, seed):
    chance = random.Random(seed)
    outcomes = {outcome(load, SEEDS[seed], mutated_flags(chance)) for _ in range(300)}
    assert outcomes == {"ran", "refused"}
