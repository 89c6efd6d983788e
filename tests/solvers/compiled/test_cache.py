import os
import sys
import time

import pytest

from flpdesigner.solvers.compiled import cache

MODULE = "flpdesigner.solvers.outer"
folder_now = cache.cache_folder.__wrapped__


@pytest.fixture
def sources(tmp_path, monkeypatch):
    folder = tmp_path / "flpdesigner" / "solvers"
    folder.mkdir(parents=True)
    (folder / "outer.py").write_text("from flpdesigner.solvers.inner import step\n")
    (folder / "inner.py").write_text("step = 1\n")
    monkeypatch.setattr(cache, "_PACKAGE_PARENT", tmp_path)
    monkeypatch.setattr(cache, "_roots", lambda: [tmp_path / "home", tmp_path / "temporary"])
    return folder


def test_the_folder_follows_the_text_of_an_imported_file(sources):
    before = folder_now(MODULE)
    os.utime(sources / "inner.py", (0, 0))
    assert folder_now(MODULE) == before
    (sources / "inner.py").write_text("step = 2\n")
    assert folder_now(MODULE).is_dir()
    assert folder_now(MODULE) != before


@pytest.mark.usefixtures("sources")
def test_an_unwritable_place_is_passed_over(tmp_path):
    (tmp_path / "home").touch()
    assert tmp_path / "temporary" in folder_now(MODULE).parents


@pytest.mark.usefixtures("sources")
def test_only_folders_unused_for_a_month_are_removed(tmp_path):
    def make(name, written, read):
        file = tmp_path / "home" / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.touch()
        os.utime(file, tuple(time.time() - days * 24 * 3600 for days in (read, written)))
        for folder in file.parents[: name.count("/")]:
            os.utime(folder, (0, 0))

    in_use = folder_now(MODULE).name
    make(f"{in_use}/used", 99, 99)
    make("outer-unused/used", 31, 0)
    make("outer-recent/used", 29, 29)
    if sys.platform != "win32":  # Under Wine, asking for a file's dates counts as reading it.
        make("released-unused/search.moves/edition/jump.nbi", 99, 40)
    make("released-recent/search.moves/edition/jump.nbi", 99, 2)
    folder_now(MODULE)
    cache.remove_unused()
    left = {folder.name for folder in (tmp_path / "home").iterdir()}
    assert left == {in_use, "outer-recent", "released-recent"}
