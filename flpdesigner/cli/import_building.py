"""The part of `flpdesigner import` that reads a drawing."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Option

from flpdesigner.io.building.drawing import read_drawing
from flpdesigner.io.building.plan import BuildingOptions, plan_building, with_building
from flpdesigner.io.tables.importing import Imported, import_sources, tables_unit
from flpdesigner.io.tables.options import ImportOptions, Notice
from flpdesigner.io.tables.sources import Source
from flpdesigner.model import InputError, Project
from flpdesigner.model.parts import Unit

File = Annotated[Path | None, Option(metavar="F", help="A DXF drawing of the building.")]
Outline = Annotated[str | None, Option(metavar="LAYER", help="The layer of its outline.")]
Obstacles = Annotated[list[str] | None, Option(metavar="LAYER", help="A layer of obstacles.")]
DrawingUnit = Annotated[Unit | None, Option(help="Its unit; by default the file's.")]
Underlay = Annotated[bool, Option(help="Keep its lines under the floor.")]


def chosen_reading(
    path: Path | None,
    outline: str | None,
    obstacles: list[str] | None,
    drawing_unit: Unit | None,
    underlay: bool,
) -> BuildingOptions:
    if not path and (outline or obstacles or drawing_unit):
        raise InputError("--outline, --obstacles and --drawing-unit need --building")
    return BuildingOptions(
        outline=outline,
        obstacles=tuple(filter(None, obstacles)) if obstacles else None,
        drawing_unit=drawing_unit,
        underlay=underlay,
    )


def with_drawing(
    sources: list[Source], options: ImportOptions, path: Path, layers: BuildingOptions
) -> Imported:
    """The tables settle the unit, and then go into the building."""
    unit = tables_unit(sources, options)
    building = plan_building(read_drawing(path), layers, unit)
    site = with_building(
        Project(name=path.stem, facility=building.facility, departments=()), building
    )
    if not sources:
        return Imported(site, building.notices)
    project, notices = import_sources(sources, replace(options, facility=site.facility), site)
    if unit is None:
        notices.append(Notice(f"The tables name no unit, and are read in {building.unit}", "unit"))
    return Imported(project, building.notices + notices)
