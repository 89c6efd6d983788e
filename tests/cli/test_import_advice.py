"""Each piece of advice in a message is followed, and must do what it says."""

from pathlib import Path

import pytest

from flpdesigner import Department, Facility, Project, Vehicle, load, save
from flpdesigner.cli.import_choices import FLAGS
from tests.cli.running import run_cli
from tests.io.tables.reading import workbook

FILES = {
    "rooms": "Name,Area\nSaw,40\nLab,90",
    "gates": "Name,X,Y\nGate,0,2",
    "trucks": "Name,Speed (m/s),Cost per hour\nTugger,2,30",
}
SHEETS = workbook(April=[["Name", "Area"], ["Saw", 1]], June=[["Name", "Area"], ["Saw", 2]])
LISTED, GATED = "--departments rooms --flows", "From,To,Trips\nGate,Saw,3"
BY_TUGGER = "From,To,Trips,Vehicle\nSaw,Lab,3,Tugger"
RATED = ",Saw,Lab,WC\nSaw,,A,X\nLab,,,\nWC,,,"


def area(project):
    return sum(department.block_area for department in project.departments)


def flow(project):
    return sum(each.weight for each in project.flows)


def aspect(project):
    return project.departments[0].max_aspect


def count(project):
    return len(project.departments)


def rule(project):
    return str(project.rules[-1])


def vehicle(project):
    return project.flows[0].vehicle


def names(project):
    return project.names


D, F, C, R = "--departments", "--flows", "--closeness", "--routings"
# The flags before the table, the table, words of the message, the answer, and what then comes out.
ADVICE = [
    (D, SHEETS, "several tables", "--sheet June", area, 2),
    (D, "Name,Area,,Name,Area\nA,1,,A,2\nB,3,,B,5", "several tables", "--cells D1:E3", area, 7),
    (D, "Name,Area\nA,1\n\nRum,Yta,Tal\nB,5,1", "several tables", "--cells A4:B5", area, 5),
    (D, "Name,Area\nA,1\n\nRúm,Flatarmál\nB,5", "other tables", "--cells A4:B5", area, 5),
    (D, "Name,Area,,Name,Area\nA,1,,C,2\nB,4,,D,9", "beside itself", "--cells A1:B3", area, 5),
    (D, "Rúm,Flatarmál\nName,Area\nA,5", "as a title", "--header-row 2", area, 5),
    (D, "Name,Area\n", "nothing below", "--header-row 0 --default-area 4", area, 4),
    (D, "Name,Area\nSaw,2\nLab,3\nHall,5\nWC,1", "equal to the sum", "--skip-rows 4", area, 6),
    (D, ",Saw,Lab,Hall,WC\nArea,2,3,5,1", "column D 'Hall'", "--skip-rows D", area, 6),
    (D, "Name,Area\nSaw,2\nLab,4\nTotal,6\nSpare,9", "below the total", "--skip-rows 5", area, 6),
    (F, ",A,B\nA,,1\nB,2,\nTarget,5,7", "only by a row", "--skip-rows 4", flow, 3),
    (F, ",A,B,Plan\nA,,1,5\nB,2,,7", "only by a row", "--column D=ignore", flow, 3),
    (D, "Name,Eitt,Tvö\nSaw,5,2\nLab,3,4", "holds the area", "--column C=area", area, 6),
    (D, "Name,Area now,Area new\nSaw,5,2", "choose one", "--column C=area", area, 2),
    (D, "Name,Area (ft²),Area (m²)\nSaw,108,10", "are from", "--column B=area", area, 108),
    (D, "Name,Qty,Area\nSaw,2,8", "each copy", "--column C=total_area", area, 8),
    (D, "Name,Qty,Area\nA,2,8\nB,1,3\nTotal,3,11", "all copies", "--column C=area", area, 19),
    (D, "Name,Area\nSaw,8\nLab,Not Placed", "leave out row 3", "--skip-rows 3", area, 8),
    (D, "Name,Area\nSaw,8\nLab,-2", "leave out row 3", "--skip-rows 3", area, 8),
    (D, "Name,Area,Move cost\nSaw,8,5\nLab,2,no", "cell C3", "--column C=ignore", area, 10),
    (F, "Week,From,To,Trips\n1,A,B,2\n2,A,B,5", "added up", "--skip-rows 2", flow, 5),
    (R, "Part,Route,2030,2035\nP,A>B,2,5", "choose one", "--column D=quantity", flow, 5),
    (R, "Part,At,Qty\nP,A,4\nP,B,\nQ,B,\nQ,A,", "out row 4,5", "--skip-rows 4,5", flow, 4),
    (D, "Name,Qty,Area\nSaw,2.5,8", "whole number", "--column B=ignore", area, 8),
    (D, "Name,Area,Fixed\nSaw,8,maybe", "neither yes", "--column C=ignore", area, 8),
    (D, "Name,Saw,Lab\nArea now,9,2\nArea (m²),4,1", "not read", "--column 2=area", area, 11),
    (F, "Order,From,To\n7,A,B", "counts 1", "--column A=amount", flow, 7),
    (F, "From,To,Trips,Cost\nA,B,2,9", "as the unit cost", "--column D=ignore", flow, 2),
    (F, "From,To,Trips,Total cost\nA,B,2,9", "not read", "--column D=unit_cost", flow, 18),
    (D, "Name,Area\nPrés,4".encode("cp1252"), "read as", "--encoding cp1251", names, ("Prйs",)),
    (D, "Name,Area\nSaw,1.200\nLab,80", "choose one", "--decimal comma", area, 1280),
    (D, "Name,W (mm),L (mm)\nSaw,1.500,2", "thousands mark", "--decimal point", area, 3),
    (D, "Name,Area\nA,10\nB,20\nC,30", "kept all the same", "--totals", area, 30),
    (D, "Name,Area\nA,10\nB,20\nTotal,30", "with totals", "--no-totals", area, 60),
    (F, ",A,B,Out\nA,,1,1\nB,2,,2", "as totals", "--no-totals", count, 3),
    (F, ",A,B\nA,,4\nB,4,", "mirrored chart", "--chart directed", flow, 8),
    (F, ",A,B\nA,,4\nB,3,", "directed chart", "--chart directed", flow, 7),
    (F, ",Saw,Labo\nSaw,,4\nLab,3,", "stands where", "--chart-columns position", count, 2),
    (C, RATED, "weighted", "--weights A=5", flow, 5),
    (C, RATED, "keep-apart", "--gap 3", rule, "Saw at least 3 from WC"),
    (C, RATED, "touch rules", "--touch", rule, "Saw touching Lab over 3"),
    (f"--touch {C}", RATED, "length of 3", "--touch-length 2", rule, "Saw touching Lab over 2"),
    (C, ",A,B\nA,,-1\nB,,", "can become", "--negative-apart", rule, "A at least 5 from B"),
    (LISTED, GATED, "not among", "--add-missing", count, 3),
    (LISTED, GATED, "not among", "--entrance-list gates", count, 2),
    (F, BY_TUGGER, "without them", "--vehicles trucks", vehicle, "Tugger"),
    (f"--into plant {F}", BY_TUGGER, "not among", "--vehicles trucks", vehicle, "Tugger"),
    (f"--into plant {F}", BY_TUGGER, "not among", "--column D=ignore", vehicle, None),
    (F, GATED, "No size is given", "--default-area 7", area, 14),
    (D, "Name,Staff\nSaw,3\nLab,1", "holds the area", "--default-area 7", area, 14),
    (D, "Name,Area\nSaw,3\nLab,", "with no size", "--default-area 7", area, 10),
    (D, "Name,Area,Note\nSaw,3,\nLab,,new", "needs an area", "--default-area 7", area, 10),
    (D, "Name,Area (m²),W,L\nA,9,,\nB,,2000,500", "unlikely", "--table-unit mm", area, 10),
    (f"--into plant {D}", "Name,W,L\nNew,2000,500", "unlikely", "--table-unit mm", area, 131),
    (f"{D} rooms --vehicles", FILES["trucks"], "no unit", "--unit m", lambda p: p.unit, "m"),
    (D, FILES["rooms"], "aspect is 3", "--max-aspect 2", aspect, 2),
    (D, FILES["rooms"], "aspect is 3", "--max-aspect none", aspect, None),
    (D, FILES["rooms"], "suggested", "--facility 20x9", lambda p: p.facility.height, 9),
]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)
    plant = Project(
        unit="m",
        facility=Facility(20, 10),
        departments=(Department("Saw", 40), Department("Lab", 90)),
        vehicles=(Vehicle("Forklift", 2, 36),),
    )
    save(plant, "plant")


