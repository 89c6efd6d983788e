import pytest

from flpdesigner.io.tables.options import ChoiceNeeded
from flpdesigner.model import Department, Facility, InputError, Rect
from tests.io.tables.reading import amounts, areas, imported, told, workbook

AREAS = {"Café": 1200.5, "Paint shop": 80, "Store": 2400}
CLEAN = "Department,Area\nCafé,1200.5\nPaint shop,80\nStore,2400\n"
AS_SAVED = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16 tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "cp1252": CLEAN.encode("cp1252"),
    "decomposed accents": CLEAN.replace("é", "e\u0301"),
    "pipes": CLEAN.replace(",", "|"),
    "declared separator": "sep=:\n" + CLEAN.replace(",", ":"),
    "lined up": "Name        Area\nCafé        1200.5\nPaint shop  80\nStore       2400",
    "german": "Halle 2, Mai\nAbteilung;Fläche, m²\nCafé;1.200,5\nPaint shop;80\nStore;2.400",
    "quoted thousands": 'Name,Area\nCafé,"1,200.5"\nPaint shop,80\nStore,"2,400"',
    "title": "Plant\nBy,Ann\n\n,NAME ,area \n, Café ,1200.5\n\n,Paint shop,80\n,Store,2400",
    "units row": "Name,Area\n,m²\nCafé,1200.5\nPaint shop,80\nStore,2400",
    "units in cells": "Name,Size\nCafé,1200.5 m²\nPaint shop,80m2\nStore,2400 sq m",
    "no header": CLEAN.partition("\n")[2],
    "unknown language": CLEAN.replace("Department,Area", "Deild,Flatarmál"),
    "reversed": "Area,Notes,No.,Name\n1200.5,a,1,Café\n80,b,2,Paint shop\n2400,c,3,Store",
    "area as a zone": "Area,Room,m²\nWest,Café,1200.5\nWest,Paint shop,80\nEast,Store,2400",
    "compound header": "Bereich;Nutzfläche;Personen\nCafé;1200,5;3\nPaint shop;80;2\nStore;2400;1",
    "unit as header": "Dept Name,Sq Ft,Staff\nCafé,1200.5,3\nPaint shop,80,2\nStore,2400,1",
    "footnote": CLEAN + "\nAreas are net, without walls",
    "total": CLEAN + "Yhteensä,3680.5\n",
    "unlabelled total": CLEAN + "\n,3680.5\n",
    "sections": "Name,Area\nFront,\nCafé,1200.5\nPaint shop,80\nFront total,1280.5\nStore,2400",
    "repeated header": CLEAN.replace("Store", "\nDepartment,Area\nStore"),
    "second table below": CLEAN + "\nFrom,To,Trips\nCafé,Store,3\n",
    "workbook": workbook(
        Notes=[["Measured in May"]],
        Rooms=[
            [],
            [None, "部门", "面积（㎡）"],
            [None, "Café", "1200,5"],
            [None, "Paint shop", 80],
            [None, "Store", 2400],
        ],
    ),
}


@pytest.mark.parametrize("data", AS_SAVED.values(), ids=AS_SAVED)
def test_a_list_reads_the_same_however_it_was_saved(data):
    assert areas(imported(departments=data)) == AREAS


@pytest.mark.parametrize(
    "text",
    [
        "Máy;Rộng (m);Dài (m);Giờ\nSaw;1,5;2;0,043",
        "Machine,Width (m),Length (mm),Height (m)\nSaw,1.5,2000,9",
        "Name,L [m],D [m],H [m]\nSaw,1.5,2,9",
        "Name,width_m,height_m\nSaw,1.5,2",
        "Vél,Breidd (m),Lengd (m)\nSaw,1.5,2",
        "Name,Dimensions\nSaw,1.5 x 2 m",
        "Name,Width in m,Depth in m,Area\nSaw,1.5,2,3",
    ],
)
def test_two_sides_make_a_machine_of_fixed_size(text):
    project = imported(departments=text).project
    assert (project.departments, project.unit) == ((Department("Saw", width=1.5, height=2),), "m")


def test_feet_and_inches():
    project = imported(departments="Name,Width,Length\nSaw,12' 6\",4'").project
    assert (project.departments, project.unit) == ((Department("Saw", width=12.5, height=4),), "ft")


def test_shape_limits():
    text = "Name,Area,Aspect ratio,Min side,Rotatable\nA,20,1:2,2,nein\nB,20,-,,"
    assert imported(departments=text).project.departments == (
        Department("A", 20, max_aspect=2, min_side=2, rotatable=False),
        Department("B", 20, max_aspect=3),
    )


def test_the_default_shape_limit_leaves_today_s_shape_valid():
    text = "Name,Area,Width,Length,X,Y\nLine,45,15,3,0,0\nLab,4,2,2,0,3"
    project = imported(departments=text).project
    assert [d.max_aspect for d in project.departments] == [5, 3]
    assert project.layout is not None


def test_of_one_area_in_two_units_the_column_matches_the_unit():
    text = "Zone,Space (sq ft),Space (sq m)\nDock,1076,100"
    metric, imperial = imported(departments=text), imported(departments=text, unit="ft")
    assert (areas(metric), metric.project.unit) == ({"Dock": 100}, "m")
    assert (areas(imperial), imperial.project.unit) == ({"Dock": 1076}, "ft")


