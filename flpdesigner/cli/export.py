"""flpdesigner export"""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from flpdesigner.cli import options
from flpdesigner.cli.console import notice
from flpdesigner.io import export as exporting
from flpdesigner.io.export import FORMATS, PAPERS, ExportOptions

_DEFAULT = ExportOptions()
_PAPERS = {name.lower(): name for name in PAPERS}


def export(
    file: options.File,
    output: Annotated[
        Path, Argument(metavar="OUT", help=f"Its suffix chooses the format: {' '.join(FORMATS)}")
    ],
    flows: Annotated[
        Literal["main", "all", "none"], Option(help="Which flows to draw.")
    ] = _DEFAULT.flows,
    dimensions: Annotated[bool, Option(help="Draw dimensions.")] = _DEFAULT.dimensions,
    labels: Annotated[bool, Option(help="Name the departments.")] = _DEFAULT.labels,
    scale: Annotated[
        float | None, Option(metavar="N", help="Draw at 1:N; by default the plan fits the page.")
    ] = _DEFAULT.scale,
    paper: Annotated[
        str | None, Option(metavar="SIZE", help=f"For PDF: {', '.join(PAPERS)}.")
    ] = _DEFAULT.paper,
    dpi: Annotated[int, Option(metavar="N", help="For PNG: dots per inch.")] = _DEFAULT.dpi,
    dark: Annotated[bool, Option("--dark", help="Use the dark colours.")] = _DEFAULT.dark,
    baseline: Annotated[
        bool, Option("--baseline", help="Export the baseline in place of the layout.")
    ] = _DEFAULT.baseline,
    origin: Annotated[
        Literal["drawing", "floor"],
        Option(help="For DXF: over the building's drawing, or with the floor's corner at 0, 0."),
    ] = _DEFAULT.origin,
    coordinates: Annotated[
        bool, Option("--coordinates", help="For PDF: list places, routes and stretches of aisle.")
    ] = _DEFAULT.coordinates,
    products: Annotated[
        list[str] | None, Option("--product", metavar="NAME", help="Draw its way; may be repeated.")
    ] = None,
) -> None:
    """Write the stored layout as a drawing, a report or a table."""
    project = options.read_file(file)
    chosen = ExportOptions(
        flows=flows,
        dimensions=dimensions,
        labels=labels,
        scale=scale,
        paper=paper and _PAPERS.get(paper.lower(), paper),
        dpi=dpi,
        dark=dark,
        baseline=baseline,
        origin=origin,
        coordinates=coordinates,
        products=tuple(products or ()),
    )
    for text in exporting.export(project, output, chosen):
        notice(text)
    heeded = (*FORMATS[output.suffix.lower()].options, "baseline")
    for key, value in asdict(chosen).items():
        if key not in heeded and value != getattr(_DEFAULT, key):
            notice(
                f"--{key.replace('products', 'product')} has no effect on {output.suffix} files."
            )
    notice(f"Wrote {output}")
