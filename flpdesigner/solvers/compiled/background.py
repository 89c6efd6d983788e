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
    """Loads one group of kernels into this process, after compiling it if it is not cached."""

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
                if can_store_code():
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
    """The loader of the group, whose thread the first call starts."""
    with _lock:
        if module not in _loaders:
            ahead = next(reversed(_loaders.values()), None)
            _loaders[module] = loader = Loader()
            threading.Thread(None, loader.load, "kernels", (module, ahead), daemon=True).start()
        return _loaders[module]


def load_if_cached(module: str) -> bool:
    """Load the group if it is cached, and say whether it is. This starts no compiling."""
    if loader := _loaders.get(module):
        return loader.looked.wait() and loader.loaded.is_set()
    return _load_cached(module)


def finish_after_exit() -> None:
    """Hand what is still compiling to a child that outlives this program."""
    unfinished = [module for module, loader in _loaders.items() if loader.compiling]
    if unfinished and can_store_code():
        with contextlib.suppress(OSError):
            start_child(__name__, compile_into_cache.__name__, *unfinished, outlives=True)


def compile_into_cache(*modules: str) -> None:
    """Compile the groups in this child. The lock saves doing it twice; safety does not need it."""
    from filelock import FileLock

    gc.disable()  # A tenth of the time, for memory that is about to be given back anyway.
    for module in modules:
        if folder := cache_folder(module):
            with contextlib.ExitStack() as stack:
                with contextlib.suppress(OSError, NotImplementedError):  # Not every disk locks.
                    stack.enter_context(FileLock(folder / "lock", PATIENCE_SECONDS))
                _warm_up(module)
    remove_unused()


def can_store_code() -> bool:
    """Whether compiled code can be kept at all. With plain `njit`, every start compiles."""
    from flpdesigner.solvers.compiled.kernel import own_dispatchers  # Loads numba.

    return own_dispatchers() is not None


def _warm_up(module: str) -> None:
    importlib.import_module(module).warm_up()


def _load_cached(module: str) -> bool:
    if not can_store_code():
        return False
    with contextlib.suppress(NotCached), cached_only():
        _warm_up(module)
        return True
    return False


def _compile_in_child(module: str) -> None:
    with _compilers, contextlib.suppress(OSError):
        start_child(__name__, compile_into_cache.__name__, module).wait()
