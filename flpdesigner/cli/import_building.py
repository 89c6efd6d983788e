"""The part of `flpdesigner import` that reads drawings and models of the building."""

import re
import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal, cast, get_args

from typer import Option

from flpdesigner.cli.console import notice
from flpdesigner.io.building.files import read_building_file
from flpdesigner.io.building.options import BuildingOptions, Mark, MarkKind
from flpdesigner.io.building.plan import ImportedBuilding, plan_building, with_building
from flpdesigner.io.tables.importing import Imported, import_sources, places_named, tables_unit
from flpdesigner.io.tables.options import (
    Caveat,
    ChoiceNeeded,
    ImportOptions,
    Setting,
    counted,
    some,
)
from flpdesigner.io.tables.sources import Source
from flpdesigner.model import InputError, Project
from flpdesigner.model.drawing_place import DrawingUnit
from flpdesigner.model.errors import require_number, require_positive
from flpdesigner.model.geometry import Point

Files = Annotated[
    list[Path] | None,
    Option(metavar="F", help="A DXF drawing or an IFC model; several are floors, lowest first."),
]
Outline = Annotated[
    list[str] | None, Option(metavar="LAYER", help="A layer of its walls or its outline.")
]
Obstacles = Annotated[list[str] | None, Option(metavar="LAYER", help="A layer of obstacles.")]
Unit = Annotated[DrawingUnit | None, Option(help="Its unit; by default the file's.")]
Underlay = Annotated[bool, Option(help="Keep its lines under the floor.")]
Inside = Annotated[
    str | None, Option(metavar="X,Y", help="A point in the hall, in the drawing's coordinates.")
]
Rooms = Annotated[
    list[str] | None, Option(metavar="X,Y", help="A point in a room; only such rooms are floor.")
]
InnerWalls = Annotated[bool, Option(help="Keep its inner walls as occupied regions.")]
Entrances = Annotated[
    bool, Option("--entrances", help="Add the doors and gaps in its outer wall as entrances.")
]
WidestDoor = Annotated[
    float | None, Option(metavar="D", help="The widest gap to close, in the project's unit.")
]
Marks = Annotated[
    list[str] | None,
    Option(
        metavar="[N:]X,Y=USE",
        help="What is at a point (of plan N): room, corridor, solid, outside, doorway or wall.",
    ),
]
Floors = Annotated[
    list[str] | None, Option(metavar="N|all", help="A plan to take as a floor, lowest first.")
]
Align = Annotated[
    list[str] | None,
    Option(metavar="X,Y", help="A point of each floor; they lie above each other."),
]
StoreyHeight = Annotated[
    float | None, Option(metavar="D", help="From floor to floor; by default the model's, or 4 m.")
]
Scale = Annotated[str | None, Option(metavar="1:N", help="Of a plan drawn at its paper size.")]
KnownLength = Annotated[
    str | None,
    Option(metavar="DRAWN=REAL", help="A length in the drawing, and in the project's unit."),
]
Machines = Annotated[
    bool, Option("--machines", help="Make machines of its named blocks, as today's plant.")
]
Spaces = Annotated[
    bool, Option("--spaces", help="Make departments of its named rooms, as today's plant.")
]

# The other flags that may answer the question that each one is advised for.
_ALSO: dict[Setting, list[Setting]] = {
    "inside": ["mark", "widest_door", "layer"],
    "floor": ["inside"],
    "drawing_unit": ["scale"],
    "scale": ["drawing_unit"],
}


def chosen_reading(
    *,
    outline: list[str] | None,
    obstacles: list[str] | None,
    inside: str | None,
    rooms: list[str] | None,
    marks: list[str] | None,
    floors: list[str] | None,
    align: list[str] | None,
    scale: str | None,
    known_length: str | None,
    plain: BuildingOptions,
) -> BuildingOptions:
    """The options that needed no parsing, which are `plain`, with those that do."""
    if inside and rooms:
        raise InputError("give either --inside or --room, not both")
    if scale and known_length:
        raise InputError("give either --scale or --known-length, not both")
    return replace(
        plain,
        outline=tuple(outline) if outline else None,
        obstacles=tuple(filter(None, obstacles)) if obstacles else None,
        inside=_point("--inside", inside) if inside else None,
        rooms=tuple(_point("--room", text) for text in rooms or ()),
        marks=tuple(map(_mark, marks or ())),
        floors=_floors(",".join(floors)) if floors else None,
        align=tuple(_point("--align", text) for text in align or ()),
        scale=_scale(scale) if scale else None,
        known_length=_pair("--known-length", known_length, "=", "240=48") if known_length else None,
    )


