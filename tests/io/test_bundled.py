import configparser
from xml.etree import ElementTree

import pytest

from flpdesigner import check, load
from flpdesigner.io.bundled import examples, resource
from flpdesigner.io.project.file import format_project


@pytest.mark.parametrize("name", examples())
def test_an_example_opens_with_a_valid_layout_and_says_where_it_is_from(name):
    project = load(name)
    assert check(project).valid
    assert project.name
    assert project.notes
    assert format_project(project) == examples()[name].read_text("utf-8")


@pytest.mark.parametrize("name", examples())
def test_an_independent_checker_accepts_it(name, judge):
    assert judge(load(name)) == (pytest.approx(check(load(name)).cost), [])


def test_the_machine_shop_saves_on_a_valid_baseline():
    project = load("machine-shop")
    today = check(project, project.baseline)
    assert today.valid
    assert check(project).cost < today.cost


def test_the_icon_and_the_desktop_entry():
    assert ElementTree.parse(resource("icon.svg")).getroot().tag.endswith("svg")
    entry = configparser.ConfigParser(interpolation=None)
    entry.read(resource("flpdesigner.desktop"), "utf-8")
    assert entry["Desktop Entry"]["Exec"] == "flpdesigner %f"
