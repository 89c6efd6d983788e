"""One annealing run on a slicing tree with aisles."""

import copy
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flpdesigner.solvers.aisles.arrays import HIGH, WAY, Floats, Plan, Site
from flpdesigner.solvers.aisles.network.state import new_network
from flpdesigner.solvers.aisles.slicing.annealing import Best, TreeStage, anneal
from flpdesigner.solvers.aisles.slicing.cells import Cells
from flpdesigner.solvers.aisles.slicing.travel import new_travel
from flpdesigner.solvers.aisles.starts import scattered
from flpdesigner.solvers.aisles.tuning import AISLE_PRICE
from flpdesigner.solvers.blocks.search.slicing.reading import read_tree
from flpdesigner.solvers.blocks.search.slicing.tree import Tree
from flpdesigner.solvers.compiled.random_numbers import new_stream
from flpdesigner.solvers.pace import Pace, cooled

# In units of the site's ruggedness.
HOT, COLD = 0.9, 0.13
FAULT_WEIGHT = 6.0
# Faults get dearer while fewer moves than this, times the progress, end on a valid plan.
VALID_SHARE = 0.2
DEARER = 1.15


class Slicing(NamedTuple):
    """Where a run ended, for another to go on from."""

    tree: Tree
    flag: NDArray[np.bool_]
    frame: Floats


def suits_slicing(site: Site) -> bool:
    """Whether a tree can describe the site: nothing has a place of its own, and no rule binds."""
    own_items = site.n + site.first_region - site.first_slot + 1
    plain = own_items == len(site.pinned) and not site.pinned[: site.n].any()
    return (
        plain
        and site.n > 2
        and site.first_region > site.first_slot
        and not (len(site.limits) or len(site.listed_doors) or len(site.strips))
    )


def anneal_slicing(
    site: Site,
    ruggedness: float,
    earlier: Slicing | None,
    start: float,
    pace: Pace,
    rng: np.random.Generator,
) -> tuple[Plan, Slicing]:
    """Anneal a slicing tree. Returns the best plan met, and the tree at which the run ended.

    The departments fill their cells, so their areas are only nearly right.
    """
    plan, nodes = scattered(site, rng), 2 * site.n
    slicing = copy.deepcopy(earlier) or first_slicing(site, plan)
    cells = Cells(
        flag=slicing.flag,
        frame=slicing.frame,
        edges=np.zeros((nodes, WAY)),
        beside=np.zeros((nodes, WAY)),
        need=np.zeros(nodes),
        order=np.zeros(nodes, np.int64),
        margin=max(float(site.gap[0, 1]), 0.0),
    )
    best, surcharge = Best(np.full(2, np.inf), plan.copy()), 1.0
    network = new_network(site)
    parts = (
        site,
        new_travel(site, network),
        slicing.tree,
        cells,
        plan,
        network,
        best,
        new_stream(rng),
    )
    move_work = 0.25e-6 * site.n + 0.002e-6 * site.n**2
    for progress, length, moves in pace.stages(move_work, start):
        if start and progress < start + (1 - start) / 4:
            best.score[:] = np.inf  # Or the run would often return what it was given.
        temperature = ruggedness * cooled(progress, HOT, COLD)
        weight = ruggedness * FAULT_WEIGHT * surcharge
        stage = TreeStage(moves + 1, temperature, weight, ruggedness * AISLE_PRICE)
        too_few = anneal(*parts, stage) < VALID_SHARE * progress
        surcharge = max(1, surcharge * DEARER ** (length if too_few else -length))
    return best.plan, slicing


def first_slicing(site: Site, plan: Plan) -> Slicing:
    low, high = plan[:HIGH, : site.n], plan[HIGH:WAY, : site.n]
    tree = read_tree(site.places["area"], np.vstack([(low + high) / 2, high - low]), site.floor)
    flag = np.zeros(2 * site.n, np.bool_)
    flag[tree.children[-1, 0]] = True
    return Slicing(tree, flag, np.ones(1))
