"""What the banner over the floor says, and when it goes away."""

from collections.abc import Sequence

from PySide6.QtCore import QObject

from flpdesigner.gui.shell.actions import Parts
from flpdesigner.gui.shell.menus import Actions
from flpdesigner.gui.widgets.banner import Offer, remedy_offers
from flpdesigner.gui.widgets.refresher import Refresher
from flpdesigner.io.figures.headline import headline_of
from flpdesigner.model.edits import (
    entrance_flows,
    lacks_sole_vehicle,
    switch_mode,
    with_sole_vehicle,
)
from flpdesigner.solvers import Conflict

_NO_AISLES = "This layout has no aisles yet. Fit them into this arrangement, or draw your own."
_SOLE_VEHICLE = "Flows go without the one vehicle. Give it to them all, to see the cost as money."
_NO_ENTRANCES = "Rows cannot be optimised while flows start or end at an entrance."


class Advice(QObject):
    def __init__(self, parts: Parts, actions: Actions) -> None:
        super().__init__(parts.window)
        self._parts, self._actions, self._banner = parts, actions, parts.panes.banner
        self._conflict: Conflict | None = None
        self._passing = False  # Whether the message goes with the planner's next move.
        self._offered_vehicle = self._offered_aisles = self._warned_of_entrances = False
        parts.files.noticed.connect(self._show_file_notices)
        parts.files.autosave.failed.connect(self._warn_of_autosave)
        parts.document.opened.connect(self._start_afresh)
        parts.document.opened.connect(self._forget_conflict)
        parts.solving.changed.connect(self._move_on)
        parts.solving.began.connect(self._forget_conflict)
        Refresher(parts.panes, self._advise, parts.solving.changed)

    def welcome(self) -> None:
        self._passing = True
        self._banner.say(
            "This is an invented example. Press Optimise, drag a department, or start your own.",
            offers=[
                Offer("Optimise", self._actions["optimise"].trigger),
                Offer("New Project", self._actions["new"].trigger),
            ],
        )

    def _start_afresh(self) -> None:
        self._offered_vehicle = self._offered_aisles = self._warned_of_entrances = False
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
        self._offer_aisles()
        self._offer_vehicle()
        self._warn_of_entrances()

    def _offer_aisles(self) -> None:
        """The offer stands while the planner chooses a width, unless it is closed."""
        project, solving = self._parts.document.project, self._parts.solving
        bare = project.layout and not project.aisles_of(project.layout)
        wanted = bare and project.aisles and project.aisles.allowed
        wanted = bool(wanted and not (solving.task or solving.conflict))
        if wanted and not self._offered_aisles:
            self._passing = False
            self._banner.say(
                _NO_AISLES, offers=[Offer("Fit Aisles In", self._actions["improve"].trigger)]
            )
        elif not wanted and self._banner.message.text() == _NO_AISLES:
            self._banner.hide()
        self._offered_aisles = wanted

    def _offer_vehicle(self) -> None:
        project, solving = self._parts.document.project, self._parts.solving
        wanted = lacks_sole_vehicle(project) and headline_of(project).basis != "money"
        if wanted and not (self._offered_vehicle or solving.conflict):
            self._passing = False
            self._banner.say(_SOLE_VEHICLE, offers=[Offer("Use for All Flows", self._use_vehicle)])
        elif not wanted and self._banner.message.text() == _SOLE_VEHICLE:
            self._banner.hide()
        self._offered_vehicle = wanted

    def _use_vehicle(self) -> None:
        document = self._parts.document
        document.edit("Use Vehicle for All Flows", with_sole_vehicle(document.project))

    def _warn_of_entrances(self) -> None:
        offers = [] if self._parts.solving.conflict else self._ways_past_entrances()
        if offers and not self._warned_of_entrances:
            self._passing = False
            self._banner.say(_NO_ENTRANCES, "warning", offers)
        elif not offers and self._banner.message.text() == _NO_ENTRANCES:
            self._banner.hide()
        self._warned_of_entrances = bool(offers)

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
