"""The parts of the installer's recipe that need no Wine. .ci/windows.py tries the whole."""

import pytest

from installer.licences import write_licences
from installer.user_path import changed_path

FOLDER = r"C:\Zoë\flpdesigner\bin"


@pytest.mark.parametrize("path", ["", r"%USERPROFILE%\bin", r"C:\a;;C:\b;", FOLDER + "2"])
def test_the_path_gains_the_folder_once_and_is_then_as_it_was(path):
    added = changed_path(path, FOLDER, wanted=True)
    assert added.split(";")[-1] == FOLDER
    assert changed_path(added, FOLDER, wanted=True) == added
    assert changed_path(added + "\\", FOLDER.upper(), wanted=False) == path


def install_library(folder, name, *licence_files):
    (info := folder / f"{name}-1.0.dist-info").mkdir()
    (info / "METADATA").write_text(f"Name: {name}\nVersion: 1.0\nLicense-Expression: MIT\n")
    (info / "RECORD").write_text("".join(f"{file},,\n" for file in licence_files))
    for file in licence_files:
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        (folder / file).write_text(file)


def test_every_licence_text_is_kept_even_under_one_name(tmp_path):
    files = ["maths/LICENSE", "maths/blas/LICENSE"]
    install_library(tmp_path, "maths", *files)
    write_licences(tmp_path, tmp_path, out := tmp_path / "out")
    assert sorted(text.read_text() for text in (out / "maths").iterdir()) == files
    assert "maths 1.0: MIT" in (out / "README.txt").read_text("utf-8")


def test_a_library_without_a_licence_text_stops_the_build(tmp_path):
    install_library(tmp_path, "bare")
    with pytest.raises(SystemExit, match="bare"):
        write_licences(tmp_path, tmp_path, tmp_path / "out")
