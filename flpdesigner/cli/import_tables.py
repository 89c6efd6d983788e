"""flpdesigner import"""

from pathlib import Path
from typing import Annotated

from typer import Option

from flpdesigner.cli import import_building as drawn
from flpdesigner.cli.console import notice, say
from flpdesigner.cli.import_choices import (
    chosen_sources,
    parse_aspect,
    parse_facility,
    parse_weights,
    with_flag,
)
from flpdesigner.cli.options import read_file, require_project_path
from flpdesigner.io import save
from flpdesigner.io.building.options import BuildingOptions
from flpdesigner.io.figures.overview import overview, summary
from flpdesigner.io.tables.importing import import_sources
from flpdesigner.io.tables.numbers import DecimalMark
from flpdesigner.io.tables.options import (
    ChartColumns,
    ChartForm,
    ChoiceNeeded,
    ImportOptions,
)
from flpdesigner.io.tables.sources import KINDS
from flpdesigner.model import InputError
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
        Path | None, Option(metavar="F", help="The stations that each product visits, as flows.")
    ] = None,
    products: Annotated[
        Path | None, Option(metavar="F", help="Routings to keep as products, with their volumes.")
    ] = None,
    volumes: Annotated[
        Path | None,
        Option(metavar="F", help="Their volumes and loads; a column for each scenario."),
    ] = None,
    entrance_list: Annotated[
        Path | None, Option(metavar="F", help="Entrances that flows may name: name, x, y.")
    ] = None,
    vehicles: Annotated[
        Path | None, Option(metavar="F", help="Vehicles: name, speed, cost per hour, handling.")
    ] = None,
    into: Annotated[
        str | None, Option(metavar="FILE", help="A project to add the tables to; else a new one.")
    ] = None,
    facility: Annotated[
        str | None, Option(metavar="WxH", help="The floor; by default one is suggested.")
    ] = None,
    unit: Annotated[Unit | None, Option(help="The project's unit; by default the tables'.")] = None,
    table_unit: Annotated[Unit | None, Option(help="The unit of sizes that state none.")] = None,
    sheet: Annotated[
        list[str] | None,
        Option(metavar="[KIND:]NAME", help="The sheet to read. KIND is departments, flows, ..."),
    ] = None,
    cells: Annotated[
        list[str] | None, Option(metavar="[KIND:]RANGE", help="The cells to read: B2:F9.")
    ] = None,
    skip_rows: Annotated[
        list[str] | None, Option(metavar="[KIND:]N,M", help="Rows to leave out.")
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
    touch: Annotated[bool, Option("--touch", help="Make touch rules of the A ratings.")] = False,
    touch_length: Annotated[
        float | None, Option(metavar="D", help="The least length to touch over; implies --touch.")
    ] = None,
    add_missing: Annotated[
        bool, Option("--add-missing", help="Add departments that only the flows name.")
    ] = False,
    default_area: Annotated[
        float | None, Option(metavar="A", help="For departments without a size.")
    ] = None,
    max_aspect: Annotated[
        str | None, Option(metavar="N|none", help="For areas without a shape limit; 3 by default.")
    ] = None,
    building: drawn.Files = None,
    outline: drawn.Outline = None,
    obstacles: drawn.Obstacles = None,
    drawing_unit: drawn.Unit = None,
    underlay: drawn.Underlay = True,
    inside: drawn.Inside = None,
    room: drawn.Rooms = None,
    inner_walls: drawn.InnerWalls = True,
    entrances: drawn.Entrances = False,
    widest_door: drawn.WidestDoor = None,
    mark: drawn.Marks = None,
    floor: drawn.Floors = None,
    align: drawn.Align = None,
    storey_height: drawn.StoreyHeight = None,
    scale: drawn.Scale = None,
    known_length: drawn.KnownLength = None,
    machines: drawn.Machines = False,
    spaces: drawn.Spaces = False,
) -> None:
    """Make a project from spreadsheets (xlsx, xls, ods, CSV, TSV) and DXF or IFC buildings."""
    files = (departments, flows, closeness, routings, entrance_list, vehicles, products, volumes)
    given = zip(KINDS, files, strict=False)  # Settings come only with the departments.
    paths = {kind: path for kind, path in given if path}
    if not paths and not building:
        raise InputError(
            "give --departments, --flows, --closeness, --routings, --products or --building"
        )
    if building and into:
        raise InputError("give either --into or --building, not both")
    if building and facility:
        raise InputError("give either --facility or --building, not both")
    reading = drawn.chosen_reading(
        outline=outline,
        obstacles=obstacles,
        inside=inside,
        rooms=room,
        marks=mark,
        floors=floor,
        align=align,
        scale=scale,
        known_length=known_length,
        plain=BuildingOptions(
            drawing_unit=drawing_unit,
            underlay=underlay,
            inner_walls=inner_walls,
            widest_door=widest_door,
            storey_height=storey_height,
            machines=machines,
            spaces=spaces,
        ),
    )
    if not building and (entrances or reading != BuildingOptions(underlay=underlay)):
        raise InputError("--outline, --inside, --entrances and the like need --building")
    if output.resolve() in (path.resolve() for path in (*paths.values(), *(building or ()))):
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
        max_aspect=parse_aspect(max_aspect) if max_aspect else None,
        unit=unit,
        table_unit=table_unit,
        touch=touch or touch_length is not None,
        touch_length=touch_length,
        facility=parse_facility(facility) if facility else None,
    )
    try:
        sources = chosen_sources(
            paths,
            sheet or (),
            header_row or (),
            column or (),
            encoding,
            cells or (),
            skip_rows or (),
        )
        if building:
            project, notices = drawn.with_drawing(sources, options, building, reading, entrances)
        else:
            project, notices = import_sources(sources, options, read_file(into) if into else None)
    except ChoiceNeeded as error:
        raise InputError(with_flag(str(error), *error.settings)) from None
    save(project, output)
    for text, setting in notices:
        notice(with_flag(text, setting))
    figures = overview(project)
    for title, count, total, smallest, largest, _ in figures:
        notice(f"{title}: count {count}{f', sum {total}' * bool(total)}, {smallest} to {largest}")
    for warning in filter(None, (figure.warning for figure in figures)):
        notice(warning)
    say(summary(project))
    notice(f"Wrote {output}")
