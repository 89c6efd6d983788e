"""The part of `flpdesigner import` that reads a drawing."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Option

from flpdesigner.io.building.drawing import read_drawing
from flpdesigner.io.building.options import BuildingOptions
from flpdesigner.io.building.plan import Building, plan_building, with_building
from flpdesigner.io.tables.importing import Imported, import_sources, places_named, tables_unit
from flpdesigner.io.tables.options import (
    ChoiceNeeded,
    ImportOptions,
    Notice,
    Setting,
    counted,
    some,
)
from flpdesigner.io.tables.sources import Source
from flpdesigner.model import InputError, Project
from flpdesigner.model.drawing_place import DrawingUnit
from flpdesigner.model.errors import require_number
from flpdesigner.model.geometry import Point

File = Annotated[Path | None, Option(metavar="F", help="A DXF drawing of the building.")]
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


def chosen_reading(
    path: Path | None,
    outline: list[str] | None,
    obstacles: list[str] | None,
    drawing_unit: DrawingUnit | None,
    underlay: bool,
    inside: str | None,
    rooms: list[str] | None,
    inner_walls: bool,
    entrances: bool,
    widest_door: float | None,
) -> BuildingOptions:
    if not path and (outline or obstacles or drawing_unit):
        raise InputError("--outline, --obstacles and --drawing-unit need --building")
    if not path and (inside or rooms or entrances or widest_door or not inner_walls):
        flags = "--inside, --room, --no-inner-walls, --entrances and --widest-door"
        raise InputError(f"{flags} need --building")
    if inside and rooms:
        raise InputError("give either --inside or --room, not both")
    return BuildingOptions(
        outline=tuple(outline) if outline else None,
        obstacles=tuple(filter(None, obstacles)) if obstacles else None,
        drawing_unit=drawing_unit,
        underlay=underlay,
        inner_walls=inner_walls,
        widest_door=widest_door,
        inside=_point("--inside", inside) if inside else None,
        rooms=tuple(_point("--room", text) for text in rooms or ()),
    )


def _point(flag: str, text: str) -> Point:
    try:
        x, y = map(float, text.split(","))
    except ValueError:
        raise InputError(f"{flag} must look like 1500,820.5, not {text!r}") from None
    require_number(f"the x of {flag}", x)
    require_number(f"the y of {flag}", y)
    return x, y


def with_drawing(
    sources: list[Source],
    options: ImportOptions,
    path: Path,
    reading: BuildingOptions,
    entrances: bool,
) -> Imported:
    """The tables settle the unit, and then go into the building."""
    unit = tables_unit(sources, options)
    building = plan_building(read_drawing(path), reading, unit)
    if building.doubt and building.doubt.setting:
        also: list[Setting] = ["widest_door", "layer"] if building.doubt.setting == "inside" else []
        raise ChoiceNeeded(building.doubt.text, building.doubt.setting, *also)
    if building.entrances:
        building.notices.append(_entrances_notice(path, building, entrances))
        named = {label.casefold() for label in places_named(sources, options)}
        wanted = [repr(e.name) for e, _ in building.entrances if e.name.casefold() in named]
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
        notices.append(Notice(f"The tables name no unit, and are read in {building.unit}", "unit"))
    return Imported(project, building.notices + notices)


def _entrances_notice(path: Path, building: Building, added: bool) -> Notice:
    places = some(f"({e.x:g}, {e.y:g}) as {e.name!r}" for e, _ in building.entrances)
    found = f"{path.name}: {counted(len(building.entrances), 'opening')} in the outer wall"
    if added:
        return Notice(f"{found} taken as entrances, at {places}")
    return Notice(f"{found} could be entrances, at {places}", "entrances")
