import errno
import os
import stat
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from flpdesigner.io.atomic import require_writable, write_atomically
from flpdesigner.io.file_errors import FileError
from flpdesigner.io.text import read_bytes

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and links")


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "plant.flp.json"
    path.write_bytes(b"old")
    return path


def failing_with(number):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    return fail


def test_replaces_and_leaves_nothing_behind(old):
    require_writable(old)
    require_writable(old.with_name("new"))
    assert old.read_bytes() == b"old"
    write_atomically(old, b"new")
    assert old.read_bytes() == b"new"
    assert list(old.parent.iterdir()) == [old]


def test_the_longest_name_can_be_written(tmp_path):
    write_atomically(tmp_path / ("n" * 120 + "é" * 60), b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"]


@posix_only
def test_keeps_permissions_and_links(old):
    old.chmod(0o640)
    link = old.with_name("link")
    link.symlink_to(old.name)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert (old.read_bytes(), stat.S_IMODE(old.stat().st_mode)) == (b"new", 0o640)


def test_a_new_file_has_the_usual_permissions(old):
    write_atomically(old.with_name("new"), b"new")
    assert old.with_name("new").stat().st_mode == old.stat().st_mode


@posix_only
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_atomically(pipe, b"new")
    assert os.read(reader, 10) == b"new"
    os.close(reader)
    assert pipe.is_fifo()


def test_a_full_disk_is_named_and_the_old_file_is_whole(old, monkeypatch):
    monkeypatch.setattr(os, "fsync", failing_with(errno.ENOSPC))
    with pytest.raises(FileError, match=r"plant\.flp\.json: the disk is full"):
        write_atomically(old, b"new")
    assert old.read_bytes() == b"old"
    assert list(old.parent.iterdir()) == [old]


@pytest.mark.parametrize("attempt", [require_writable, lambda path: write_atomically(path, b"new")])
def test_unwritable_places_are_named(old, monkeypatch, attempt):
    with pytest.raises(FileError, match="its folder does not exist"):
        attempt(old.parent / "missing" / "a")
    with pytest.raises(FileError, match="it is a folder"):
        attempt(old.parent)
    # Permissions do not bind root, who may be running the tests, so the refusals are staged.
    monkeypatch.setattr(Path, "open", failing_with(errno.EACCES))
    with pytest.raises(FileError, match="its folder is not writable"):
        attempt(old)
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(FileError, match="the file is read-only"):
        attempt(old)


def test_a_process_that_dies_while_saving_leaves_the_old_file(old):
    script = (
        "import os, sys; from flpdesigner.io.atomic import write_atomically;"
        "os.fsync = lambda _: os._exit(9); write_atomically(sys.argv[1], b'new')"
    )
    assert subprocess.run([sys.executable, "-c", script, old], check=False).returncode == 9
    assert old.read_bytes() == b"old"
    write_atomically(old, b"newer")
    assert old.read_bytes() == b"newer"


def test_a_file_that_is_open_for_a_moment_is_replaced(old):
    scanner = old.open("rb")  # Only Windows minds.
    threading.Timer(0.05, scanner.close).start()
    write_atomically(old, b"new")
    assert old.read_bytes() == b"new"


def test_a_refused_rename_is_tried_again_but_not_for_ever(old, monkeypatch):
    pauses, rename = [], Path.replace
    monkeypatch.setattr("time.sleep", pauses.append)

    def free_after_a_second(*paths):
        return (rename if sum(pauses) > 1 else failing_with(errno.EACCES))(*paths)

    monkeypatch.setattr(Path, "replace", free_after_a_second)
    write_atomically(old, b"new")
    monkeypatch.setattr(Path, "replace", failing_with(errno.EACCES))
    with pytest.raises(FileError, match="another program has the file open"):
        write_atomically(old, b"newer")
    assert [path.read_bytes() for path in old.parent.iterdir()] == [b"new"]


def test_a_folder_is_called_a_folder_though_windows_says_no_permission(tmp_path, monkeypatch):
    monkeypatch.setattr(Path, "open", failing_with(errno.EACCES))
    with pytest.raises(FileError, match="it is a folder"):
        read_bytes(tmp_path, 100)
