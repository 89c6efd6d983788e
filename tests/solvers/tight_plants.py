"""Random projects whose constraints are read off a known layout, many with nothing to spare."""

import itertools
import random

from flpdesigner.model import Department, Facility, Flow, Layout, Project, Rect, Region, Rule


def tight_plant(seed, count, strictness, fill=1):
    """Each constraint that the layout meets is imposed with the probability `strictness`.

    Each department covers the share `fill` of its part of the floor.
    """
    rng = random.Random(seed)
    scale = rng.choice([0.01, 1, 1000])
    floor = Facility(rng.uniform(10, 40) * scale, rng.uniform(10, 40) * scale)
    clearance = rng.choice([0, 0.3 * scale])
    cells = _cells(rng, floor, count + rng.choice([0, 0, 1, 3]), clearance)
    shrunk = (Rect(c.x, c.y, c.width * fill**0.5, c.height * fill**0.5) for c in cells[:count])
    layout = Layout((f"D{i}", rect) for i, rect in enumerate(shrunk))

    def imposed():
        return rng.random() < strictness

    return Project(
        facility=floor,
        clearance=clearance,
        metric=rng.choice(["rectilinear", "euclidean", "horizontal"]),
        departments=[_department(rng, name, rect, imposed) for name, rect in layout.items()],
        flows=[Flow(name, rng.choice(list(layout)), rng.randint(1, 9)) for name in layout],
        occupied=[Region(c.x, c.y, c.width, c.height) for c in cells[count:] if rng.random() < 0.7],
        rules=[rule for rule in _rules(layout, floor) if imposed()],
        layout=layout,
    )


def _cells(rng, floor, count, gap):
    cells = [Rect(0, 0, floor.width, floor.height)]
    while len(cells) < count:
        cells.sort(key=lambda cell: cell.area)
        c, share = cells.pop(), rng.uniform(0.3, 0.7)
        if c.width > c.height:
            cut = c.width * share
            cells += [
                Rect(c.x, c.y, cut, c.height),
                Rect(c.x + cut + gap, c.y, c.width - cut - gap, c.height),
            ]
        else:
            cut = c.height * share
            cells += [
                Rect(c.x, c.y, c.width, cut),
                Rect(c.x, c.y + cut + gap, c.width, c.height - cut - gap),
            ]
    rng.shuffle(cells)
    return cells


def _department(rng, name, rect, imposed):
    fixed = rect if imposed() and rng.random() < 0.4 else None
    if imposed() and rng.random() < 0.5:
        rotatable = rng.random() < 0.5
        width, height = (rect.width, rect.height)[:: -1 if rotatable else 1]
        return Department(name, width=width, height=height, rotatable=rotatable, fixed=fixed)
    return Department(
        name,
        rect.area,
        max_aspect=rect.aspect if imposed() else rect.aspect * 2,
        min_aspect=rect.aspect if imposed() else None,
        min_side=min(rect.width, rect.height) if imposed() else None,
        fixed=fixed,
    )


def _rules(layout, floor):
    rounding = 1e-9 * floor.width
    for name, r in layout.items():
        away = {
            "west": r.x,
            "south": r.y,
            "east": floor.width - r.right,
            "north": floor.height - r.top,
        }
        yield from (Rule("on_wall", name, wall=wall) for wall in away if away[wall] < rounding)
    for (a, first), (b, second) in itertools.permutations(layout.items(), 2):
        gaps = {"left_of": second.x - first.right, "below": second.y - first.top}
        yield from (Rule(kind, a, b) for kind in gaps if gaps[kind] > -rounding)
        if max(gaps.values()) > rounding:
            yield Rule("apart", a, b, gap=max(gaps.values()))
