"""flpdesigner import"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Option

from flpdesigner.cli.console import notice, say
from flpdesigner.cli.import_choices import chosen_sources, parse_facility, parse_weights, with_flag
from flpdesigner.cli.options import require_project_path
from flpdesigner.io import save
from flpdesigner.io.building.drawing import read_drawing
from flpdesigner.io.building.plan import BuildingOptions, plan_building, with_building
from flpdesigner.io.tables.importing import Imported, import_sources, summary
from flpdesigner.io.tables.numbers import DecimalMark
from flpdesigner.io.tables.options import (
    ChartColumns,
    ChartForm,
    ChoiceNeeded,
    ImportOptions,
    Notice,
)
from flpdesigner.io.tables.sources import KINDS, Source
from flpdesigner.model import InputError, Project
from flpdesigner.model.parts import Unit


def import_tables(
    output: Annotated[Path, Option("--output", "-o", metavar="OUT", help="The project to write.")],
    departments: Annotated[
        Path | None, Option(metavar="F", help="Names, with areas or sides.")
    ] = None,
    flows: Annotated[
        Path | None, Option(metavar="F", help="A from-to chart, or a list of flows.")
    ] = None,
    closeness: Annotated[
        Path | None, Option(metavar="F", help="A REL chart: A E I O U X, or numbers.")
    ] = None,
    routings: Annotated[
        Path | None, Option(metavar="F", help="The stations that each product visits.")
    ] = None,
    facility: Annotated[
        str | None, Option(metavar="WxH", help="The floor; by default one is suggested.")
    ] = None,
    unit: Annotated[Unit | None, Option(help="The project's unit; by default the tables'.")] = None,
    sheet: Annotated[
        list[str] | None,
        Option(metavar="[KIND:]NAME", help="The sheet to read. KIND is departments, flows, ..."),
    ] = None,
    header_row: Annotated[
        list[str] | None, Option(metavar="[KIND:]N", help="The row of the headers; 0 for none.")
    ] = None,
    column: Annotated[
        list[str] | None,
        Option(metavar="[KIND:]C=ROLE", help="A column's role, by letter or header: C=area."),
    ] = None,
    encoding: Annotated[
        str | None, Option(metavar="NAME", help="Of text files: cp1250, ...")
    ] = None,
    decimal: Annotated[DecimalMark | None, Option(help="Settles numbers such as 1,250.")] = None,
    totals: Annotated[bool | None, Option(help="Whether the last row holds totals.")] = None,
    chart: Annotated[ChartForm | None, Option(help="Count opposite cells both, or once.")] = None,
    chart_columns: Annotated[ChartColumns | None, Option(help="How columns match rows.")] = None,
    weights: Annotated[str | None, Option(metavar="LIST", help="Of ratings: A=64,E=16.")] = None,
    negative_apart: Annotated[
        bool, Option("--negative-apart", help="Make keep-apart rules of negative ratings.")
    ] = False,
    gap: Annotated[float | None, Option(metavar="D", help="Of keep-apart rules.")] = None,
    add_missing: Annotated[
        bool, Option("--add-missing", help="Add departments that only the flows name.")
    ] = False,
    default_area: Annotated[
        float | None, Option(metavar="A", help="For departments without a size.")
    ] = None,
    building: Annotated[
        Path | None, Option(metavar="F", help="A DXF drawing of the building.")
    ] = None,
    outline: Annotated[
        str | None, Option(metavar="LAYER", help="The layer of its outline.")
    ] = None,
    obstacles: Annotated[
        list[str] | None, Option(metavar="LAYER", help="A layer of obstacles.")
    ] = None,
    drawing_unit: Annotated[Unit | None, Option(help="Its unit; by default the file's.")] = None,
    underlay: Annotated[bool, Option(help="Keep its lines under the floor.")] = True,
) -> None:
    """Make a project from spreadsheets (xlsx, xls, ods, CSV, TSV) and a DXF drawing."""
    given = zip(KINDS, (departments, flows, closeness, routings), strict=True)
    paths = {kind: path for kind, path in given if path}
    if not paths and not building:
        raise InputError("give --departments, --flows, --closeness, --routings or --building")
    if building and facility:
        raise InputError("give either --facility or --building, not both")
    if not building and (outline or obstacles or drawing_unit):
        raise InputError("--outline, --obstacles and --drawing-unit need --building")
    if output.resolve() in (path.resolve() for path in (*paths.values(), building) if path):
        raise InputError(f"{output} is one of the files to import; write the project elsewhere")
    require_project_path(output)
    options = ImportOptions(
        decimal=decimal,
        totals=totals,
        chart=chart,
        chart_columns=chart_columns,
        weights=parse_weights(weights) if weights else {},
        negative_apart=negative_apart,
        gap=gap,
        add_missing=add_missing,
        default_area=default_area,
        unit=unit,
        facility=parse_facility(facility) if facility else None,
    )
    layers = BuildingOptions(
        outline=outline,
        obstacles=tuple(filter(None, obstacles)) if obstacles else None,
        drawing_unit=drawing_unit,
        underlay=underlay,
    )
    try:
        sources = chosen_sources(paths, sheet or (), header_row or (), column or (), encoding)
        if building:
            project, notices = _with_drawing(sources, options, building, layers)
        else:
            project, notices = import_sources(sources, options)
    except ChoiceNeeded as error:
        raise InputError(with_flag(str(error), error.setting)) from None
    save(project, output)
    for text, setting in notices:
        notice(with_flag(text, setting))
    say(summary(project))
    notice(f"Wrote {output}")


def _with_drawing(
    sources: list[Source], options: ImportOptions, path: Path, layers: BuildingOptions
) -> Imported:
    """The tables settle the unit, and then go into the building."""
    unit = import_sources(sources, options).project.unit if sources else options.unit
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
