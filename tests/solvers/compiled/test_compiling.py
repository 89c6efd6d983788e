import os
import sys
from importlib import import_module
from pathlib import PureWindowsPath

import pytest
from numba.core.codegen import CPUCodegen

from flpdesigner.solvers.children import start_child
from flpdesigner.solvers.compiled import background, cache
from flpdesigner.solvers.compiled.kernel import kernel

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="moves the cache by XDG_CACHE_HOME")

GROUP = "tests.solvers.compiled.tiny_group"
DAMAGE = {
    "emptied": lambda content: b"",
    "cut": lambda content: content[: len(content) // 2],
    "zeroed inside": lambda content: content[:1000] + bytes(512) + content[1512:],
}


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    fresh = cache.cache_folder.__wrapped__
    monkeypatch.setattr("flpdesigner.solvers.compiled.stored_code.cache_folder", fresh)
    yield tmp_path
    sys.modules.pop(GROUP, None)


def halved(number):
    return number / 2


def is_cached():
    try:
        with cache.cached_only():
            return kernel(halved)(3) == 1.5
    except cache.NotCached:
        return False


def compilers(home):
    return list(map(int, (home / "compilers").read_text().split()))


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_compiled_again(home, damage):
    kernel(halved)(1)
    (file,) = home.rglob("*.code")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert not is_cached()
    assert kernel(halved)(5) == 2.5
    assert is_cached()


def test_two_processors_share_a_home_folder(monkeypatch):
    kernel(halved)(1)
    with monkeypatch.context() as elsewhere:
        elsewhere.setattr(CPUCodegen, "magic_tuple", lambda self: "another processor")
        assert not is_cached()
        kernel(halved)(1)
        assert is_cached()
    assert is_cached()


def test_a_kernel_works_where_it_cannot_be_stored(home):
    compiled = kernel(halved)
    (home / "flpdesigner").rename(home / "gone")
    (home / "flpdesigner").touch()
    assert compiled(5) == 2.5


def test_paths_leave_room_for_a_long_home_folder_on_windows(home):
    def long_named(number):
        return number

    long_named.__name__ = "x" * 200
    kernel(long_named)(1)
    (file,) = home.rglob("*.code")
    assert len(str(PureWindowsPath(file.relative_to(home)))) < 100


def test_a_constant_argument_gets_no_compilation_of_its_own():
    group = import_module(GROUP)
    assert group.fivefold(3) == 15
    times = group.fivefold.typingctx.resolve_value_type(group._times).dispatcher
    assert len(times.signatures) == 1


def test_two_programs_at_once_compile_a_group_once_and_leave_it_whole(home):
    other = start_child(background.__name__, "compile_into_cache", GROUP)
    loader = background.Loader()
    loader.load(GROUP, None)
    assert other.wait() == 0
    assert (loader.cached, loader.error, loader.compiling) == (True, None, False)
    assert len(set(compilers(home)) - {os.getpid()}) == 1
    assert not list(home.rglob("*.tmp"))


def test_without_a_child_the_program_compiles_for_itself(home, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(home / "missing"))
    loader = background.Loader()
    loader.load(GROUP, None)
    assert (loader.loaded.is_set(), loader.error) == (True, None)
    assert set(compilers(home)) == {os.getpid()}
