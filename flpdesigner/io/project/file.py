"""The project file, NAME.flp.json, to and from text."""

import json
from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from typing import Any

from pydantic import ValidationError

from flpdesigner.io.project.faults import describe_fault, quoted
from flpdesigner.io.project.json_text import format_json, parse_json, tidy_number
from flpdesigner.io.project.networks import NETWORK_KEYS
from flpdesigner.io.project.schema import FORMAT, file_key, project_validator
from flpdesigner.io.project.versions import NEWEST, version_needed
from flpdesigner.model import InputError, Project
from flpdesigner.model.geometry import network_of
from flpdesigner.model.project import LISTS, ParkedMode

# Other keys are left out at their defaults; a reader should not have to look these up.
_ALWAYS_WRITTEN = {"metric", "pitch", "flows"}


def parse_project(text: str) -> Project:
    data = parse_json(text)
    _take_header(data)
    for key, (_, limit) in LISTS.items():  # The model would refuse them only after reading.
        if isinstance(items := data.get(key), list) and len(items) > limit:
            raise InputError(f"{key!r} has {len(items):,} items; the limit is {limit:,}")
    try:
        # Only from JSON does pydantic build dataclasses without taking "12" or true for a number.
        return project_validator().validate_json(json.dumps([data]))[0]
    except ValidationError as error:
        raise InputError(describe_fault(error, text)) from None


def format_project(project: Project) -> str:
    data = _plain(project)
    return format_json({"format": FORMAT, "version": version_needed(data), **data}) + "\n"


def _take_header(data: Any) -> None:
    """Check and remove the format and version, first: a newer file may have keys unknown here."""
    if not isinstance(data, dict) or data.pop("format", None) != FORMAT:
        raise InputError(f'this is not a project file: it lacks "format": "{FORMAT}"')
    if "version" not in data:
        raise InputError(f'the project lacks "version": {NEWEST}')
    version = data.pop("version")
    if type(version) in (int, float) and version > NEWEST:
        raise InputError(
            f"the file has format version {version}, from a newer flpdesigner; this one reads "
            f"versions up to {NEWEST}. Update flpdesigner to open it."
        )
    if type(version) is not int or version < 1:
        raise InputError(f"'version' must be a number from 1 to {NEWEST}, not {quoted(version)}")


def _plain(value: Any) -> Any:
    if isinstance(value, (str, bool)):
        return value
    if isinstance(value, (float, int)):
        return tidy_number(value)
    kind: type = type(value)
    if keys := _keys_of(kind):
        plain = {}
        for name, key, default in keys:
            if (member := getattr(value, name)) != default:
                plain[key] = _plain(member)
                if name in NETWORK_KEYS and network_of(member):
                    plain[NETWORK_KEYS[name]] = _plain(member.network)
        return plain
    if isinstance(value, Mapping):
        return {key: _plain(member) for key, member in value.items()}
    if isinstance(value, (tuple, list)):
        return [_plain(item) for item in value]
    return tidy_number(value)  # One of numpy's.


@cache
def _keys_of(kind: type) -> list[tuple[str, str, Any]]:
    """Each field's name, its key in the file, and the value at which it is left out."""
    always = {"metric"} if kind is ParkedMode else _ALWAYS_WRITTEN
    return [
        (each.name, file_key(each.name), MISSING if each.name in always else each.default)
        for each in (fields(kind) if is_dataclass(kind) else ())
    ]
