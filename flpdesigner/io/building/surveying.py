"""Has each file surveyed by its reader, and chooses which of their plans become floors."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import shapely

from flpdesigner.io.building.dxf.drawing import DxfDrawing
from flpdesigner.io.building.dxf.survey import survey_drawing
from flpdesigner.io.building.files import BuildingFile
from flpdesigner.io.building.ifc.survey import survey_model
from flpdesigner.io.building.options import BuildingOptions, Mark
from flpdesigner.io.building.shapes import THICKEST_WALL, near, sides
from flpdesigner.io.building.storey import FileSurvey, Progress, Storey
from flpdesigner.io.tables.options import Caveat, ChoiceNeeded, some
from flpdesigner.model.parts import Unit

# Each file's last survey, so that a click on a face does not read the drawing again.
_last: WeakKeyDictionary[BuildingFile, tuple[object, FileSurvey]] = WeakKeyDictionary()


class OfferedPlan(NamedTuple):
    """A plan that may become a floor. Plans are numbered from 1, through all files."""

    number: int
    survey: FileSurvey
    storey: Storey

    def __str__(self) -> str:
        stretch = self.survey.metres / self.storey.squaring.metres
        short, long = (side * stretch for side in sides(self.storey.shell))
        return f"{self.storey.name or f'Plan {self.number}'}, {long:.3g} × {short:.3g} m"

    def holds(self, mark: Mark) -> bool:
        """Whether the mark is meant for this plan, and lies on it."""
        shapes = [self.storey.shell, *(face.shape for face in self.storey.faces)]
        is_on = near(shapes, self.storey.squaring.point(mark.point), THICKEST_WALL)
        return mark.plan in (None, self.number) and bool(is_on)


class ChosenPlans(NamedTuple):
    candidates: list[OfferedPlan]
    chosen: list[OfferedPlan]
    notices: list[Caveat]
    doubts: list[Caveat]


def surveys_of(
    files: Sequence[BuildingFile], options: BuildingOptions, unit: Unit | None, progress: Progress
) -> list[FileSurvey]:
    reading = replace(
        options,
        underlay=True,
        inner_walls=True,
        marks=(),
        floors=None,
        align=(),
        storey_height=None,
        spaces=False,
    )
    surveys = []
    for done, file in enumerate(files):
        key, survey = _last.get(file, (None, None))
        if survey is None or key != (reading, unit):
            progress("Finding the rooms", done / len(files) if done else None)
            if isinstance(file, DxfDrawing):
                survey = survey_drawing(file, reading, unit)
            else:
                survey = survey_model(file)
            _last[file] = (reading, unit), survey
        surveys.append(survey)
    return surveys


def chosen_plans(surveys: list[FileSurvey], options: BuildingOptions) -> ChosenPlans:
    """The plans that the planner names, or else those that the readers propose."""
    candidates: list[OfferedPlan] = []
    proposed: list[int] = []
    for survey in surveys:
        first = len(candidates) + 1
        proposed += [first + index for index in survey.proposed]
        candidates += [OfferedPlan(n, survey, s) for n, s in enumerate(survey.storeys, first)]
    listing = some((f"{c.number} ({c}{_middle(c)})" for c in candidates), 24)
    numbers = range(1, len(candidates) + 1)
    wanted = numbers if options.floors == "all" else dict.fromkeys(options.floors or proposed)
    for number in (*wanted, *(mark.plan for mark in options.marks if mark.plan is not None)):
        if number not in numbers:
            raise ChoiceNeeded(f"there is no plan {number}; the plans are {listing}", "floor")
    for mark in options.marks:
        if not any(candidate.holds(mark) for candidate in candidates):
            raise ChoiceNeeded(
                "the mark at {:.10g}, {:.10g} is on no plan".format(*mark.point), "mark"
            )
    notices, doubts = [], []
    for survey in surveys:
        if survey.doubt and not (options.marks and survey.doubt.setting == "inside"):
            doubts.append(survey.doubt._replace(text=f"{survey.file}: {survey.doubt.text}"))
        if survey.rivalry and options.floors is None:
            text = f"{survey.file}: {survey.rivalry}; which are floors? They are {listing}"
            doubts.append(Caveat(text, "floor"))
        notices += [n._replace(text=f"{survey.file}: {n.text}") for n in survey.notices]
    if len(wanted) < len(candidates):
        taken = some(map(str, wanted), 24)
        notices.append(Caveat(f"Of the plans {listing}, only {taken} is taken", "floor"))
    return ChosenPlans(candidates, [candidates[number - 1] for number in wanted], notices, doubts)


def _middle(candidate: OfferedPlan) -> str:
    storey = candidate.storey
    point = shapely.transform(storey.shell.representative_point(), storey.squaring.to_file)
    return "" if storey.name else f", around {point.x:.7g},{point.y:.7g}"
