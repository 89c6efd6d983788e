import json
import warnings
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

from flpdesigner.io import load, read_project, save
from flpdesigner.io.project import json_text, storage
from flpdesigner.io.project.file import format_project, parse_project
from flpdesigner.model import Department, Facility, Flow, InputError, Project, Underlay
from tests import strategies

TEXT = """{
  "format": "flpdesigner",
  "version": 1,
  "metric": "rectilinear",
  "facility": {"width": 10, "height": 8},
  "departments": [
    {"name": "Säge", "area": 20},
    {"name": "Press", "width": 4, "height": 2.5}
  ],
  "flows": [
    {"from": "Säge", "to": "Press", "amount": 3}
  ]
}
"""
PROJECT = Project(
    facility=Facility(10, 8),
    departments=(Department("Säge", area=20.0), Department("Press", width=4, height=2.5)),
    flows=(Flow("Säge", "Press", 3),),
)


def message_for(text):
    with pytest.raises(InputError) as caught:
        parse_project(text)
    return str(caught.value)


def test_one_list_item_a_line():
    assert format_project(PROJECT) == TEXT
    assert parse_project(TEXT) == PROJECT


@settings(max_examples=40)
@given(strategies.projects())
def test_saving_and_loading_is_the_identity(tmp_path, project):
    save(project, tmp_path / "a.flp.json")
    assert load(tmp_path / "a.flp.json") == project


def test_numpy_numbers_from_scripts_are_saved():
    project = replace(PROJECT, flows=(Flow("Säge", "Press", np.int64(3), np.float32(1)),))
    assert format_project(project) == TEXT


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"area"', '"aera"', "line 7: unknown key 'aera' in item 1 of 'departments' (did you mean"),
        ('"departments"', '"department"', "line 6: unknown key 'department' in the project (did"),
        ('"from"', '"source"', "line 11: unknown key 'source' in item 1 of 'flows' (the keys are"),
        (', "amount": 3', "", "line 11: item 1 of 'flows' lacks 'amount'"),
        ("20", '"20"', "line 7: 'area' of item 1 of 'departments' must be a number, not \"20\""),
        ("20", "true", "must be a number, not true"),
        ("20", "NaN", "line 7: 'area' of item 1 of 'departments' must be a finite number, not NaN"),
        ("20", "1e999", "must be a finite number"),
        ("20", "9" * 5000, "must be a finite number"),
        ("20", "-20", "line 7: item 1 of 'departments': the area of 'Säge' must be above 0"),
        ('"Press", "w', '7, "w', "line 8: 'name' of item 2 of 'departments' must be text"),
        ("20", '20, "area": 30', "line 7: the key 'area' is given twice"),
        ("  ]\n}", '  ],\n"flows": []}', "line 13: the key 'flows' is given twice"),
        ('"to": "Press"', '"to": "Pres"', "line 11: flow 1 names an unknown department 'Pres' ("),
        ('"Press", "w', '"Säge", "w', "line 8: departments 1 and 2 are both called 'Säge'"),
        ('"rectilinear"', '"taxi"', "line 4: 'metric' must be 'rectilinear', 'euclidean' or"),
        ('{"width": 10, "height": 8}', "[10, 8]", "line 5: 'facility' must be an object"),
        ('{"width": 10, "height": 8}', "null", "a project needs a 'facility' or 'rows'"),
        ("2.5}", "2.5},", "remove the comma before this ]"),
        ("20},", "20}", "line 8, column 5: not valid JSON"),
        ('"version": 1', '"version": 4, "cranes": 3', "version 4, from a newer flpdesigner"),
        ('"version": 1', '"version": true', "'version' must be a number from 1 to 3, not true"),
        ('"version": 1,', "", 'lacks "version": 3'),
        ('"flpdesigner"', '"other"', "not a project file"),
        ('"Press", "w', '"\\ud800", "w', "half a character"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_gets_one_message_with_its_place(old, new, message):
    assert old in TEXT
    found = message_for(TEXT.replace(old, new, 1))
    assert message in found
    assert "\n" not in found


def test_a_file_cut_off_anywhere_says_so(tmp_path):
    data, path = TEXT.rstrip().encode(), tmp_path / "cut.flp.json"
    for length in range(1, len(data)):
        path.write_bytes(data[:length])
        with pytest.raises(InputError, match=r"cut\.flp\.json: line \d+: .*cut off"):
            load(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_files_as_editors_save_them(tmp_path, encoding):
    path = tmp_path / "a.flp.json"
    path.write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    loaded = read_project(path)
    assert (loaded.project, loaded.path) == (PROJECT, path)
    assert ["cp1252" in notice for notice in loaded.notices] == [True] * (encoding == "cp1252")


def test_load_warns_of_a_guess_and_is_otherwise_quiet(tmp_path):
    path = tmp_path / "a.flp.json"
    path.write_bytes(TEXT.encode("cp1252"))
    with pytest.warns(UserWarning, match="read as cp1252"):
        save(load(path), path)
    with warnings.catch_warnings(action="error"):
        assert load(path) == PROJECT


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b" \n", "the file is empty"),
        (b"Name;Area\nSaw;20\n", "neither a project file nor benchmark text"),
        (b"PK\x03\x04\x14\x00\x00\x00\x08\x00\x00\x00!\x00\xb5U0#\xf4", "not a text file"),
        (b"[1, 2]", "not a project file"),
    ],
)
def test_other_files_are_named_for_what_they_are(tmp_path, content, message):
    (tmp_path / "a").write_bytes(content)
    with pytest.raises(InputError, match=message):
        load(tmp_path / "a")


def test_missing_files_and_misspelt_examples(tmp_path):
    with pytest.raises(InputError, match="there is no such file"):
        load(tmp_path / "gone.flp.json")
    with pytest.raises(InputError, match=r"it is a folder|no permission"):
        load(tmp_path)
    with pytest.raises(InputError, match="did you mean 'hospital'"):
        load("hospitl")


def test_a_file_comes_before_an_example_of_the_same_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert read_project("hospital").path is None
    save(PROJECT, "hospital")
    assert load("hospital") == PROJECT


@pytest.mark.parametrize("depth", [json_text.MAX_NESTING + 1, 100_000])
def test_nesting_is_limited(depth):
    assert "nested deeper than the limit" in message_for("[" * depth + "]" * depth)


def test_lists_and_values_are_limited():
    data = json.loads(TEXT) | {"departments": [{}] * 1001}
    assert "1,001 items; the limit is 1,000" in message_for(json.dumps(data))
    assert "limit of 4,000,000 values" in message_for("[" + "0," * 4_000_001 + "0]")


def test_a_thousand_departments_are_within_the_limits():
    project = replace(PROJECT, departments=[Department(str(i), 1) for i in range(1000)], flows=())
    assert parse_project(format_project(project)) == project


def test_what_is_too_large_to_load_is_not_saved(tmp_path, monkeypatch):
    path = tmp_path / "a.flp.json"
    large = replace(PROJECT, underlay=Underlay(lines=(((0, 0),) * 500,)))
    save(large, path)
    monkeypatch.setattr(storage, "MAX_FILE_BYTES", 1000)
    with pytest.raises(InputError, match="larger than the limit"):
        load(path)
    save(PROJECT, path)
    with pytest.raises(InputError, match="larger than the limit"):
        save(large, path)
    assert load(path) == PROJECT
