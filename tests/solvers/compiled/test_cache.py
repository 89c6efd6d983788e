import os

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