def attempt(flags, data, answer=""):
    Path("table").write_bytes(data if isinstance(data, bytes) else data.encode())
    return run_cli("import", *flags.split(), "table", *answer.split(), "-o", "out.flp.json")


@pytest.mark.parametrize("advice", ADVICE, ids=lambda advice: f"{advice[2]} {advice[3]}")
def test_a_flag_that_a_message_names_does_what_is_wanted(advice):
    flags, data, words, answer, figure, expected = advice
    lines = [line for line in attempt(flags, data).err.splitlines() if words in line]
    assert answer.split()[0] in "".join(lines)
    outcome = attempt(flags, data, answer)
    assert outcome.status == 0, outcome.err
    assert figure(load("out.flp.json")) == expected


def test_every_flag_for_tables_is_followed_here():
    followed = {advice[3].split()[0] for advice in ADVICE}
    settings = list(FLAGS)[: list(FLAGS).index("facility") + 1]  # The building's come after.
    assert {FLAGS[setting].split()[0] for setting in settings} <= followed


@pytest.mark.parametrize(
    ("flags", "data", "words", "new_flags", "new_data", "figure", "expected"),
    [
        (F, RATED, "as closeness", C, RATED, flow, 64),
        (F, ",A,B\nA,,-1\nB,2,", "as closeness", C, ",A,B\nA,,-1\nB,2,", flow, 2),
        (D, "Name,Area\nA,5\nB,7,5", "semicolons", D, "Name;Area\nA;5\nB;7,5", area, 12.5),
        (D, "Name,Area\nA,5\nB,7,5", "quotation", D, 'Name,Area\nA,5\nB,"7,5"', area, 12.5),
        (
            f"{D} rooms --column B=ignore {F}",
            GATED,
            "write departments:B=ignore or flows:B=ignore",
            f"{D} rooms --column flows:C=ignore --add-missing {F}",
            GATED,
            flow,
            1,
        ),
    ],
)
def test_advice_in_words(flags, data, words, new_flags, new_data, figure, expected):
    assert words in attempt(flags, data).err
    assert attempt(new_flags, new_data).status == 0
    assert figure(load("out.flp.json")) == expected


def test_flows_may_name_the_entrances_that_a_drawing_offers(shared):
    Path("hall.dxf").write_bytes((shared / "failing-inputs" / "doorway.dxf").read_bytes())
    flags, data = f"--building hall.dxf {LISTED}", GATED.replace("Gate", "Entrance 1")
    assert "[--entrances]" in attempt(flags, data).err
    assert "are read in m [--unit]" in attempt(flags, data, "--entrances").err
    assert attempt(flags, data, "--entrances --unit ft").status == 0
    project = load("out.flp.json")
    assert (project.flows[0].source, count(project), project.unit) == ("Entrance 1", 2, "ft")
