"""Released files stay readable, and the published schema says what the reader accepts."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from jsonschema import Draft202012Validator

from flpdesigner.io import load
from flpdesigner.io.bundled import resource
from flpdesigner.io.project.file import format_project, parse_project
from flpdesigner.io.project.schema import json_schema
from flpdesigner.model import InputError, check
from tests import strategies

VERSION_1 = Path(__file__).parents[2] / "data" / "version-1.flp.json"
VERSION_2 = VERSION_1.with_name("version-2.flp.json")
SAMPLES = sorted(VERSION_1.parent.glob("version-*.flp.json"))
SCHEMA = json.loads(resource("project.schema.json").read_text("utf-8"))
VALIDATOR = Draft202012Validator(SCHEMA)


def keys_in(value):
    if isinstance(value, dict):
        return set(value).union(*map(keys_in, value.values()))
    return set().union(*map(keys_in, value)) if isinstance(value, list) else set()


def test_a_version_1_file_keeps_its_meaning_and_its_text():
    project = load(VERSION_1)
    report = check(project)
    assert (report.valid, report.cost) == (True, 10 * 6.5 + 4 * 2.5 * 4.5)
    assert format_project(project) == VERSION_1.read_text("utf-8")


def test_a_version_2_file_keeps_its_meaning():
    project = load(VERSION_2)
    report = check(project)
    assert report.valid
    assert report.cost == pytest.approx(1 * 8 + 10 * 17 + 100 * 13 * 36 / 3600 / 2 + 2 * 20)


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_every_sample_is_valid_and_keeps_its_text(path):
    assert check(load(path)).valid
    assert format_project(load(path)) == path.read_text("utf-8")


def test_those_files_use_every_key():
    parts = [SCHEMA, *SCHEMA["$defs"].values()]
    known = {key for part in parts for key in part["properties"]}
    assert known <= keys_in([json.loads(path.read_text("utf-8")) for path in SAMPLES])


@pytest.mark.parametrize(
    ("old", "new"),
    [('"amount"', '"direct": true, "amount"'), ('"x": 26', '"kind": "column", "x": 26')],
)
def test_one_new_key_makes_a_file_version_2(old, new):
    project = parse_project(VERSION_1.read_text("utf-8").replace(old, new, 1))
    assert json.loads(format_project(project))["version"] == 2


def test_the_published_schema_is_the_model():
    Draft202012Validator.check_schema(SCHEMA)
    assert json_schema() == SCHEMA, "renew it as docs/reference/file-format.md describes"


@settings(max_examples=20)
@given(strategies.projects())
def test_saved_projects_follow_the_schema(project):
    VALIDATOR.validate(json.loads(format_project(project)))


@pytest.mark.parametrize(
    ("old", "new"),
    [('"amount"', '"amuont"'), ('"x": 26', '"x": "26"'), ('"ft"', '"yd"'), ('"notes"', '"note"')],
)
def test_the_schema_refuses_what_the_reader_refuses(old, new):
    text = VERSION_1.read_text("utf-8")
    assert VALIDATOR.is_valid(json.loads(text))
    assert not VALIDATOR.is_valid(json.loads(text.replace(old, new)))


def damaged(value):
    """Every copy with one value made into something odd, or one key misspelt."""
    yield from (None, [[]], {"?": 1}, -1e300, "")
    if isinstance(value, dict):
        yield value | {"?": 1}
        for key, member in value.items():
            yield from (value | {key: odd} for odd in damaged(member))
    elif isinstance(value, list) and value:
        yield from ([odd, *value[1:]] for odd in damaged(value[0]))


@pytest.mark.parametrize("path", [VERSION_1, VERSION_2], ids=["1", "2"])
def test_damage_anywhere_is_read_as_a_project_or_gets_one_line(path):
    refused = 0
    for data in damaged(json.loads(path.read_text("utf-8"))):
        try:
            project = parse_project(json.dumps(data))
        except InputError as error:
            assert "\n" not in str(error)
            refused += 1
        else:
            assert parse_project(format_project(project)) == project
    assert refused > 500
