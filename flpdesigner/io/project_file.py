"""The project file, NAME.flp.json."""

import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

from pydantic import ConfigDict, TypeAdapter, ValidationError

from flpdesigner.model import InputError, Project

FORMAT = "flpdesigner"
VERSION = 1
_FILE_KEYS = {"source": "from", "target": "to"}


def _file_key(field: str) -> str:
    return _FILE_KEYS.get(field, field)


# Wrapped in a tuple because pydantic takes a config for any type but a bare dataclass.
_ADAPTER = TypeAdapter(tuple[Project], config=ConfigDict(extra="forbid", alias_generator=_file_key))


def parse_project(text: str) -> Project:
    data = json.loads(text)
    del data["format"], data["version"]
    try:
        return _ADAPTER.validate_python((data,))[0]
    except ValidationError as error:
        raise InputError(str(error)) from None


def format_project(project: Project) -> str:
    return json.dumps({"format": FORMAT, "version": VERSION, **_plain(project)}, ensure_ascii=False)


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        given = (f.name for f in fields(value) if getattr(value, f.name) != f.default)
        return {_file_key(name): _plain(getattr(value, name)) for name in given}
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value
