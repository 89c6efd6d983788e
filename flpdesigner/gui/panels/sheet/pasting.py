"""Which cell each piece of a pasted block belongs in."""

from collections.abc import Sequence

from flpdesigner.gui.panels.sheet.model import Grid, Place
from flpdesigner.gui.panels.sheet.values import Column, find_choice, is_blank, is_number
from flpdesigner.io.tables.options import counted
from flpdesigner.model import InputError

_USE_IMPORT = "File ▸ Import reads tables in any arrangement"


def list_cells(
    grid: Grid, at: Place, columns: Sequence[Column], names: Sequence[str], length: int
) -> tuple[dict[Place, str], str]:
    """The cells to write in a list of `length` rows, and a remark on how the block was read.

    `names` are the rows' unique names, if they have any.
    """
    targets, remark = _titled_columns(grid[0], columns), ""
    if targets and len(grid) > 1:
        grid, remark = grid[1:], "The headings chose the columns."
    else:
        targets = list(range(at.column, at.column + len(grid[0])))
        if targets[-1] >= len(columns):
            room = len(columns) - at.column
            wide = counted(len(targets), "column")
            raise InputError(f"the copied block has {wide}, but {room} fit here. {_USE_IMPORT}")
        if _is_headed(grid, [columns[target] for target in targets]):
            grid, remark = grid[1:], "The first line was taken for headings."
    rows: Sequence[int] = range(at.row, at.row + len(grid))
    if 0 in targets and at.row < length:
        pasted = [line[targets.index(0)] for line in grid]
        if len(grid) > 1 or len(targets) > 1:
            by_name = _rows_by_name(pasted, names, length)
            if by_name and by_name != list(rows):
                rows, remark = by_name, f"{remark} Rows were matched by name.".strip()
    texts = {
        Place(row, column): text
        for row, line in zip(rows, grid, strict=True)
        for column, text in zip(targets, line, strict=True)
    }
    return texts, remark


def _titled_columns(line: Sequence[str], columns: Sequence[Column]) -> list[int]:
    """The columns that a line of headings such as "Area (m²)" names; none unless all are known."""
    titles = {text: i for i, c in enumerate(columns) for text in (c.title, c.alias) if text}
    known = (find_choice(text.replace("[", "(").split("(")[0], list(titles)) for text in line)
    found = [titles[title] for title in known if title]
    return found if len(set(found)) == len(line) else []


def _is_headed(grid: Grid, columns: Sequence[Column]) -> bool:
    """Whether the first line has words wherever numbers belong, and the second has numbers."""
    numeric = [i for i, column in enumerate(columns) if column.numeric]
    if len(grid) < 2 or not any(is_number(grid[1][i]) for i in numeric):
        return False
    return all(grid[0][i][:1].isalpha() for i in numeric)


def _rows_by_name(pasted: Sequence[str], names: Sequence[str], length: int) -> list[int]:
    """Known names keep their own rows and others are added; none if no name is known.

    By position, a list that was sorted elsewhere would rename its departments and so hand
    their flows to others.
    """
    places = {name: row for row, name in enumerate(names)}
    if not any(name in places for name in pasted):
        return []
    added = iter(range(length, length + len(pasted)))
    return [places.pop(name) if name in places else next(added) for name in pasted]


def matrix_cells(grid: Grid, at: Place, names: tuple[str, ...]) -> dict[Place, str]:
    """The cells to write in a matrix: by name if the block has names along two edges."""
    rows: Sequence[int] = range(at.row, at.row + len(grid))
    columns: Sequence[int] = range(at.column, at.column + len(grid[0]))
    if _is_labelled(grid, names):
        rows = _positions([line[0] for line in grid[1:]], names)
        columns = _positions(grid[0][1:], names)
        grid = [line[1:] for line in grid[1:]]
    elif max(rows[-1], columns[-1]) >= len(names):
        room = f"{len(names) - at.row} × {len(names) - at.column}"
        size = f"{len(rows)} × {len(columns)}"
        raise InputError(f"the copied block has {size} cells, but {room} fit here. {_USE_IMPORT}")
    return {
        Place(row, column): text
        for row, line in zip(rows, grid, strict=True)
        for column, text in zip(columns, line, strict=True)
    }


def _is_labelled(grid: Grid, names: tuple[str, ...]) -> bool:
    top, side = grid[0][1:], [line[0] for line in grid[1:]]
    if not (top and side) or is_number(grid[0][0]):
        return False
    if any(map(is_number, [*top, *side])):  # Departments may be numbered, as amounts are.
        return all(label in names for label in (*top, *side)) and list(top) == side
    return any(find_choice(label, names) for label in (*top, *side) if not is_blank(label))


def _positions(labels: Sequence[str], names: tuple[str, ...]) -> list[int]:
    found = []
    for label in labels:
        name = find_choice(label, names)
        if name is None:
            raise InputError(f"there is no department {label!r}. {_USE_IMPORT} and adds them")
        if names.index(name) in found:
            raise InputError(f"the copied block names {name!r} twice along one edge")
        found.append(names.index(name))
    return found
