"""All the tables of figures that a layout has, in the order in which they are shown."""

from flpdesigner.io.figures import floors, products, transport
from flpdesigner.io.figures.tables import ReportTable
from flpdesigner.io.figures.wording import has_transport
from flpdesigner.model.baseline import Comparison


def figure_tables(comparison: Comparison, coordinates: bool = True) -> list[ReportTable]:
    """Those that have something to say. Routes and traffic are long lists of `coordinates`."""
    if not has_transport(comparison.now.project):
        return []
    tables = [
        floors.floor_table(comparison),
        floors.by_floor_table(comparison.now),
        transport.vehicle_table(comparison),
        products.product_table(comparison),
        floors.passage_table(comparison),
    ]
    if coordinates:
        tables += [transport.route_table(comparison), transport.traffic_table(comparison)]
    return [table for table in tables if table.rows]
