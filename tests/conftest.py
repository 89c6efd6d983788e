import importlib.util
import json
import os
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from flpdesigner.io.project.file import format_project

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":  # There, offscreen Qt finds no font by itself.
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """Other people's benchmark data and planners' files, which the project does not contain."""
    folder = Path(__file__).parents[2] / "shared"
    if not (folder / "benchmarks").is_dir():
        pytest.skip("the third-party data in ../shared is not beside this checkout")
    return folder


@pytest.fixture(scope="session")
def judge(shared):
    """An independent checker: judge(project with a layout) gives (cost, list of faults)."""
    spec = importlib.util.spec_from_file_location("judge", shared / "tools" / "judge.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)

    def verdict(project):
        data = json.loads(format_project(project))
        return module.cost(data), list(module.faults(data))

    return verdict
