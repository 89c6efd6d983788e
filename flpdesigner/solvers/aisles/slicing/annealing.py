"""Simulated annealing of a slicing tree with aisles, on log(travel) + fault weight × faults."""

import math
from typing import NamedTuple

from flpdesigner.solvers.aisles.arrays import WAY, Floats, Plan, Site
from flpdesigner.solvers.aisles.network.doors import find_doors
from flpdesigner.solvers.aisles.network.junctions import find_junctions, find_ways
from flpdesigner.solvers.aisles.network.state import LIVE, Network
from flpdesigner.solvers.aisles.slicing.cells import ANY_FAULT, Cells, cut_cells, draw_plan
from flpdesigner.solvers.aisles.slicing.travel import Travel, routed_travel, straight_travel
from flpdesigner.solvers.blocks.search.slicing.tree import (
    NO_FOCUS,
    REGRAFT,
    Tree,
    apply_move,
    propose,
)
from flpdesigner.solvers.compiled.kernel import inlined, leaf_kernel
from flpdesigner.solvers.compiled.random_numbers import RandomStream, below, uniform

TREE_MOVE, TOGGLE, LEAN = 0.82, 0.95, 0.975  # Cumulative shares; the rest reshape the frame.
STRAIGHT_TRUST = 0.4  # So much of a change in straight travel is expected along the aisles too.
LIKELY_GAIN = 3.0  # In temperatures. A move that seems worse by more is dropped before routing.
TINY_COST = 1e-3


class TreeStage(NamedTuple):
    moves: int
    temperature: float
    fault_weight: float
    aisle_price: float


class Best(NamedTuple):
    score: Floats  # Faults, then energy: a valid plan beats any other.
    plan: Plan


@leaf_kernel
def anneal(
    site: Site,
    travel: Travel,
    tree: Tree,
    cells: Cells,
    plan: Plan,
    network: Network,
    best: Best,
    stream: RandomStream,
    stage: TreeStage,
) -> float:
    """Make moves at one temperature. Returns the share of them that ended on a valid plan."""
    moves, temperature, fault_weight, aisle_price = stage
    faults = energy = straight = math.inf
    valid, spare_flag = 0, 2 * site.n - 1
    for step in range(moves):
        pick, node, frame = uniform(stream), spare_flag, cells.frame[0]
        move, _ = propose(tree, stream, NO_FOCUS)
        regrown = step > 0 and pick < TREE_MOVE
        if regrown:
            if move[0] == REGRAFT and below(stream, 3) == 0:
                node = tree.parent[move[1]]
            move = apply_move(tree, move)
        elif step and pick < LEAN:
            node = site.n + below(stream, site.n - 1) if pick < TOGGLE else below(stream, site.n)
        elif step:
            cells.frame[0] = min(max(frame * math.exp(0.3 * uniform(stream) - 0.15), 0.05), 20.0)
        cells.flag[node] = not cells.flag[node]

        allowed = fault_weight * faults - temperature * math.log(uniform(stream))
        doubt = allowed + LIKELY_GAIN * temperature
        cut_cells(site, tree, cells)
        new_faults, accept = draw_plan(site, tree, cells, plan), False
        if fault_weight * new_faults < doubt:
            new_straight = TINY_COST + straight_travel(site, plan, travel)
            doubt -= STRAIGHT_TRUST * math.log(new_straight / straight)
            if fault_weight * new_faults < doubt:
                new_faults += _network_faults(
                    site, plan, network, doubt / fault_weight - new_faults
                )
            if fault_weight * new_faults < doubt:
                find_ways(site, network)
                cost = TINY_COST + routed_travel(site, plan, network, travel)
                new_energy = math.log(cost) + aisle_price * network.totals[0, LIVE]
                accept = step == 0 or new_energy - energy + fault_weight * new_faults < allowed
                if accept:
                    faults, energy, straight = new_faults, new_energy, new_straight
                    _keep_if_best(best, plan, faults, energy)
        if not accept:
            cells.flag[node], cells.frame[0] = not cells.flag[node], frame
            if regrown:
                apply_move(tree, move)
        valid += faults == 0
    return valid / moves


@inlined
def _network_faults(site: Site, plan: Plan, network: Network, most: float) -> float:
    find_junctions(site, plan, network)
    fault = network.faults[0, -1]
    total = 4 * ANY_FAULT + fault if fault else 0.0
    for i in range(site.n):
        if total > most:
            break
        find_doors(site, plan, network, i)
        total += 2 * ANY_FAULT + network.faults[0, i] / 4 if network.faults[0, i] else 0.0
    return total


@inlined
def _keep_if_best(best: Best, plan: Plan, faults: float, energy: float) -> None:
    if faults < best.score[0] or (faults == best.score[0] and energy < best.score[1]):
        best.score[0], best.score[1] = faults, energy
        for row in range(WAY + 1):
            for i in range(plan.shape[1]):
                best.plan[row, i] = plan[row, i]
