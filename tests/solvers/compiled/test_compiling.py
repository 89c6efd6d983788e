import hashlib
import os
import pickle
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path, PureWindowsPath

import pytest
from numba.core.codegen import CPUCodegen

from flpdesigner.solvers.children import start_child
from flpdesigner.solvers.compiled import background, cache, processor
from flpdesigner.solvers.compiled.kernel import kernel

GROUP = "tests.solvers.compiled.tiny_group"
DAMAGE = {
    "emptied": lambda content: b"",
    "cut": lambda content: content[: len(content) // 2],
    "zeroed inside": lambda content: content[:1000] + bytes(512) + content[1512:],
    "no pickle": lambda content: with_checksum(b"nonsense"),
    "of a class that is gone": lambda content: with_checksum(b"cnumba\nGone\n."),
    "of another shape": lambda content: with_checksum(pickle.dumps((1, 2))),
}
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no modes and owners")


def with_checksum(code):
    return hashlib.sha256(code).digest() + code


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv(cache.CACHE_VARIABLE, str(tmp_path))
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
        elsewhere.setattr(CPUCodegen, "magic_tuple", lambda self: ("x86", "another", ""))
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


def run_python(program, **environment):
    root = Path(__file__).parents[3]
    command = [sys.executable, "-c", program]
    done = subprocess.run(command, cwd=root, env=os.environ | environment, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


@posix_only
def test_code_in_a_folder_that_others_can_write_is_not_loaded(home, monkeypatch):
    monkeypatch.setattr(cache, "_roots", lambda: [home / "first", home / "second"])
    kernel(halved)(1)
    (file,) = home.rglob("*.code")
    file.parent.chmod(0o777)
    assert not is_cached()
    kernel(halved)(1)
    assert is_cached()
    assert any((home / "second").rglob("*.code"))


@posix_only
def test_code_that_another_user_made_is_not_loaded(monkeypatch):
    kernel(halved)(1)
    again = kernel(halved)
    monkeypatch.setattr(os, "geteuid", lambda: os.getuid() + 1)
    with pytest.raises(cache.NotCached), cache.cached_only():
        again(1)


@posix_only
def test_a_root_that_a_release_left_open_to_the_group_is_closed_and_used(home):
    (root := home / "flpdesigner" / "kernels").mkdir(parents=True)
    root.chmod(0o775)
    kernel(halved)(1)
    assert any(root.rglob("*.code"))
    assert root.stat().st_mode & 0o077 == 0


def test_shipped_kernels_serve_only_a_processor_that_has_their_instructions(home, monkeypatch):
    host = processor.Processor(*kernel(halved).targetctx.codegen().magic_tuple())
    if not processor.shipped_processor(host):
        pytest.skip("this processor is not of level x86-64-v3")
    run_python(f"import {GROUP} as g; g.warm_up()", **processor.SHIPPING_ENVIRONMENT)
    shutil.move(home / "flpdesigner" / "kernels", home / "shipped")
    monkeypatch.setattr(cache, "SHIPPED", home / "shipped")
    fresh = cache.shipped_folder.__wrapped__
    monkeypatch.setattr("flpdesigner.solvers.compiled.stored_code.shipped_folder", fresh)
    with cache.cached_only():
        assert import_module(GROUP).fivefold(3) == 15
    assert not any((home / "flpdesigner").rglob("*.code"))

    del sys.modules[GROUP]
    older = host._replace(features=host.features.replace("+avx2", "-avx2"))
    monkeypatch.setattr(CPUCodegen, "magic_tuple", lambda self: older)
    with pytest.raises(cache.NotCached), cache.cached_only():
        import_module(GROUP).fivefold(3)


def test_plain_njit_takes_over_when_numba_has_lost_a_name(home):
    run_python(
        "import numba; numba.njit(lambda: 0)()\n"  # numba itself must still find the name.
        "import numba.core.caching; del numba.core.caching.NullCache\n"
        "from flpdesigner.solvers.compiled.background import start_loading\n"
        f"loader = start_loading({GROUP!r}); loader.loaded.wait()\n"
        "assert (loader.error, loader.cached) == (None, False)\n"
        "import flpdesigner\n"
        "project = flpdesigner.load('anjos-vannelli-9')\n"
        "assert flpdesigner.solve(project, method='bpl', iterations=1, threads=1).layout"
    )
    assert len(compilers(home)) == 1
    assert not any(home.rglob("*.code"))
