"""Invented plants with valid layouts, for the tests of drawings and exports."""

from dataclasses import replace

from flpdesigner.model import Department, Facility, Flow, Project, Rect, Region, Rows

AWKWARD_NAMES = (
    "R&D <lab> \"1\" 'a'",
    "]]> --> &amp;",
    "=SUM(A1:A9)",
    "#REF!",
    "007",
    "_x0041_",
    "50%%d ^J {\\fArial;b}",
    "\\U+0041",
    "two\r\nlines\tand\x01\x1b",
    "Máy tiện Đường ống",
    "倉庫と出荷",
    "Dock 🚚",
    "مستودع",
    "{nb} **bold**",
    "flows",
    "A B",
    "A_B",
    "long " * 80 + "end",
)


def shop():
    """Costs 30 × 8 + 2 × 10 × 10 = 440; its baseline costs 30 × 18 + 200 = 740."""
    return Project(
        name="Shop",
        unit="m",
        facility=Facility(20, 12),
        departments=(
            Department("Dock", area=24, max_aspect=3, fixed=Rect(0, 0, 6, 4)),
            Department("Press", width=10, height=4, rotatable=False),
            Department("Paint", area=24, colour="#102030"),
        ),
        flows=(Flow("Dock", "Press", 30), Flow("Press", "Paint", 10, unit_cost=2)),
        occupied=(Region(16, 8, 4, 4, "Lift"),),
        layout={"Dock": Rect(0, 0, 6, 4), "Press": Rect(6, 0, 10, 4), "Paint": Rect(4, 6, 6, 4)},
        baseline={"Dock": Rect(0, 0, 6, 4), "Press": Rect(10, 6, 10, 4), "Paint": Rect(2, 6, 6, 4)},
    )


def line(length=4, pitch=3):
    """Two rows of two machines, in a hall of any length."""
    places = {"Saw": (0, 0), "Lathe": (length, 0), "Mill": (0, pitch), "Wash": (length, pitch)}
    return Project(
        unit="m",
        rows=Rows(2, pitch),
        departments=[Department(name, length=length) for name in places],
        flows=(Flow("Saw", "Lathe", 5), Flow("Lathe", "Mill", 3)),
        layout={name: Rect(x, y, length, pitch) for name, (x, y) in places.items()},
    )


def grid(names, columns=5):
    """A square cell for each name, and a chain of flows."""
    layout = {name: Rect(i % columns * 5, i // columns * 5, 5, 5) for i, name in enumerate(names)}
    return Project(
        unit="m",
        facility=Facility(5 * columns, 5 * -(-len(names) // columns)),
        departments=[Department(name, area=25) for name in names],
        flows=[Flow(names[i - 1], names[i], i) for i in range(1, len(names))],
        layout=layout,
    )


def awkward():
    return replace(grid(AWKWARD_NAMES), name="<b>\x02倉庫", notes="one\ntwo\x03")
