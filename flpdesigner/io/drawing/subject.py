"""What is exported: a valid layout, or the baseline marked as such, and the facts about it."""

from dataclasses import dataclass, replace
from functools import cached_property

from flpdesigner.io.drawing import style
from flpdesigner.io.figures.headline import Headline, headline_of
from flpdesigner.io.figures.wording import headline_text, saving_text
from flpdesigner.model import Floor, InputError, Layout, Project, Rect, Report, bounding_rect, check
from flpdesigner.model.baseline import Comparison, as_today, baseline_figures
from flpdesigner.model.figures import Figures
from flpdesigner.model.geometry import only
from flpdesigner.model.move_curve import MovePoint, point_of, point_shown, points_of, stored_figures

REASONS_SHOWN = 10
THINNEST_ROW = 14  # Pixels. A thinner row cannot hold a name.
STRETCHED_ROW = 36


class NoValidLayout(InputError):
    """There is nothing that may be written as a result. The message gives the reasons."""


@dataclass(frozen=True)
class Subject:
    project: Project
    layout: Layout
    report: Report
    comparison: Comparison
    is_baseline: bool = False
    stretch: float = 1  # How many times too deep the rows are; see `with_readable_rows`.
    storey: Floor | None = None  # To draw this floor alone.

    @property
    def title(self) -> str:
        return style.printable(self.project.name) or "Facility layout"

    @cached_property
    def floor(self) -> Rect:
        return self.storey.rect if self.storey else style.floor_rect(self.project, self.layout)

    @cached_property
    def extent(self) -> Rect:
        """The floor and whatever reaches beyond it."""
        if self.storey:
            return self.floor
        regions = [r.rect for r in self.project.occupied] + [z.rect for z in self.project.zones]
        return bounding_rect([self.floor, *self.layout.values(), *regions])

    @cached_property
    def curve(self) -> list[MovePoint]:
        return [] if self.is_baseline else points_of(self.project, stored_figures(self.project))

    @cached_property
    def point(self) -> MovePoint | None:
        """The layout's moves from the baseline."""
        now, before = self.comparison
        if self.is_baseline or before is None:
            return None
        point = point_shown(self.project, self.layout)
        return point or (point_of(now, before) if self.comparison.fair else None)

    @property
    def storeys(self) -> list["Subject"]:
        """One for each floor; a plain hall is its own."""
        return [replace(self, storey=floor) for floor in self.project.floors] or [self]

    @property
    def warning(self) -> str:
        """What every export of the baseline says about itself."""
        if not self.is_baseline:
            return ""
        count = len(self.report.violations)
        faults = f"; it has {count:,} fault{'s' * (count > 1)}" if count else ""
        return f"BASELINE for comparison, not a result{faults}"

    @cached_property
    def headline(self) -> Headline:
        return headline_of(self.project)

    @property
    def cost_text(self) -> str:
        lacking = len(self.comparison.now.no_route)
        remark = (
            f"no route for {lacking:,} of the flows" if lacking else saving_text(self.comparison)
        )
        return ", ".join(filter(None, [headline_text(self.comparison.now), remark]))

    @property
    def floor_text(self) -> str:
        rows, unit = self.project.rows, self.project.unit
        if (count := len(self.project.floors)) > 1 and not self.storey:
            return f"{count} floors"
        if rows is None:
            floor = self.storey or next(iter(self.project.floors), self.floor)
            return style.format_size(floor.width, floor.height, unit)
        length = style.format_length(self.floor.width, unit)
        pitch = style.format_length(rows.pitch / self.stretch, unit)
        return f"{rows.count} row{'s' * (rows.count > 1)}, {length} long, pitch {pitch}"

    def with_readable_rows(self, zoom: float) -> "Subject":
        """For drawing only: with deeper rows, if at this zoom they would be mere lines."""
        project, rows = self.project, self.project.rows
        if rows is None or rows.pitch * zoom >= THINNEST_ROW:
            return self
        # Many rows must not make the plan deeper than it is long, which would shrink it again.
        wanted = min(STRETCHED_ROW / (rows.pitch * zoom), self.floor.width / self.floor.height / 5)
        k = style.round_step(max(1, wanted))
        deeper = replace(
            project,
            rows=replace(rows, pitch=rows.pitch * k),
            facility=project.facility and replace(project.facility, height=self.floor.height * k),
            occupied=tuple(replace(r, y=r.y * k, height=r.height * k) for r in project.occupied),
            zones=tuple(replace(z, y=z.y * k, height=z.height * k) for z in project.zones),
            entrances=tuple(replace(e, y=e.y * k) for e in project.entrances),
        )
        rects = ((n, replace(r, y=r.y * k, height=r.height * k)) for n, r in self.layout.items())
        return replace(self, project=deeper, layout=Layout(rects), stretch=k)

    def is_pinned(self, name: str) -> bool:
        """A baseline may show a fixed department somewhere else."""
        moved = (v.departments for v in self.report.violations if v.kind == "moved")
        return self.project.department(name).fixed is not None and (name,) not in moved


def choose_subject(project: Project, baseline: bool = False) -> Subject:
    """The layout, which must be valid, or else the baseline, which need not be."""
    project = as_today(project) if baseline else project
    source = project.layout
    if source is None:
        lack = "no baseline" if baseline else "no layout to export yet; solve it first"
        raise NoValidLayout(f"the project has {lack}")
    report = check(project, source)
    if not (report.valid or baseline):
        raise NoValidLayout(_refusal(report))
    layout = only(project.names, source)
    before = None if baseline else baseline_figures(project)
    return Subject(project, layout, report, Comparison(Figures(project, layout), before), baseline)


def _refusal(report: Report) -> str:
    reasons = [style.printable(v.message) for v in report.violations[:REASONS_SHOWN]]
    if (more := len(report.violations) - REASONS_SHOWN) > 0:
        reasons.append(f"and {more:,} more")
    heading = "the layout is not valid, so it cannot be exported; mend it or solve again:"
    return "\n  ".join([heading, *reasons])
