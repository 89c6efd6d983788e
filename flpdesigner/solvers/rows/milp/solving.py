"""Solve a row model, and send each layout and bound as soon as it is known."""

import math
import time
from collections.abc import Callable, Sequence

import highspy
import numpy as np
import pyomo.core as pyo
from pyomo.opt import TerminationCondition
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler

from flpdesigner.solvers.highs import new_program
from flpdesigner.solvers.rows.external.messages import Bound, Found, Refusal, Send, SideTask
from flpdesigner.solvers.rows.milp.common import RowModel
from flpdesigner.solvers.rows.milp.formulations import anjos_vieira, chung_tanchoco

BOUND_SECONDS = 0.05  # The least time between two reports of the bound.
HANDOVER_SECONDS = 1  # Another solver reports only at its end, which must come in time.
LARGEST_OPTION = 2**31 - 1


def solve_anjos_vieira(task: SideTask, send: Send) -> None:
    _solve(anjos_vieira, task, send)


def solve_chung_tanchoco(task: SideTask, send: Send) -> None:
    _solve(chung_tanchoco, task, send)


def _solve(formulation: Callable[[RowModel], None], task: SideTask, send: Send) -> None:
    model = RowModel(task.hall, task.start)
    formulation(model)
    model.add_rules_and_obstacles()
    (_with_highs if task.solver == "highs" else _with_named_solver)(model, task, send)


def _solution(model: RowModel) -> Found:
    # Rounding every row the same way keeps all the differences that the model demands.
    rows = np.floor([pyo.value(y) + 0.5 for y in model.y]).astype(np.int64)
    return Found(np.array([pyo.value(x) for x in model.x]) * model.unit, rows)


def _with_highs(model: RowModel, task: SideTask, send: Send) -> None:
    """Solve with HiGHS directly.

    Pyomo's own interfaces to HiGHS report nothing before the end, so Stop would lose it all.
    """
    solver, variables = _load_into_highs(model)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("mip_abs_gap", 0.0)
    solver.setOptionValue("mip_feasibility_tolerance", 1e-7)
    solver.setOptionValue("random_seed", task.seed % LARGEST_OPTION)
    solver.setOptionValue("mip_max_nodes", min(task.iterations or LARGEST_OPTION, LARGEST_OPTION))
    if model.warm:
        start = np.array([variable.value for variable in variables], float)
        solver.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
    reported = 0.0

    def send_layout(values: Sequence[float]) -> None:
        for variable, value in zip(variables, values, strict=True):
            variable.set_value(value, skip_validation=True)
        send(_solution(model))

    def send_bound(event: highspy.HighsCallbackEvent) -> None:
        nonlocal reported
        bound = event.data_out.mip_dual_bound
        if time.perf_counter() > reported + BOUND_SECONDS and math.isfinite(bound):
            reported = time.perf_counter()
            send(Bound(bound * model.cost_unit))

    solver.cbMipImprovingSolution.subscribe(lambda event: send_layout(event.data_out.mip_solution))
    solver.cbMipInterrupt.subscribe(send_bound)
    solver.run()
    if solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        send(Bound(math.inf))
        return
    if solver.getSolution().value_valid:
        send_layout(solver.getSolution().col_value)
    if math.isfinite(bound := solver.getInfo().mip_dual_bound):
        send(Bound(bound * model.cost_unit))


def _load_into_highs(model: RowModel) -> tuple[highspy.Highs, list]:
    form = LinearStandardFormCompiler().write(model.pyomo)
    variables, matrix = form.columns, form.A.tocsr()
    solver = new_program(
        form.c.toarray()[0],
        [variable.lb for variable in variables],
        [math.inf if variable.ub is None else variable.ub for variable in variables],
    )
    least, most = np.full(len(form.rhs), -np.inf), np.array(form.rhs, float)
    solver.addRows(len(most), least, most, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
    whole = np.array([variable.is_binary() for variable in variables], np.uint8)
    solver.changeColsIntegrality(len(whole), np.arange(len(whole), dtype=np.int32), whole)
    return solver, variables


def _with_named_solver(model: RowModel, task: SideTask, send: Send) -> None:
    from pyomo.environ import SolverFactory  # Loads every plug-in, which takes a second.

    solver = SolverFactory(task.solver)
    if not solver.available(exception_flag=False):
        send(Refusal(f"Pyomo finds no solver called {task.solver!r}; install it, or use highs"))
        return
    options: dict[str, int] = {}
    if math.isfinite(task.deadline):
        options["timelimit"] = max(1, int(task.deadline - time.time() - HANDOVER_SECONDS))
    if model.warm and getattr(solver, "warm_start_capable", bool)():
        options["warmstart"] = True
    results = solver.solve(model.pyomo, load_solutions=False, **options)
    ending = results.solver.termination_condition
    if ending == TerminationCondition.infeasible:
        send(Bound(math.inf))
        return
    if len(results.solution):
        model.pyomo.solutions.load_from(results)
        send(_solution(model))
    # Solvers differ in what they put there after a time limit, so only a finished one is believed.
    bound = results.problem.lower_bound
    if ending == TerminationCondition.optimal and bound is not None and math.isfinite(bound):
        send(Bound(bound * model.cost_unit))
