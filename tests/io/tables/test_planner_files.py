"""Files that planners published. They are not part of the project, so these tests may skip."""

import pytest

from tests.io.tables.reading import amounts, areas, imported, told


@pytest.fixture
def read(shared):
    def read(unit=None, **patterns):
        folder = shared / "planner-files"
        return imported(unit=unit, **{k: next(folder.glob(v)) for k, v in patterns.items()})

    return read


def tally(values):
    return len(values), pytest.approx(sum(values.values()))


def test_workshop(read):
    result = read(departments="workshop33_Machines*", flows="workshop33_Flow*")
    assert tally(areas(result)) == (33, 170.7387)
    assert tally(amounts(result)) == (76, 377_210)
    assert result.project.unit == "m"
    assert "4 A, 12 E, 12 I, 6 O;" in told(read(closeness="workshop33_Closeness*"))


def test_hourly_chart(read):
    result = read(flows="hourly16*")
    assert len(areas(result)) == 16
    assert tally(amounts(result)) == (96, 46.75)
    assert "diagonal" in told(result)


@pytest.mark.parametrize(("unit", "area"), [(None, 47_406), ("ft", 510_167)])
def test_warehouse(read, unit, area):
    result = read(unit, departments="warehouse17_space*", closeness="warehouse17_adj*")
    assert tally(areas(result)) == (17, area)
    assert result.project.unit == (unit or "m")
    assert "negative" in told(result)


def test_routings(read):
    result = read(routings="routings20*")
    assert len(areas(result)) == 13
    assert tally(amounts(result)) == (31, 77)
    assert amounts(result)["I", "J"] == 8


def test_hospital(read):
    assert tally(areas(read(departments="hospital*"))) == (32, 310)
