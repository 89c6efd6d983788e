"""Saves and loads a kernel's machine code, in place of numba's own cache.

That one trusts its files, and its index can be lost to a second writer. Here each signature and
processor has one file, which is replaced whole and carries a checksum. A file that fails to load,
for whatever reason, counts as missing, and the kernel is compiled again.
"""

import contextlib
import hashlib
import pickle
import uuid
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from types import FunctionType
from typing import Any

from numba.core import config, serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult

from flpdesigner.solvers.compiled.cache import cache_folder, digest, note_miss, shipped_folder
from flpdesigner.solvers.compiled.privacy import make_private_folder, read_own_file
from flpdesigner.solvers.compiled.processor import Processor, shipped_processor

_CHECKSUM_BYTES = hashlib.sha256().digest_size
_LONGEST_NAME = 24  # Windows allows a path 260 characters.


class StoredCode(NullCache):
    """One kernel's files: those in the user's cache, and those that an installer shipped."""

    def __init__(self, function: FunctionType) -> None:
        self._name, self._line = function.__name__, function.__code__.co_firstlineno
        # Now, while the text on disk is still the text that was imported.
        self._folder = cache_folder(function.__module__)
        self._shipped = shipped_folder(function.__module__)

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        for read in self._readers(signature, Processor(*context.codegen().magic_tuple())):
            with contextlib.suppress(Exception):  # Unpickling and linking can raise anything.
                content = read()
                checksum, code = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
                if checksum == hashlib.sha256(code).digest():
                    return CompileResult._rebuild(context, *pickle.loads(code))
        note_miss()
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if not self._folder:
            return
        path = self._folder / self._file_name(signature, Processor(*result.codegen.magic_tuple()))
        draft = path.with_name(f"{uuid.uuid4().hex[:12]}.tmp")
        # The kernel works even if the disk is full, or on Windows another program has the file.
        with contextlib.suppress(Exception):
            if not result.library.has_dynamic_globals:  # Addresses hold in one process only.
                code = serialize.dumps(result._reduce())
                make_private_folder(self._folder)  # The cache may be deleted at any time.
                draft.write_bytes(hashlib.sha256(code).digest() + code)
                draft.replace(path)
        with contextlib.suppress(OSError):
            draft.unlink()

    def _readers(self, signature: Any, host: Processor) -> Iterator[Callable[[], bytes]]:
        """Read the files that this processor can run, the one made for it first."""
        if self._folder:
            yield partial(read_own_file, self._folder / self._file_name(signature, host))
        if self._shipped and (target := shipped_processor(host)):
            # Whoever can write inside the package can change its Python too.
            yield partial(Path.read_bytes, self._shipped / self._file_name(signature, target))

    def _file_name(self, signature: Any, processor: Processor) -> str:
        switches = int(config.OPT), config.BOUNDSCHECK
        key = digest(self._name, self._line, str(signature), processor, switches)
        return f"{self._name[:_LONGEST_NAME]}-{key}.code"
