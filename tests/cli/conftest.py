import pytest

from flpdesigner import Department, Facility, Flow, Layout, Project, Rect, save
from flpdesigner.solvers import methods


@pytest.fixture
def plant(tmp_path, monkeypatch):
    """plant.flp.json in the current folder: two squares whose best layout costs 20."""
    monkeypatch.chdir(tmp_path)
    project = Project(
        name="[red]Plant[/]",
        facility=Facility(12, 2),
        departments=(Department("Saw", width=2, height=2), Department("[b]Oven", 4, max_aspect=1)),
        flows=(Flow("Saw", "[b]Oven", 10),),
    )
    save(project, "plant.flp.json")
    return project


@pytest.fixture
def at_distance():
    """Makes a layout of the plant, which costs 10 times the distance."""
    return lambda d: Layout({"Saw": Rect(0, 0, 2, 2), "[b]Oven": Rect(d, 0, 2, 2)})


@pytest.fixture
def scripted(monkeypatch):
    """A decorator that puts a function in the place of `auto`, to stage what a solver does."""

    def install(function):
        monkeypatch.setattr("flpdesigner.cli.bench.warm_up", lambda *_: None)
        monkeypatch.setattr(methods, "scripted", function, raising=False)
        for table in (methods.BLOCK_METHODS, methods.AISLE_METHODS, methods.ROW_METHODS):
            monkeypatch.setitem(table, "auto", methods.Method("", "methods:scripted"))

    return install
