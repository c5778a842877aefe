"""The cells that a paper does not print as computed, each with its reason."""

from collections.abc import Iterable
from pathlib import Path

import yaml

from queuecli import limits
from queuecli.errors import InputError
from queuecli.measured.decoding import decode
from queuecli.tables.labels import LabelKey, label_key

CellKey = tuple[LabelKey, ...]

_SHAPE = "a list of {reason: text, cells: [{row: [labels], columns: [names]}]}"


def cell_key(row: Iterable[str], column: str) -> CellKey:
    return tuple(map(label_key, (*row, column)))


def read_errata(path: Path) -> dict[CellKey, str]:
    """The reason for each listed cell; nothing if there is no such file."""
    if not path.is_file():
        return {}
    reasons: dict[CellKey, str] = {}
    budget = limits.SCENARIO_NODES  # aliases can list far more cells than the file has bytes
    for group in _list(_load(path), path):
        reason = _field(group, "reason", path)
        if not isinstance(reason, str) or not reason.strip():
            raise InputError(f"{path}: every erratum needs a reason, in words")
        for cells in _list(_field(group, "cells", path), path):
            row, columns = (_labels(_field(cells, key, path), path) for key in ("row", "columns"))
            budget -= (len(row) + 1) * (len(columns) + 1)
            if budget < 0:
                raise InputError(f"{path} lists too many cells; list each erratum once")
            reasons |= {cell_key(row, column): reason for column in columns}
    return reasons


def _load(path: Path) -> object:
    try:
        if path.stat().st_size > limits.SCENARIO_BYTES:
            raise InputError(f"{path} is larger than {limits.SCENARIO_BYTES:,} bytes")
        return yaml.safe_load(decode(path.read_bytes(), str(path))) or []
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except InputError:
        raise
    except (yaml.YAMLError, RecursionError, ValueError) as error:
        mark = getattr(error, "problem_mark", None)
        where = f"{path}, line {mark.line + 1}" if mark else path
        raise InputError(f"{where}: this is not valid YAML; the file must be {_SHAPE}") from None


def _list(value: object, path: Path) -> list[object]:
    if not isinstance(value, list):
        raise InputError(f"{path} must be {_SHAPE}")
    return value


def _field(mapping: object, key: str, path: Path) -> object:
    if not isinstance(mapping, dict) or key not in mapping:
        raise InputError(f"{path}: an entry lacks {key!r}; the file must be {_SHAPE}")
    return mapping[key]


def _labels(value: object, path: Path) -> list[str]:
    items = value if isinstance(value, list) else [value]
    if not all(isinstance(item, str | int | float) for item in items):
        raise InputError(f"{path}: a label is neither text nor a number; put it in quotes")
    return [str(item) for item in items]
