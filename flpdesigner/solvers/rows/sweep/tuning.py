"""The tuning of the sweep."""

from typing import NamedTuple


class Tuning(NamedTuple):
    """The sweep's limits on memory, and the sizes of its steps."""

    most_bytes: int = 1_000_000_000  # With the program itself and a side solver, well under 2 GB.
    bytes_per_second: int = 150_000_000  # A cautious guess at how fast a table is filled.
    rounded_table_bytes: int = 250_000_000  # A table of rounded lengths gains little beyond this.
    most_states: int = 150_000  # Their transitions are worked out in one go.
    most_units: int = 1000  # In the longest machine: centimetres, in a machine of ten metres.
    least_units: int = 3  # On a coarser grid too much of the lengths is lost for a useful bound.
    most_stacked_rows: int = 6  # The rows' orders are all tried.
    entries_per_step: int = 1_000_000  # Of the table; some 10 ms.
    nodes_per_step: int = 60_000  # Of the branch and bound; some 20 ms.
    most_threads: int = 8  # Each has a memo of its own, of up to 24 MB.
    # The work grows steeply with the cost to beat, so the search goes part of the way from the
    # table's bound first. That gives a better bound early, and a relaxation's optimum on the way.
    shares_if_exact: tuple[float, ...] = (0.65, 1)
    shares_if_relaxed: tuple[float, ...] = (0.25, 0.4, 0.55, 0.7, 0.85, 1)


TUNING = Tuning()
