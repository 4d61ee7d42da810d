"""Checks calls and updates against the published Bot API description, where it is at hand."""

import functools
import json
import os
from pathlib import Path

NO_SPEC = "TONEOUT_REFERENCE_DATA is not set, so there is no Bot API spec to check against"
_PLAIN = {"String": str, "Integer": int, "Boolean": bool, "Float": (int, float), "InputFile": tuple}


@functools.cache
def load_spec():
    folder = os.environ.get("TONEOUT_REFERENCE_DATA")
    return json.loads(Path(folder, "specs", "telegram-bot-api.json").read_bytes()) if folder else None


def check_call(method, params):
    """Returns what is wrong with the call: nothing, when there is no spec."""
    spec = load_spec()
    if spec is None:
        return []
    if method not in spec["methods"]:
        return [f"{method} is not a method"]
    return _check_fields(spec["methods"][method], params, method)


def check_value(kind, value, path):
    if kind.startswith("Array of "):
        if not isinstance(value, list):
            return [f"{path} is not an array"]
        return [fault for item in value for fault in check_value(kind.removeprefix("Array of "), item, path)]
    if kind in _PLAIN:
        fits = isinstance(value, _PLAIN[kind]) and isinstance(value, bool) == (kind == "Boolean")
        return [] if fits else [f"{path} is not of type {kind}"]
    described = load_spec()["types"][kind]
    if "subtypes" in described:
        return _check_any(described["subtypes"], value, path)
    return _check_fields(described, value, path) if isinstance(value, dict) else [f"{path} is not an object"]


def _check_any(kinds, value, path):
    return min((check_value(kind, value, path) for kind in kinds), key=len)


def _check_fields(described, values, path):
    fields = {field["name"]: field for field in described.get("fields", [])}
    faults = [f"{path}.{name} is unknown" for name in values if name not in fields]
    for name, field in fields.items():
        if name in values:
            faults += _check_any(field["types"], values[name], f"{path}.{name}")
        elif field["required"]:
            faults.append(f"{path}.{name} is missing")
    return faults
