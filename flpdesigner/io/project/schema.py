"""How the model maps to the project file's keys and types."""

from functools import cache
from typing import Any

# Were pydantic left to load this later, PySide's import hook could catch it half initialised.
import pydantic.fields  # noqa: F401
from pydantic import ConfigDict, TypeAdapter
from pydantic_core import SchemaValidator

from flpdesigner.io.project.networks import ProjectInFile
from flpdesigner.io.project.versions import NEWEST

FORMAT = "flpdesigner"

_FILE_KEYS = {"source": "from", "target": "to"}  # `from` is a keyword in Python.


def file_key(field: str) -> str:
    return _FILE_KEYS.get(field, field)


@cache
def project_validator() -> SchemaValidator:
    """Reads a list of one project. It stops at the first faulty item of any list or layout."""
    return SchemaValidator(_failing_fast(_adapter().core_schema))


def _failing_fast(schema: Any) -> Any:
    # Listing the same fault for each of 250,000 flows would take seconds and a gigabyte.
    if isinstance(schema, list):
        return [_failing_fast(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    copy = {key: _failing_fast(member) for key, member in schema.items()}
    return copy | {"fail_fast": True} if schema.get("type") in ("tuple", "dict") else copy


def _adapter() -> TypeAdapter[tuple[ProjectInFile]]:
    # A list of one, because pydantic takes a config for any type but a bare dataclass.
    config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, alias_generator=file_key)
    return TypeAdapter(tuple[ProjectInFile], config=config)


@cache
def json_schema() -> dict[str, Any]:
    """The keys and types of a project file. Ranges and names are checked by the model."""
    parts = _adapter().json_schema()["$defs"]
    for part in parts.values():
        for member in part["properties"].values():
            member.pop("title", None)
    project = parts.pop("StoredProject")
    header = {"format": {"const": FORMAT}, "version": {"enum": [*range(1, NEWEST + 1)]}}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "flpdesigner project",
        "type": "object",
        "properties": header | project["properties"],
        "required": [*header, *project["required"]],
        "anyOf": [{"required": ["facility"]}, {"required": ["rows"]}],
        "additionalProperties": False,
        "$defs": parts,
    }
