"""Load kernels on a thread, and compile missing ones in another process, so that nothing waits.

A group of kernels is known by its module, whose `warm_up()` calls each of them on a tiny problem.
"""

import contextlib
import gc
import importlib
import threading

from flpdesigner.solvers.children import start_child
from flpdesigner.solvers.compiled.cache import NotCached, cache_folder, cached_only, remove_unused
from flpdesigner.solvers.cores import usable_cores

MOST_COMPILERS = 4  # Each takes about 400 MB.
PATIENCE_SECONDS = 300  # With another program that is compiling the same group; it may be stopped.

_loaders: dict[str, "Loader"] = {}
_lock = threading.Lock()
_compilers = threading.Semaphore(min(usable_cores(), MOST_COMPILERS))


class Loader:
    """One group on its way into this process."""

    def __init__(self) -> None:
        self.looked = threading.Event()  # In the cache: the group is now loaded or compiling.
        self.loaded = threading.Event()
        self.cached = False  # Once loaded: whether the next program will find it.
        self.error: Exception | None = None

    @property
    def compiling(self) -> bool:
        return self.looked.is_set() and not self.loaded.is_set()

    def load(self, module: str, ahead: "Loader | None") -> None:
        try:
            if ahead:
                ahead.looked.wait()  # Groups are compiled in the order in which they are wanted.
            self.cached = _load_cached(module)
            if not self.cached:
                self.looked.set()
                _compile_in_child(module)
                self.cached = _load_cached(module)
            if not self.cached:
                _warm_up(module)  # No child, or nowhere to write: compile here.
        except Exception as error:
            self.error = error  # Whoever calls the kernel meets it again, and reports it.
        finally:
            self.loaded.set()
            self.looked.set()


def start_loading(module: str) -> Loader:
    with _lock:
        if module not in _loaders:
            ahead = next(reversed(_loaders.values()), None)
            _loaders[module] = loader = Loader()
            threading.Thread(None, loader.load, "kernels", (module, ahead), daemon=True).start()
        return _loaders[module]


def load_if_cached(module: str) -> bool:
    """Waits for the loading, and starts no compiling."""
    if loader := _loaders.get(module):
        return loader.looked.wait() and loader.loaded.is_set()
    return _load_cached(module)


def finish_after_exit() -> None:
    """Hand what is still compiling to a child that outlives this program."""
    if unfinished := [module for module, loader in _loaders.items() if loader.compiling]:
        with contextlib.suppress(OSError):
            start_child(__name__, compile_into_cache.__name__, *unfinished, outlives=True)


def compile_into_cache(*modules: str) -> None:
    """A child's work. The lock only saves doing it twice; the cache is safe without."""
    from filelock import FileLock

    gc.disable()  # A tenth of the time, for memory that is about to be given back anyway.
    for module in modules:
        if folder := cache_folder(module):
            with contextlib.ExitStack() as stack:
                with contextlib.suppress(OSError, NotImplementedError):  # Not every disk locks.
                    stack.enter_context(FileLock(folder / "lock", PATIENCE_SECONDS))
                _warm_up(module)
    remove_unused()


def _warm_up(module: str) -> None:
    importlib.import_module(module).warm_up()


def _load_cached(module: str) -> bool:
    with contextlib.suppress(NotCached), cached_only():
        _warm_up(module)
        return True
    return False


def _compile_in_child(module: str) -> None:
    with _compilers, contextlib.suppress(OSError):
        start_child(__name__, compile_into_cache.__name__, module).wait()
