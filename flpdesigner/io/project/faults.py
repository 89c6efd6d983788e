"""One plain sentence, with its place, for what pydantic finds wrong in a project file."""

import json
import re
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from flpdesigner.io.project.json_text import Place, line_of
from flpdesigner.io.project.schema import json_schema
from flpdesigner.model.errors import did_you_mean

_UNKNOWN_KEY = "unexpected_keyword_argument"
_EXPECTED = {
    "float_type": "a number",
    "finite_number": "a finite number",
    "int_type": "a whole number",
    "string_type": "text in double quotes",
    "bool_type": "true or false",
    "tuple_type": "a list [...]",
    "dict_type": "an object {...}",
    "dataclass_type": "an object {...}",
}
_LONGEST_QUOTE = 40
# The model numbers its items from 1 when a fault concerns the project as a whole.
_NUMBERED_ITEM = re.compile(
    r"(flow|rule|department|entrance|vehicle|floor|doorway|lift|product|scenario)"
    r"(?:s \d+ and)? (\d+) "
)


def describe_fault(error: ValidationError, text: str) -> str:
    faults = _without_step_forms(error.errors(include_url=False))
    first = faults[0]
    if first["type"] == "json_invalid":  # The only JSON that Python reads and pydantic does not.
        return "a \\u escape in the file stands for half a character"
    # A misspelt key is also a missing one, and the spelling is the better clue.
    siblings = (fault for fault in faults if fault["loc"][:-1] == first["loc"][:-1])
    fault = next((fault for fault in siblings if fault["type"] == _UNKNOWN_KEY), first)
    place = fault["loc"][1:]
    message = _sentence(fault, place)
    if not place and (item := _NUMBERED_ITEM.match(message)):
        place = (f"{item[1]}s", int(item[2]) - 1)
    return f"line {line_of(text, place)}: {message}" if place else message


def _without_step_forms(faults: list[ErrorDetails]) -> list[ErrorDetails]:
    """A step is a name or an object, and pydantic reports on both, each under its type's name."""
    kept = []
    for fault in faults:
        place = fault["loc"]
        if place[1:2] == ("products",) and place[3:4] == ("route",) and len(place) > 5:
            if (place[5] == "str") == (len(place) > 6 or isinstance(fault["input"], dict)):
                continue
            fault["loc"] = place[:5] + place[6:]
        kept.append(fault)
    return kept


def quoted(value: Any) -> str:
    """A value as the file spells it, cut to a readable length."""
    text = json.dumps(value, ensure_ascii=False)
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"


def _sentence(fault: ErrorDetails, place: Place) -> str:
    kind, context = fault["type"], fault.get("ctx", {})
    if kind == "value_error":
        return f"{_name(place)}: {context['error']}" if place else str(context["error"])
    if kind == _UNKNOWN_KEY:
        keys = _keys_at(place[:-1])
        hint = did_you_mean(str(place[-1]), keys) or f" (the keys are {', '.join(keys)})"
        return f"unknown key {place[-1]!r} in {_name(place[:-1])}{hint}"
    if kind == "missing":
        what = repr(place[-1]) if isinstance(place[-1], str) else f"item {place[-1] + 1}"
        return f"{_name(place[:-1])} lacks {what}"
    if expected := _EXPECTED.get(kind) or context.get("expected"):
        return f"{_name(place)} must be {expected}, not {quoted(fault['input'])}"
    return f"{_name(place)}: {fault['msg']}"


def _name(place: Place) -> str:
    """Such as "'area' of item 3 of 'departments'"."""
    steps = (repr(step) if isinstance(step, str) else f"item {step + 1}" for step in place[::-1])
    return " of ".join(steps) or "the project"


def _keys_at(place: Place) -> list[str]:
    root = json_schema()

    def resolved(schema: dict[str, Any]) -> dict[str, Any]:
        choices = schema.get("anyOf", [schema])  # Beside null, or a step's bare name.
        schema = next((each for each in choices if "$ref" in each), choices[0])
        return root["$defs"][schema["$ref"].rpartition("/")[2]] if "$ref" in schema else schema

    schema = root
    for step in place:
        member = schema.get("properties", {}).get(step)
        schema = resolved(member or schema.get("items") or schema["additionalProperties"])
    return list(schema["properties"])
