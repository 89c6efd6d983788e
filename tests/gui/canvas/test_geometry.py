"""Shapes and snapping, without a widget."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from flpdesigner.gui.canvas.shapes import pulled_size
from flpdesigner.gui.canvas.snapping import Snap, Snapper
from flpdesigner.gui.canvas.viewport import Viewport
from flpdesigner.model import Department, Facility, Project, Rect, is_valid


@given(
    area=st.floats(100, 1e4),
    ratio=st.floats(1e-4, 1e4),
    max_aspect=st.none() | st.floats(2, 9),
    min_aspect=st.none() | st.floats(1, 2),
    min_side=st.none() | st.floats(0, 7),
)
def test_every_shape_that_a_handle_gives_is_valid(area, ratio, **limits):
    project = Project(facility=Facility(1e4, 1e4), departments=[Department("A", area, **limits)])
    size = pulled_size(project, project.departments[0], ratio)
    assert is_valid(project, {"A": Rect(0, 0, *size)})


def test_a_near_wall_or_edge_wins_over_the_grid():
    snapper, viewport = Snapper([Rect(0, 0, 20.3, 12)], [Rect(0, 0, 5, 4.1)]), Viewport(scale=20)
    assert viewport.grid_step == 1
    assert snapper.rect(Rect(17.1, 4.3, 3, 3), viewport) == pytest.approx(
        Snap(0.2, -0.2, 20.3, 4.1)
    )
    assert snapper.point((9.3, 7.8), viewport) == pytest.approx(Snap(-0.3, 0.2))