def test_copies_and_namesakes_are_numbered_and_share_their_flows():
    result = imported(
        departments="Wing,Department,Room,Qty,Area,Height\nA,Lab,WC,1,2,3\nA,Lab,WC 1,1,3,3\n"
        "B,Lab,WC,1,4,3\nB,Lab,Bench,2,5,3\nB,Lab,Spare,0,5,3",
        flows="From,To,Amount\nWC 1,Bench,10",
    )
    assert areas(result) == {"WC 2": 2, "WC 1": 3, "WC 3": 4, "Bench 1": 5, "Bench 2": 5}
    assert amounts(result) == {("WC 1", "Bench 1"): 5, ("WC 1", "Bench 2"): 5}
    assert "quantity of 0: 'Spare'" in told(result)
    assert "'Height'" in told(result)


def test_near_twins_are_never_merged():
    names = ["O_MC", "O-MC", "SA W", "SAW", "Saw"]
    text = "Name,Area\n" + "".join(f"{name},5\n" for name in names)
    result = imported(departments=text, flows="From,To,Flow\nSAW,Saw,1\no_mc,O-MC,2")
    assert list(areas(result)) == names
    assert amounts(result) == {("SAW", "Saw"): 1, ("O_MC", "O-MC"): 2}
    with pytest.raises(InputError, match=r"cell A2: 'saw' could be 'SAW' or 'Saw'"):
        imported(departments=text, flows="From,To,Flow\nsaw,O-MC,1")


def test_a_total_is_known_by_its_sum_unless_flows_name_it():
    text = "Name,Area\nA,10\nB,20\nC,30\nD,40\nSamtals,100"
    assert "E" in areas(imported(departments=text.replace("Samtals", "E")))
    assert "Samtals" not in areas(imported(departments=text))
    assert "Samtals" in areas(imported(departments=text, totals=False))
    assert "Samtals" in areas(imported(departments=text, flows="From,To,Flow\nSamtals,A,1"))


def test_a_labelled_total_may_be_stale_but_not_smaller_than_its_parts():
    assert "Total" not in areas(imported(departments="Name,Area\nA,10\nB,25\nTotal,33"))
    assert "Total" in areas(imported(departments="Name,Area\nA,10\nB,25\nTotal,12"))


def test_a_short_list_that_happens_to_add_up_is_kept_with_a_notice():
    text = "Name,Area\nA,10\nB,20\nC,30"
    assert "'C' equals the sum" in told(imported(departments=text))
    assert list(areas(imported(departments=text))) == ["A", "B", "C"]
    assert list(areas(imported(departments=text, totals=True))) == ["A", "B"]


def test_positions_become_the_baseline_and_the_pins():
    text = "Name,Area,Width,Length,X,Y,Fixed\nA,8,4,2,0,0,yes\nB,,2,3,4,0,"
    project = imported(departments=text).project
    assert project.baseline == project.layout == {"A": Rect(0, 0, 4, 2), "B": Rect(4, 0, 2, 3)}
    assert project.pins == {"A": Rect(0, 0, 4, 2)}
    assert (project.department("A").area, project.facility) == (8, Facility(6, 3))


def test_overlapping_positions_are_a_baseline_but_no_layout():
    project = imported(departments="Name,Area,Centre x,Centre y\nA,4,1,1\nB,4,2,1").project
    assert (project.baseline["B"], project.layout) == (Rect(1, 0, 2, 2), None)


def test_lengths_alone_make_a_row():
    project = imported(departments="Machine,Length\nA,3\nB,5").project
    assert (project.rows.count, project.department("B").length) == (1, 5)


def test_a_floor_is_suggested_unless_given():
    floor = imported(departments=CLEAN).project.facility
    assert 1.1 < floor.width * floor.height / sum(AREAS.values()) < 1.6
    small = imported(departments=CLEAN, facility=Facility(10, 10))
    assert small.project.facility == Facility(10, 10)
    assert "more than the floor has" in told(small)


@pytest.mark.parametrize(
    ("text", "message", "setting"),
    [
        ("Name;Area\nA;80\nB;1.250", r"csv, cell B3: '1.250' is 1.25 .* 1250", "decimal"),
        ("Name,Area now,Area planned\nA,1,2", "B 'Area now', C 'Area planned'", "column"),
        ("Vél,Eitt,Tvö\nA,5,2\nB,3,4", "holds the area", "column"),
    ],
)
def test_what_is_ambiguous_is_asked(text, message, setting):
    with pytest.raises(ChoiceNeeded, match=message) as error:
        imported(departments=text)
    assert error.value.setting == setting


def test_the_decimal_mark_can_be_given():
    assert areas(imported(departments="Name;Area\nB;1.250", decimal="comma")) == {"B": 1250}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Name,Area\nA,5\nB,7 or 9\nC,1", "cell B3: '7 or 9' is not a number"),
        ("Name,Area\nA,5\nB,-7", "cell B3: a size must be above 0"),
        ("Name,Area\nA,5\n,7", "cell A3: the name is missing"),
        ("Name,Width,Length\nA,5,1\nB,7,", "cell C3: 'B' needs an area, or a width"),
        ("Name,Area\nA,5\nB,7,5", "cell C3: this row has more cells"),
        ("Name,Area,Qty\nA,5,1e9", "limit of 1,000"),
        ('Name,Area\n"A,5\nB,7', "cell A2 opens a quotation mark"),
        ("Name,Area\n", "nothing below the header"),
        ("", "holds no table"),
    ],
)
def test_a_mistake_is_named_with_its_place(text, message):
    with pytest.raises(InputError, match=message):
        imported(departments=text)
