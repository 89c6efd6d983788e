"""How a run waits for compiled kernels, or does without them."""

from flpdesigner.solvers.compiled.background import kept_waiting, must_compile, start_loading
from flpdesigner.solvers.run import Run

COMPILING = (
    "The fast solvers are being compiled in the background. This happens once and takes about "
    "a minute; until then a simpler method stands in."
)
WAITING = "Compiling this method. This happens once, and does not count towards the time limit."


def kernels_ready(run: Run, *names: str) -> bool:
    """Whether the groups can be called. If not, they are being compiled and the run is told so.

    Loading from the cache is waited for. So is compiling in a run without a time limit, whose
    result must not depend on timing.
    """
    if must_compile(*names) and run.stop.time_limit is not None:
        run.notice(COMPILING)
        kept_waiting.append(run.stop.cancel)
        return False
    return all(wait_for_kernels(run, group) for group in names)


def wait_for_kernels(run: Run, group: str) -> bool:
    """Wait for the group, with the clock stopped if it must be compiled. False if interrupted."""
    loaded = start_loading(group)
    if must_compile(group):
        run.notice(WAITING)
        with run.stop.paused():
            while not (loaded.wait(0.02) or run.stop.cancel.is_set()):
                pass
    while not (loaded.wait(0.02) or run.stop.interrupted()):
        pass
    return loaded.is_set()
