"""What the baseline settles before any search: which aisles stay, and who has to move."""

from dataclasses import replace
from typing import NamedTuple

from flpdesigner.model import Aisle, Aisles, InputError, Layout, Project, Violation
from flpdesigner.model.baseline import without_drawn
from flpdesigner.model.geometry import only
from flpdesigner.model.moves import cost_of_moving, moved_departments, with_limits
from flpdesigner.model.validity import violations
from flpdesigner.solvers import wording
from flpdesigner.solvers.results import Conflict, Remedy

STRAIGHTEN = "Straighten the baseline"
TOO_FAR = "The baseline is as it was: it has no faults that a slight shift would mend."
_OF_AISLES = ("aisle", "unreached")


def require_movable(project: Project) -> None:
    if project.rows:
        raise InputError("row mode cannot limit the moves; remove the limit, or use blocks")
    if not project.baseline:
        raise InputError(
            "moves are counted against a baseline, and the project has none; set today's layout "
            "as the baseline"
        )


def today_of(project: Project) -> Layout:
    """The baseline as a layout of this project."""
    baseline = without_drawn(project, only(project.names, project.baseline or {}))
    return baseline if project.aisles else Layout(baseline, ())


def kept_aisles(project: Project) -> tuple[Aisle, ...] | None:
    """The baseline's own aisles. None if the solver may lay others."""
    today, may_change = today_of(project), project.moves and project.moves.change_aisles
    if project.aisles and (may_change or not project.aisles_of(today)):
        return None
    return today.network


def keeps_aisles(project: Project, layout: Layout) -> bool:
    kept = kept_aisles(project)
    return not project.aisles or kept is None or set(kept) == set(layout.network)


def with_aisles_held(project: Project) -> Project:
    """The project with the baseline's aisles as fixed ones, if they are to stay."""
    kept, settings = kept_aisles(project), project.aisles
    if settings is None or kept is None:
        return project
    return replace(project, aisles=Aisles(settings.width, settings.fixed + kept, automatic=False))


def limits_bind(project: Project) -> bool:
    """Whether the limits, or aisles that must stay, could rule out a valid layout."""
    limits, placed = project.moves, tuple(today_of(project))
    assert limits is not None
    return (
        (limits.most is not None and limits.most < len(placed))
        or (limits.budget is not None and limits.budget < cost_of_moving(project, placed))
        or (project.aisles is not None and kept_aisles(project) is not None)
    )


class Needs(NamedTuple):
    """The baseline's faults, with the pins where they are now, and what they call for."""

    faults: tuple[Violation, ...]
    repinned: tuple[str, ...]  # Pinned elsewhere than in the baseline.
    forced: tuple[str, ...]  # These must move,
    pairs: tuple[tuple[str, ...], ...]  # and one of each of these.
    stuck: tuple[Violation, ...]  # No department's move can mend these.


def needs_of(project: Project) -> Needs:
    pins, free_aisles = project.pins, kept_aisles(project) is None
    found = violations(replace(project, moves=None), today_of(project).with_rects(pins))
    ignored = ("missing", *_OF_AISLES * free_aisles)
    faults = tuple(fault for fault in found if fault.kind not in ignored)
    movers = [tuple(name for name in fault.departments if name not in pins) for fault in faults]
    forced = tuple(dict.fromkeys(names[0] for names in movers if len(names) == 1))
    pairs = (names for names in movers if len(names) > 1 and not set(names) & set(forced))
    stuck = (fault for fault, names in zip(faults, movers, strict=True) if not names)
    repinned = moved_departments(project, pins)
    return Needs(faults, repinned, forced, tuple(dict.fromkeys(pairs)), tuple(stuck))


def faults_in_words(needs: Needs) -> str:
    first, more = needs.faults[0].message, len(needs.faults) - 1
    others = f", and {more} more fault{'s' * (more > 1)}" * bool(more)
    pins = "with the pins where they are now" * bool(needs.repinned)
    return f"The baseline is not valid {pins or 'as it stands'} ({first}{others})."


def notices(project: Project, needs: Needs) -> list[str]:
    """What the planner should know about the baseline before the search."""
    said, today = [], today_of(project)
    if needs.faults:
        said.append(
            f"{faults_in_words(needs)} What has to move to mend that counts as a move; if it was "
            "only traced roughly, straighten it first."
        )
    if needs.repinned:
        names = wording.listed(needs.repinned)
        said.append(f"Pinned elsewhere than in the baseline, and so counted as moved: {names}.")
    if new := [name for name in project.names if name not in today]:
        said.append(f"Not in the baseline, and so placed free of charge: {wording.listed(new)}.")
    has_corridors = any(region.is_corridor for region in project.occupied)
    if project.aisles and not (project.aisles_of(today) or has_corridors):
        said.append("The baseline has no aisles, so they are laid anew.")
    return said


def hopeless(project: Project, needs: Needs) -> Conflict | None:
    """Why no search could mend the baseline within the limits."""
    if needs.stuck:
        fault = needs.stuck[0]
        message = f"The baseline's aisles are to stay, but they do not serve: {fault.message}."
        return Conflict(message, fault.departments, remedy=let_aisles_change(project))
    names = [*needs.repinned, *needs.forced]
    spent, count = cost_of_moving(project, names), len(names)
    for pair in needs.pairs:  # Pairs with no department in common take a move each.
        if not set(pair) & set(names):
            names += pair
            spent += min(project.department(name).move_cost for name in pair)
            count += 1
    limits = project.moves
    if limits and limits.most is not None and count > limits.most:
        need = f"{count} move{'s' * (count > 1)}, and the limit is {limits.most}"
        remedy = Remedy(f"Raise the limit to {count}", with_limits(project, most=count))
    elif limits and limits.budget is not None and spent > limits.budget:
        price, budget = wording.number(spent), wording.number(limits.budget)
        need = f"moves that cost {price}, and the budget is {budget}"
        remedy = Remedy(f"Raise the budget to {price}", with_limits(project, budget=spent))
    else:
        return None
    cause = faults_in_words(needs) if needs.faults else "Pins differ from the baseline."
    return Conflict(f"{cause} Mending that takes at least {need}.", tuple(names), remedy=remedy)


def nothing_found(project: Project, needs: Needs) -> Conflict:
    """The conflict to report after a search that found nothing within the limits."""
    today = today_of(project)
    new = tuple(name for name in project.names if name not in today)
    causes = [faults_in_words(needs)] if needs.faults else []
    causes += [f"Room is needed for {wording.listed(new)}."] * bool(new)
    held = project.aisles and project.aisles.allowed and kept_aisles(project) is not None
    advice = "Allow more moves or more time" + ", or let the aisles change" * bool(held)
    message = " ".join(["No valid layout was found within the limits.", *causes, f"{advice}."])
    remedy = let_aisles_change(project) if held else None
    return Conflict(message, new + needs.forced, remedy=remedy)


def let_aisles_change(project: Project) -> Remedy:
    return Remedy("Let the aisles change", with_limits(project, change_aisles=True))
