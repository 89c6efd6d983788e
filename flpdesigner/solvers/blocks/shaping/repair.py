"""Make an arrangement fit by changing as little as will do, or say which chain is too long."""

import numpy as np

from flpdesigner.model import Project
from flpdesigner.model.building.obstacles import Blocks
from flpdesigner.model.relations import Relation
from flpdesigner.solvers import wording
from flpdesigner.solvers.blocks.conflicts.locks import ARRANGED
from flpdesigner.solvers.blocks.problem import (
    WIDTH,
    Floats,
    Problem,
    X,
    without_flows,
)
from flpdesigner.solvers.blocks.rule_arrays import WALL
from flpdesigner.solvers.blocks.shaping import bpl
from flpdesigner.solvers.blocks.shaping.conic import excess_matrix
from flpdesigner.solvers.blocks.shaping.rows import COLUMN
from flpdesigner.solvers.blocks.shaping.shaper import Shaped
from flpdesigner.solvers.blocks.shaping.stoppable import StoppableShaper
from flpdesigner.solvers.blocks.shaping.switching import improve
from flpdesigner.solvers.blocks.shaping.tiling import tile
from flpdesigner.solvers.blocks.shaping.tuning import TUNING
from flpdesigner.solvers.conflicts import remove_rules
from flpdesigner.solvers.results import Conflict


def repair(shaper: StoppableShaper, shaped: Shaped) -> Shaped:
    """Switch relations on the chains that overflow; failing that, read them from a new picture.

    Locks are never changed. If nothing fits, the result is the nearest miss.
    """
    problem, best = shaper.problem, _switch_until_fit(shaper, shaped)
    if not best.fits:
        settled = bpl.settle(
            without_flows(problem), best.boxes, shaper.stop.interrupted, first_round=1
        )
        best = min(best, _switch_until_fit(shaper, shaper.shape(settled)), key=_rank)
    if not best.fits and (cells := tile(problem, best.boxes[:WIDTH])) is not None:
        best = min(best, _switch_until_fit(shaper, shaper.shape(cells)), key=_rank)
    return best


def repair_thoroughly(shaper: StoppableShaper, shaped: Shaped, rng: np.random.Generator) -> Shaped:
    """`repair`, and where that is not enough, the same from ever more shaken pictures."""
    problem, best = shaper.problem, repair(shaper, shaped)
    attempts = TUNING.thorough_work // problem.n
    for attempt in range(attempts):
        if best.fits:
            break
        boxes = shaped.boxes.copy()
        shake = rng.normal(0, TUNING.largest_shake * (attempt + 1) / attempts, boxes[:WIDTH].shape)
        boxes[:WIDTH] += shake * ~problem.fixed
        best = min(best, repair(shaper, shaper.shape(boxes)), key=_rank)
    return best


def _switch_until_fit(shaper: StoppableShaper, shaped: Shaped) -> Shaped:
    """Short descents, so that a fit ends the switching before it turns to the cost."""
    if shaper.problem.n > TUNING.largest_switched:
        return shaped
    solves = 1
    for _ in range(TUNING.switch_attempts):
        if shaped.fits or solves > TUNING.switch_solves:
            break
        before, shaped = shaped, improve(shaper, shaped, solves)
        solves *= 3 if shaped is before else 1
    return shaped


def overflowing_chain(project: Project, problem: Problem, shaped: Shaped, lead: str) -> Conflict:
    """The chain that overflows most, traced through the duals. The message begins with `lead`."""
    rows, excess = shaped.program.rows, _excess(problem, shaped)
    links = _trace(problem, shaped, int(excess.argmax()))
    axis = int(rows.axis[links[0]])
    items = [i for i in dict.fromkeys(rows.items[links].ravel().tolist()) if i != WALL]
    names = [*project.names, *map(str, project.building.blocking(Blocks.AREAS))]

    relation = Relation.LEFT_OF if axis == X else Relation.BELOW
    hardest_first = sorted(links, key=lambda row: -shaped.duals[row])
    locks = tuple(
        relation.as_rule(names[i], names[j])
        for i, j in rows.items[hardest_first].tolist()
        if WALL not in (i, j) and problem.locked[axis, i, j]
    )
    chosen = [choice for choice in rows.choice[hardest_first].tolist() if choice >= 0]
    locks = (*dict.fromkeys(project.rules[problem.choices.rule[k]] for k in chosen), *locks)
    missing = wording.rounded_up(excess[links].clip(0).sum() * problem.unit)
    chain = wording.listed(names[i] for i in items)
    fault = f"the chain of {chain}, {ARRANGED[axis]}, is too long"
    if len(items) == 1:
        fault = f"{chain} is too long or too short for the walls that it must meet,"
    if chosen:
        fault = f"the rule “{locks[0]}” and the places of {chain} disagree"
    elif COLUMN in rows.choice[links]:
        fault = f"the room for {chain}, up to a column, is too short"
    return Conflict(
        f"{lead}: {fault} by {wording.length(project, missing)}.",
        tuple(names[i] for i in items if i < problem.n),
        locks,
        remove_rules(project, locks[:1]) if locks else None,
    )


def _rank(shaped: Shaped) -> tuple[float, float]:
    return shaped.rank


def _excess(problem: Problem, shaped: Shaped) -> Floats:
    program = shaped.program
    columns = np.pad(shaped.boxes[:, : problem.n], ((0, 0), (0, 1))) * program.movable
    return (excess_matrix(program) @ columns.ravel() - program.rows.limit)[: program.constraints]


def _trace(problem: Problem, shaped: Shaped, row: int) -> list[int]:
    """Follow the rows that press hardest, both ways, to a wall or a fixed item."""
    count = shaped.program.constraints
    rows, duals = shaped.program.rows, shaped.duals[:count]
    links = [row]
    for end in range(2):
        tip = row
        while (item := rows.items[tip, end]) != WALL and not problem.fixed[item]:
            joined = (rows.axis[:count] == rows.axis[row]) & (rows.items[:count, 1 - end] == item)
            tip = int(np.where(joined, duals, -np.inf).argmax())
            if not joined[tip] or tip in links:
                break
            links.insert(len(links) if end else 0, tip)
    return links
