"""A kernel's machine code on disk, in place of numba's own cache.

That one trusts its files, and its index can be lost to a second writer. Here each signature and
processor has one file, which is replaced whole and carries a checksum: a damaged file is a missing
one, and is compiled again.
"""

import contextlib
import hashlib
import pickle
import uuid
from pathlib import Path
from types import FunctionType
from typing import Any

from numba.core import config, serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult

from flpdesigner.solvers.compiled.cache import cache_folder, digest, note_miss

_CHECKSUM_BYTES = hashlib.sha256().digest_size
_LONGEST_NAME = 24  # Windows allows a path 260 characters.


class StoredCode(NullCache):
    def __init__(self, function: FunctionType) -> None:
        self._name, self._line = function.__name__, function.__code__.co_firstlineno
        # Now, while the text on disk is still the text that was imported.
        self._folder = cache_folder(function.__module__)

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        if path := self._path(signature, context.codegen()):
            with contextlib.suppress(OSError):
                content = path.read_bytes()
                checksum, code = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
                if checksum == hashlib.sha256(code).digest():
                    return CompileResult._rebuild(context, *pickle.loads(code))
        note_miss()
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        path = self._path(signature, result.codegen)
        if not path or result.library.has_dynamic_globals:  # Addresses hold in one process only.
            return
        code = serialize.dumps(result._reduce())
        draft = path.with_name(f"{uuid.uuid4().hex[:12]}.tmp")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(hashlib.sha256(code).digest() + code)
            draft.replace(path)
        except OSError:  # A full disk, or on Windows another program that is reading the file.
            with contextlib.suppress(OSError):
                draft.unlink()

    def _path(self, signature: Any, codegen: Any) -> Path | None:
        processor, switches = codegen.magic_tuple(), (int(config.OPT), config.BOUNDSCHECK)
        key = digest(self._name, self._line, str(signature), processor, switches)
        return self._folder and self._folder / f"{self._name[:_LONGEST_NAME]}-{key}.code"
