import io
import sys
import zipfile

import pytest

from flpdesigner import check
from flpdesigner.io.building.files import read_building_file
from flpdesigner.io.building.ifc import elements
from flpdesigner.io.building.options import BuildingOptions
from flpdesigner.io.building.plan import plan_building
from flpdesigner.model import Doorway, Facility, InputError
from tests.io.building.models import Model, works
from tests.io.building.plans import as_project, unreached
from tests.io.tables.reading import told


@pytest.fixture
def read(tmp_path):
    def read(data, **options):
        (tmp_path / "works.ifc").write_bytes(data)
        return plan_building(read_building_file(tmp_path / "works.ifc"), BuildingOptions(**options))

    return read


@pytest.mark.parametrize("how", [{}, {"schema": "IFC2X3", "angle": 30}, {"spaces": False}])
def test_storeys_become_floors_with_doorways_columns_and_stairs(read, how):
    building = read(works(**how).as_bytes())
    assert [(f.name, f.elevation) for f in building.floors] == [("Ground", 0), ("Upper", 4)]
    upper = building.floors[1]
    assert (upper.width, upper.height) == pytest.approx((20, 10), abs=0.002)
    doorway = building.doorways[0]
    assert (doorway.x, doorway.y, doorway.clear_width) == pytest.approx((11.9, 4, 1), abs=0.002)
    assert (len(building.doorways), sum(r.is_column for r in building.occupied)) == (2, 2)
    assert [door.entrance.point for door in building.entrances] == [
        pytest.approx((4.5, 0), abs=0.002)
    ]
    assert [lift.name for lift in building.lifts] == ["Stairs"] and not unreached(building)
    assert "'Roof'" in told(building) and "1 × IfcFurnishingElement" in told(building)


def test_one_storey_with_its_spaces_as_departments(read):
    building = read(works().as_bytes(), floors=(2,), spaces=True)
    project = as_project(building)
    assert (project.facility, project.doorways) == (
        Facility(20, 10),
        (Doorway(11.9, 4, 0.2, 1, "x"),),
    )
    assert project.department("Bühne").area == 79
    assert not check(project, project.baseline).violations


def zipped(data):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("works.ifc", data)
    return stream.getvalue()


@pytest.mark.parametrize(
    "saved",
    [
        zipped,
        lambda data: b"\xef\xbb\xbf" + data.replace(b"\n", b"\r\n"),
        lambda data: data.replace(b"'IFC2X3'", b"'IFC2X_FINAL'"),
        lambda data: data.replace(rb"\X2\00FC\X0\hne", "ühne".encode()),
        lambda data: data.replace(rb"\X2\00FC\X0\hne", "ühne".encode("cp1252")),
        lambda data: data.replace(b"'1',$,$", b"*,*,*"),
    ],
)
def test_a_model_as_other_programs_save_it(read, saved):
    data = works(schema="IFC2X3").as_bytes()
    assert saved(data) != data
    assert {zone.name for zone in read(saved(data), floors=(1,)).zones} == {"Workshop", "Bühne"}


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: works().as_bytes()[:3000], "cut off"),
        (lambda: works().as_bytes().replace(b"=IFCPOLYLINE", b"=\1?"), "records cannot be read"),
        (lambda: b"<ifcXML/>", "not an IFC model in the usual text form"),
        (lambda: Model().as_bytes(), "no walls or spaces"),
        (lambda: Model().as_bytes().replace(b"'IFC4'", b"'AUTOMOTIVE_DESIGN'"), "a STEP file"),
        (lambda: Model().as_bytes().replace(b"'IFC4'", b"'IFC9'"), "damaged"),
    ],
)
def test_a_model_that_cannot_serve_is_refused_with_the_reason(read, make, message):
    with pytest.raises(InputError, match=f"works.ifc.*{message}"):
        read(make())


def test_too_many_elements_are_refused_before_any_is_meshed(read, monkeypatch):
    monkeypatch.setattr(elements, "MAX_ELEMENTS", 5)
    with pytest.raises(InputError, match="the limit is 5"):
        read(works().as_bytes())


def test_without_the_extra_it_says_how_to_add_it(read, monkeypatch):
    data = works().as_bytes()
    monkeypatch.setitem(sys.modules, "ifcopenshell", None)
    with pytest.raises(InputError, match=r'pip install "flpdesigner\[ifc\]"'):
        read(data)


def test_a_real_model(shared):
    model = read_building_file(shared / "planner-files" / "building_house.ifc")
    building = plan_building(model, BuildingOptions())
    assert [floor.elevation for floor in building.floors] == [0, 3.45]
    assert len(building.lifts) == 1 and not unreached(building)