def _mark(text: str) -> Mark:
    found = re.fullmatch(r"\s*(?:(\d{1,4}):)?(.*)=\s*(\w+)\s*", text)
    if not found or found[3].lower() not in get_args(MarkKind):
        uses = ", ".join(get_args(MarkKind))
        raise InputError(f"--mark must look like 1500,820=room, not {text!r}; the uses are {uses}")
    plan = int(found[1]) if found[1] else None
    return Mark(_point("--mark", found[2]), cast(MarkKind, found[3].lower()), plan)


def _floors(text: str) -> tuple[int, ...] | Literal["all"]:
    if text.strip().lower() == "all":
        return "all"
    if not re.fullmatch(r"\s*[0-9]{1,4}(\s*,\s*[0-9]{1,4})*\s*", text):
        raise InputError(f"--floor must be a plan's number or all, not {text!r}")
    return tuple(map(int, text.split(",")))


def _scale(text: str) -> float:
    drawn, real = _pair("--scale", text if ":" in text else f"1:{text}", ":", "1:200")
    require_positive("the first number of --scale", drawn)
    return real / drawn


def _point(flag: str, text: str) -> Point:
    return _pair(flag, text, ",", "1500,820.5")


def _pair(flag: str, text: str, between: str, example: str) -> tuple[float, float]:
    try:
        first, second = map(float, text.split(between))
    except ValueError:
        raise InputError(f"{flag} must look like {example}, not {text!r}") from None
    require_number(f"the first number of {flag}", first)
    require_number(f"the second number of {flag}", second)
    return first, second


class _ProgressLines:
    """Prints each step of the import once to a terminal, and each quarter of a long one."""

    def __init__(self) -> None:
        self._last = ""

    def __call__(self, doing: str, share: float | None) -> None:
        quarters = int(4 * (share or 0))
        line = f"{doing}… {25 * quarters}%" if quarters else f"{doing}…"
        if line != self._last and sys.stderr.isatty():
            notice(line)
        self._last = line


def with_drawing(
    sources: list[Source],
    options: ImportOptions,
    paths: list[Path],
    reading: BuildingOptions,
    entrances: bool,
) -> Imported:
    """The building with the tables in it. The tables settle the unit."""
    unit, path, progress = tables_unit(sources, options), paths[0], _ProgressLines()
    files = [read_building_file(each, progress) for each in paths]
    building = plan_building(files, reading, unit, progress)
    if building.doubt and (setting := building.doubt.setting):
        raise ChoiceNeeded(building.doubt.text, setting, *_ALSO.get(setting, ()))
    if building.entrances:
        building.notices.append(_entrances_notice(path, building, entrances))
        named = {label.casefold() for label in places_named(sources, options)}
        wanted = [repr(e.name) for e, *_ in building.entrances if e.name.casefold() in named]
        if wanted and not entrances:
            raise ChoiceNeeded(
                f"the flows name {some(wanted)}, which {path.name} offers", "entrances"
            )
    site = with_building(
        Project(name=path.stem, facility=building.facility, departments=()),
        building,
        building.entrances if entrances else (),
    )
    if not sources:
        return Imported(site, building.notices)
    project, notices = import_sources(sources, replace(options, facility=site.facility), site)
    if unit is None:
        notices.append(Caveat(f"The tables name no unit, and are read in {building.unit}", "unit"))
    return Imported(project, building.notices + notices)


def _entrances_notice(path: Path, building: ImportedBuilding, added: bool) -> Caveat:
    places = some(f"({e.x:g}, {e.y:g}) as {e.name!r}" for e, *_ in building.entrances)
    found = f"{path.name}: {counted(len(building.entrances), 'opening')} in the outer wall"
    if added:
        return Caveat(f"{found} taken as entrances, at {places}")
    return Caveat(
        f"{found} could be entrances, at {places}; until then each is kept clear", "entrances"
    )
