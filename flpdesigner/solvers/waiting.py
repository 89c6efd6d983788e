"""How a run waits for compiled kernels, or does without them. Waiting never counts as its time."""

import atexit
import threading

from flpdesigner.solvers.compiled.background import finish_after_exit, load_if_cached
from flpdesigner.solvers.kernel_groups import GROUPS, loader_of
from flpdesigner.solvers.run import Run

COMPILING = (
    "The fast solvers are being compiled in the background. This happens once and takes about "
    "a minute; until then a simpler method stands in."
)
WAITING = "Compiling this method. This happens once, and does not count towards the time limit."
POLL_SECONDS = 0.02

_did_without: list[threading.Event] = []  # The cancel flag of the last run that had to.


def kernels_ready(run: Run, *groups: str) -> bool:
    """Whether the groups can be called. If not, they are being compiled and the run is told so.

    Loading from the cache is waited for. So is compiling in a run without a time limit, whose
    result must not depend on timing.
    """
    loaders = [loader_of(group) for group in groups]

    def missing() -> bool:
        return not all(loader.loaded.is_set() for loader in loaders)

    if run.stop.time_limit is None:
        return all(wait_for_kernels(run, group) for group in groups)
    if not all(_wait(run, loader.looked) for loader in loaders):
        return False
    if not missing():
        return True
    run.notice(COMPILING)
    run.stand_in_while(missing)
    _did_without[:] = [run.stop.cancel]
    return False


def wait_for_kernels(run: Run, group: str) -> bool:
    """Wait until the groups are compiled. Returns False if the run is cancelled first."""
    loader = loader_of(group)
    if _wait(run, loader.looked) and loader.compiling:
        run.notice(WAITING)
    return _wait(run, loader.loaded)


def kernels_cached(run: Run, group: str) -> bool:
    """Load the group if it is in the cache, for a method that does not need it."""
    with run.stop.paused():
        return load_if_cached(GROUPS[group].module)


def _wait(run: Run, event: threading.Event) -> bool:
    with run.stop.paused():
        while not (event.wait(POLL_SECONDS) or run.stop.cancel.is_set()):
            pass
    return event.is_set()


@atexit.register
def _let_compiling_finish() -> None:
    """Let compiling outlast a short run, or else no later run would be compiled either.

    After Ctrl-C or a kill, nothing is left running.
    """
    if _did_without and not _did_without[0].is_set():
        finish_after_exit()
