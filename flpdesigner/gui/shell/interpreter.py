"""Settings of Python itself that keep the window answering while solvers run on other threads."""

import gc
import sys

# Each call from Qt into Python waits this long for a solver's thread to give up the interpreter.
# One repaint makes hundreds of them, and Python's default is 5 ms.
_SWITCH_SECONDS = 0.0002


def favour_the_window() -> None:
    sys.setswitchinterval(_SWITCH_SECONDS)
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
