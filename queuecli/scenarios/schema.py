"""The JSON Schema of a scenario, made from the definitions that check it."""

from queuecli.scenarios.keys import Role, keys_of
from queuecli.scenarios.kinds import Number, Schema, Text
from queuecli.scenarios.laws import LawKind
from queuecli.scenarios.ranges import Numbers
from queuecli.scenarios.vocabulary import MODELS

_DOTTED = r"^(service|interarrival|rates|inspection)[.\[]"


def json_schema() -> Schema:
    """It describes the proper spellings, for editors to complete; the reader accepts more."""
    keys = keys_of(None)
    properties = {
        name: {"description": key.summary, **key.kind.schema()} for name, key in keys.items()
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "queuecli scenario",
        **_mapping(properties),
        "allOf": [_of_model(model) for model in MODELS],
        "$defs": {
            "law": LawKind().definition(),
            "component": LawKind(weighted=True).definition(),
            "cases": _cases(),
            "sweep": _sweep(),
        },
    }


def _mapping(properties: Schema) -> Schema:
    return {
        "type": "object",
        "properties": properties,
        "patternProperties": {_DOTTED: {}},
        "additionalProperties": False,
    }


def _of_model(model: str) -> Schema:
    """Once the model is named, only its keys, quantities and methods are offered."""
    own = keys_of(model)
    narrowed = {
        key: own[key].kind.schema() for key in ("variable", "quantities", "methods") if key in own
    }
    foreign = {key: False for key in keys_of(None) if key not in own}
    return {
        "if": {"properties": {"model": {"const": model}}, "required": ["model"]},
        "then": {"properties": narrowed | foreign},
    }


def _cases() -> Schema:
    properties: Schema = {"name": Text().schema()}
    for name, key in keys_of(None).items():
        if key.role is not Role.WHOLE:
            forms: list[Schema] = [{"$ref": f"#/properties/{name}"}, {"type": "null"}]
            if isinstance(key.kind, LawKind):  # without a type, it amends the scenario's law
                forms.append({"type": "object", "not": {"required": ["type"]}})
            properties[name] = {"anyOf": forms}
    case = _mapping(properties)
    return {"type": ["array", "object"], "items": case, "additionalProperties": case}


def _sweep() -> Schema:
    return _mapping(
        {
            name: Numbers(key.kind).schema()
            if isinstance(key.kind, Number)
            else {"items": key.kind.schema()}
            for name, key in keys_of(None).items()
            if key.role is Role.INPUT
        }
    )
