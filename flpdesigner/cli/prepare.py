"""flpdesigner prepare"""

import time
from contextlib import nullcontext

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from typer import Exit

from flpdesigner.cli.console import Status, notice, say
from flpdesigner.solvers.kernel_groups import GROUPS, loader_of
from flpdesigner.solvers.waiting import POLL_SECONDS


def prepare() -> None:
    """Compile the fast solvers now, so that the first search has them."""
    loaders, console = {group: loader_of(group) for group in GROUPS}, Console(stderr=True)
    columns = TextColumn("Preparing"), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    bar = Progress(*columns, console=console, transient=True)
    task, waiting = bar.add_task("", total=len(loaders)), list(loaders)
    with bar if console.is_interactive else nullcontext():
        while waiting:
            time.sleep(POLL_SECONDS)
            for group in [group for group in waiting if loaders[group].loaded.is_set()]:
                waiting.remove(group)
                bar.advance(task)
                if not console.is_interactive:
                    notice(f"{len(loaders) - len(waiting)} of {len(loaders)}: {group}")
    for loader in loaders.values():
        if loader.error:
            raise loader.error
    if lost := [group for group, loader in loaders.items() if not loader.cached]:
        notice(
            f"flpdesigner: the compiled solvers could not be kept ({', '.join(lost)}). Is the disk "
            "full, or the cache folder read-only? 'flpdesigner doctor' names the folder."
        )
        raise Exit(Status.BAD_INPUT)
    say("The fast solvers are ready.")
