"""What the banner over the floor says, and when it goes away."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer

from flpdesigner.gui.canvas.building_commands import make_corridors_aisles
from flpdesigner.gui.deciding.problems import mend_offers
from flpdesigner.gui.shell.actions import Parts
from flpdesigner.gui.shell.menus import Actions
from flpdesigner.gui.widgets import theme
from flpdesigner.gui.widgets.banner import Offer, remedy_offers
from flpdesigner.gui.widgets.refresher import Refresher
from flpdesigner.io.figures.headline import headline_of
from flpdesigner.model import Project
from flpdesigner.model.edits import (
    entrance_flows,
    lacks_sole_vehicle,
    switch_mode,
    with_sole_vehicle,
)
from flpdesigner.model.remodelling.corridors import unentered_corridors
from flpdesigner.solvers import Conflict
from flpdesigner.solvers.remarks import Remark

_NO_AISLES = "This layout has no aisles yet. Fit them into this arrangement, or draw your own."
_SOLE_VEHICLE = "Not every flow has the vehicle yet. Give it to all, to see the cost as money."
_NO_DOORWAY = "Departments enter a corridor only by doorways. Give it walls with doorways, or:"
_NO_ENTRANCES = "Rows cannot be optimised while flows start or end at an entrance."


class _Tip(NamedTuple):
    """Advice that stands for as long as it applies, unless the planner closes it."""

    topic: str
    text: str
    tone: theme.Tone
    offers: Sequence[Offer]


class Advice(QObject):
    def __init__(self, parts: Parts, actions: Actions) -> None:
        super().__init__(parts.window)
        self._parts, self._actions, self._banner = parts, actions, parts.panes.banner
        self._conflict: Conflict | None = None
        self._passing = False  # Whether the message goes with the planner's next move.
        self._tip: _Tip | None = None
        self._closed: set[str] = set()  # Topics.
        self._asked_for_entrance = False
        self._banner.closed.connect(self._close_tip)
        parts.files.noticed.connect(self._show_file_notices)
        parts.files.autosave.failed.connect(self._warn_of_autosave)
        parts.document.opened.connect(self._start_afresh)
        parts.document.opened.connect(self._forget_conflict)
        parts.document.changed.connect(self._follow_aisles)
        parts.solving.changed.connect(self._move_on)
        parts.solving.began.connect(self._forget_conflict)
        Refresher(parts.panes, self._advise, parts.solving.changed)

    def welcome(self) -> None:
        self._passing = True
        self._banner.say(
            "This is an invented plant as it stands today. Optimise it to see what it could save.",
            offers=[
                Offer("Optimise", self._actions["optimise"].trigger),
                Offer("New Project", self._actions["new"].trigger),
            ],
        )

    def _start_afresh(self) -> None:
        self._tip, self._closed = None, set()
        self._banner.hide()

    def _move_on(self) -> None:
        if self._passing:
            self._passing = False
            self._banner.hide()

    def _forget_conflict(self) -> None:
        """One that the planner has hidden is shown again if it stops the next solve."""
        self._conflict = None
        if self._banner.property("tone") == "error":
            self._banner.hide()
            self._parts.document.set_highlight(())

    def _advise(self) -> None:
        self._show_conflict()
        solving = self._parts.solving
        tips = () if solving.task or solving.conflict else self._tips()
        tip = next((each for each in tips if each.topic not in self._closed), None)
        before, self._tip = self._tip, tip
        is_shown = before and self._banner.message.text() == before.text
        # Its offers hold a whole project, so they are renewed after every edit.
        if tip and (not before or tip.text != before.text or (is_shown and tip.offers)):
            if not (self._passing and self._banner.isVisible()):
                self._banner.say(tip.text, tip.tone, tip.offers)
            else:
                self._tip = None  # It has its turn when the passing message has gone.
        elif is_shown and not tip:
            self._banner.hide()

    def _tips(self) -> Iterator[_Tip]:
        """The most pressing first."""
        project, solving = self._parts.document.project, self._parts.solving
        if offers := self._ways_past_entrances():
            yield _Tip("rows", _NO_ENTRANCES, "warning", offers)
        if project.departments and project.aisles and unentered_corridors(project):
            mend = partial(make_corridors_aisles, self._parts.panes.canvas.space)
            yield _Tip("corridor", _NO_DOORWAY, "accent", [Offer("Make It an Aisle", mend)])
        # What is a matter of taste is said only after a search.
        searched = solving.result and solving.search and solving.search.time_limit
        remarks = [each for each in solving.remarks if each.is_fault or searched]
        yield from (self._tip_for(each) for each in remarks if each.is_fault)
        bare = project.layout and not project.aisles_of(project.layout)
        report = self._parts.document.report
        # In rooms along corridors, a layout can be complete without an aisle of its own.
        served = not project.building.is_plain and report and report.valid
        if bare and not served and project.aisles and project.aisles.allowed:
            fit = Offer("Fit Aisles In", self._actions["improve"].trigger)
            yield _Tip("aisles", _NO_AISLES, "accent", [fit])
        if lacks_sole_vehicle(project) and headline_of(project).basis != "money":
            use = Offer("Use for All Flows", self._use_vehicle)
            yield _Tip("vehicle", _SOLE_VEHICLE, "accent", [use])
        yield from (self._tip_for(each) for each in remarks if not each.is_fault)

    def _tip_for(self, remark: Remark) -> _Tip:
        offers = {
            "no_entrance": [Offer("Place an Entrance", self._place_entrance)],
            "no_flows": [Offer("Enter Flows", self._actions["flows"].trigger)],
            "scraps": [Offer("Square Up", self._square_up)],
        }.get(remark.topic) or mend_offers(self._parts.solving, remark)
        return _Tip(
            remark.topic, remark.message, "warning" if remark.is_fault else "accent", offers
        )

    def _close_tip(self) -> None:
        if self._tip and self._banner.message.text() == self._tip.text:
            self._closed.add(self._tip.topic)
        self._advise()

    def _follow_aisles(self, before: Project) -> None:
        if not before.aisles:
            self._closed -= {"aisles", "no_entrance"}
        if self._asked_for_entrance and self._parts.document.project.entrances:
            self._asked_for_entrance = False
            QTimer.singleShot(0, self, lambda: self._parts.panes.canvas.space.use("select"))

    def _place_entrance(self) -> None:
        self._parts.panes.canvas.space.use("entrance")
        self._parts.panes.canvas.setFocus()
        self._asked_for_entrance = True

    def _square_up(self) -> None:
        self._closed.add("scraps")
        self._actions["square_up"].trigger()

    def _use_vehicle(self) -> None:
        document = self._parts.document
        document.edit("Use Vehicle for All Flows", with_sole_vehicle(document.project))

    def _ways_past_entrances(self) -> list[Offer]:
        project = self._parts.document.project
        if not (project.rows and entrance_flows(project)):
            return []
        return [
            Offer("Use Blocks", self._actions["blocks"].trigger),
            Offer("Park Those Flows", self._park_entrance_flows),
        ]

    def _park_entrance_flows(self) -> None:
        """For a file that has them in row mode. Switching to rows parks them by itself."""
        document = self._parts.document
        document.edit("Park Flows at Entrances", switch_mode(switch_mode(document.project)))
        document.message.emit("The flows at entrances return with Blocks.")

    def _show_conflict(self) -> None:
        document, conflict = self._parts.document, self._parts.solving.conflict
        if conflict is self._conflict:
            return
        if conflict is None:
            self._forget_conflict()
        else:
            known, self._conflict = self._conflict, conflict
            if known and known.message == conflict.message and self._banner.isHidden():
                return  # The planner has closed it.
            offers = remedy_offers(document, conflict) or self._ways_past_entrances()
            self._banner.say(conflict.message, "error", offers)
            document.set_highlight(conflict.departments)

    def _show_file_notices(self, notices: Sequence[str]) -> None:
        self._parts.panes.problems.show_file_notices(notices)
        if notices:
            self._passing = True
            self._banner.say(" ".join(notices), "warning")

    def _warn_of_autosave(self, cause: str) -> None:
        self._passing = False
        self._banner.say(
            f"Autosave is not working, so save your work yourself ({cause}).",
            "warning",
            [Offer("Save", self._actions["save"].trigger)],
        )
