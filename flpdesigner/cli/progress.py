"""A solve's progress on standard error: a bar in a terminal, occasional lines in a log."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from flpdesigner.cli.console import figure, notice
from flpdesigner.solvers import Event, Improved, Notice

BAR_WIDTH = 30
LOG_INTERVAL = 2.0  # Seconds between lines where there is no terminal to redraw.


class SolveProgress:
    """Call it with a solve's events. It remembers the best layout, in case the solve fails."""

    def __init__(self, time_limit: float | None) -> None:
        self.best: Improved | None = None
        self._time_limit = time_limit
        self._console = Console(stderr=True)
        self._started = time.perf_counter()
        self._logged_at = -math.inf

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    def __call__(self, event: Event) -> None:
        if isinstance(event, Notice):
            notice(event.text)
        elif isinstance(event, Improved):
            self.best = event
            self._started = time.perf_counter() - event.seconds  # Compiling stops a solve's clock.
            if not self._console.is_interactive and event.seconds >= self._logged_at + LOG_INTERVAL:
                self._logged_at = event.seconds
                notice(f"{event.seconds:.1f} s: cost {figure(event.cost)}")

    @contextmanager
    def shown(self) -> Iterator[None]:
        if not self._console.is_interactive:
            yield
            return
        with Live(self, console=self._console, transient=True, redirect_stdout=False):
            yield

    def __rich__(self) -> Table:
        found = f"best cost {figure(self.best.cost)}" if self.best else "no valid layout yet"
        line = Table.grid(padding=(0, 2))
        line.add_row(
            ProgressBar(self._time_limit, self.elapsed, BAR_WIDTH),
            Text(f"{self.elapsed:.0f} s, {found}", no_wrap=True),
            Text("Ctrl-C stops", "dim", no_wrap=True),
        )
        return line
