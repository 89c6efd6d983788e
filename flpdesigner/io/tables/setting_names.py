"""What the rows of a table of settings are called, for the export and for the import."""

from flpdesigner.io.tables.units import split_header
from flpdesigner.io.tables.words import plain

METRIC, CLEARANCE = "Metric", "Clearance"
FLOOR_WIDTH, FLOOR_HEIGHT = "Floor width", "Floor height"
ROWS, PITCH = "Rows", "Row pitch"
PERIOD, CURRENCY = "Period", "Currency"
NOT_CARRIED = "Only in the project file"

_NAMES = (METRIC, CLEARANCE, FLOOR_WIDTH, FLOOR_HEIGHT, ROWS, PITCH, PERIOD, CURRENCY, NOT_CARRIED)
_KEYS = {plain(name): name for name in _NAMES}


def setting_named(label: str) -> str | None:
    return _KEYS.get(plain(split_header(label)[0]))
