"""Settings of Python itself that keep the window answering while solvers run on other threads."""

import ctypes
import gc
import sys

# Each call from Qt into Python waits this long for a solver's thread to give up the interpreter.
# One repaint makes hundreds of them, and Python's default is 5 ms.
_SWITCH_SECONDS = 0.0002
# There Python waits in whole milliseconds, and a thread that waits for none spins.
_SWITCH_SECONDS_ON_WINDOWS = 0.001
# New objects, then collections. With the default of 700, the thousands that an edit makes and drops
# count as long-lived, and nearly every edit of a large project ends in a full collection.
_COLLECT_AFTER = 10_000, 3, 30


def favour_the_window() -> None:
    if sys.platform == "win32":
        ctypes.windll.winmm.timeBeginPeriod(1)  # Or each wait lasts a clock tick of 15.6 ms.
        sys.setswitchinterval(_SWITCH_SECONDS_ON_WINDOWS)
    else:
        sys.setswitchinterval(_SWITCH_SECONDS)
    gc.set_threshold(*_COLLECT_AFTER)
    _keep_libraries_from_the_collector()


def _keep_libraries_from_the_collector() -> None:
    """A full collection halts every thread, for over 100 ms once numba and scipy are loaded.

    What imports create is never garbage, so it is frozen as it comes and not searched again.
    """
    modules = len(sys.modules)

    def freeze_imports(phase: str, details: dict[str, int]) -> None:
        nonlocal modules
        older = details["generation"] > 0
        if phase == "stop" and older and len(sys.modules) != modules:
            modules = len(sys.modules)
            gc.freeze()

    gc.freeze()
    gc.callbacks.append(freeze_imports)
