"""The groups of kernels that are compiled together. Run as a program, it compiles one."""

import importlib
import os
import sys
import threading
from pathlib import Path

from filelock import FileLock

from flpdesigner.solvers.compiled.cache import cache_folder

# Each module has a `warm_up()` that calls every kernel of its group on a tiny problem.
GROUPS = {
    "shaping": "flpdesigner.solvers.blocks.shaping.warm_up",
    "search": "flpdesigner.solvers.blocks.search.warm_up",
    "partition": "flpdesigner.solvers.blocks.partitioning.methods",
    "rows": "flpdesigner.solvers.rows.warm_up",
}


def marker(group: str) -> Path | None:
    """The file that exists once the whole group is in the cache."""
    folder = cache_folder(GROUPS[group])
    return folder and folder / "compiled"


def warm_up(group: str) -> None:
    """Load the group's kernels from the cache, and compile those that are not there."""
    importlib.import_module(GROUPS[group]).warm_up()


def _exit_if_orphaned() -> None:
    # A parent that wants the work finished writes a byte before it ends.
    if not os.read(sys.stdin.fileno(), 1):
        os._exit(1)


def _compile_into_cache(group: str) -> None:
    threading.Thread(target=_exit_if_orphaned, daemon=True).start()
    if done := marker(group):
        with FileLock(done.with_suffix(".lock")):
            if not done.exists():
                warm_up(group)
                done.touch()


if __name__ == "__main__":
    _compile_into_cache(sys.argv[1])
