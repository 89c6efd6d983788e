import pytest

from flpdesigner.solvers import solve
from tests.solvers.rows.problems import example_1


@pytest.fixture(scope="session", autouse=True)
def _kernels():
    """A counted solve waits for the kernels, so no test meets the stand-in by chance."""
    solve(example_1(), iterations=1)
