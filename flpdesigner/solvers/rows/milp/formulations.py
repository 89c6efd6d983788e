"""The two models in Anjos and Vieira (2017), with that paper's equation numbers."""

from itertools import combinations, permutations

from flpdesigner.solvers.rows.hall import rows_interchangeable
from flpdesigner.solvers.rows.milp.common import RowModel


def anjos_vieira(model: RowModel) -> None:
    """The model of section 3.

    Section 3. Rows are continuous, yet whole at a vertex: they differ only by whole numbers.
    """
    hall, rows, start_row = model.hall, model.hall.rows, model.start_row
    lowest, highest = hall.limits.lowest_row.tolist(), hall.limits.highest_row.tolist()
    for i in model.machines:
        model.x.append(model.amount(model.low[i], model.high[i], model.start_x[i]))  # (33)
        model.y.append(model.amount(lowest[i], highest[i], start_row[i]))  # (29)
    x, y = model.x, model.y
    ordered = list(permutations(model.machines, 2))
    alpha = {(i, j): model.choice(model.starts_left_of(i, j)) for i, j in ordered}
    beta = {(i, j): model.choice(start_row[i] < start_row[j]) for i, j in ordered}
    for i, j in ordered:
        spacing = model.spacing(i, j)
        big = max(0, model.high[i] - model.low[j] + spacing)
        model.require(
            x[j] - x[i] >= spacing - big * (1 - alpha[i, j]),  # (23), (24)
            y[j] - y[i] >= 1 - rows * (1 - beta[i, j]),  # (25), (26)
            y[j] - y[i] <= (rows - 1) * (1 - alpha[i, j] - alpha[j, i]),  # (30)
        )
    for i, j in combinations(model.machines, 2):
        model.require(alpha[i, j] + alpha[j, i] + beta[i, j] + beta[j, i] == 1)  # (27)
    for i, j, k in permutations(model.machines, 3):
        for order in (alpha, beta):
            model.require(order[i, j] + order[j, k] <= 1 + order[i, k])  # (28)
    _break_symmetry(model)
    model.minimise({(i, j): model.distance(x[i], x[j]) for i, j in hall.pairs.tolist()})


def _break_symmetry(model: RowModel) -> None:
    """Add (31) and (32), each where the symmetry exists, and turned to suit the warm start."""
    hall, middle = model.hall, (model.hall.rows - 1) // 2
    if rows_interchangeable(hall):
        lower_half = model.start_row[0] <= middle
        model.require(model.y[0] <= middle if lower_half else model.y[0] >= hall.rows - 1 - middle)
    if not hall.anchored and not hall.links.side.any() and len(model.machines) > 1:
        weakest = min(combinations(model.machines, 2), key=lambda pair: hall.weight[pair])
        p, k = sorted(weakest, key=lambda i: model.start_x[i])
        model.require(model.x[p] <= model.x[k])


def chung_tanchoco(model: RowModel) -> None:
    """The model of section 2.1.

    Section 2.1. A machine has a position in every row, which is 0 in all but its own.
    """
    hall, rows = model.hall, range(model.hall.rows)
    x, y = {}, {}
    for i in model.machines:
        for k in rows:
            here = model.start_row[i] == k
            x[i, k] = model.amount(0, model.high[i], model.start_x[i] * here)
            y[i, k] = model.choice(here)
            model.require(x[i, k] <= model.high[i] * y[i, k])  # (2)
            model.require(x[i, k] >= model.low[i] * y[i, k])
            if not hall.limits.lowest_row[i] <= k <= hall.limits.highest_row[i]:
                model.require(y[i, k] == 0)
        model.require(sum(y[i, k] for k in rows) == 1)  # (3)
        model.x.append(sum(x[i, k] for k in rows))
        model.y.append(sum(k * y[i, k] for k in rows) if len(rows) > 1 else model.amount(0, 0, 0))
    for pair in combinations(model.machines, 2):
        spacing = model.spacing(*pair)
        for k in rows:
            z = []
            for i, j in permutations(pair):
                z.append(model.choice(model.start_row[i] == k and model.starts_left_of(i, j)))
                big = model.high[i] + spacing
                model.require(x[j, k] - x[i, k] >= spacing - big * (1 - z[-1]))  # (4), (5)
            both = sum(y[i, k] for i in pair)
            model.require(2 * sum(z) <= both, sum(z) + 1 >= both)  # (6), (7)
    along = {}
    for i, j in hall.pairs.tolist():
        ahead = model.start_x[j] - model.start_x[i]
        plus, minus = (model.amount(0, None, max(0, sign * ahead)) for sign in (1, -1))
        model.require(model.x[i] - model.x[j] + plus - minus == 0)  # (1)
        along[i, j] = plus + minus
    model.minimise(along)
