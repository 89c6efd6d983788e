"""The first stage takes milliseconds. This replays its iterates at a pace that can be watched."""

import bisect
import math

from flpdesigner.model import Circle, Circles

SECONDS = 1.6
_SAMPLE = 30  # Circles that are enough to tell how far a frame has moved.


class Replay:
    """Frames may be added while it plays; it still ends on time, on the newest."""

    def __init__(self, seconds: float) -> None:
        self._remaining = seconds
        self._frames: list[Circles] = []
        self._marks: list[float] = []  # Where each frame lies along the replay.
        self._position = 0.0

    @property
    def playing(self) -> bool:
        return bool(self._frames) and self._remaining > 0

    def add(self, circles: Circles) -> None:
        # The root gives the first leaps more time than the last nudges, but not all of it.
        step = math.sqrt(_movement(self._frames[-1], circles)) if self._frames else 0
        self._marks.append(step + (self._marks[-1] if self._marks else 0))
        self._frames.append(circles)

    def advance(self, seconds: float) -> Circles | None:
        """The picture after so much more time, or None while there is no frame."""
        if not self._frames:
            return None
        share = 1 if seconds >= self._remaining else seconds / self._remaining
        self._remaining -= seconds
        self._position += share * (self._marks[-1] - self._position)
        after = bisect.bisect_right(self._marks, self._position)
        if share == 1 or after == len(self._frames):
            return self._frames[-1]
        begin, end = self._marks[after - 1 : after + 1]
        between = (self._position - begin) / (end - begin)
        return _blend(self._frames[after - 1], self._frames[after], between)


def _movement(before: Circles, after: Circles) -> float:
    names = list(before)[:: 1 + len(before) // _SAMPLE]
    return sum(math.hypot(after[n].x - before[n].x, after[n].y - before[n].y) for n in names)


def _blend(before: Circles, after: Circles, share: float) -> Circles:
    def blended(a: Circle, b: Circle) -> Circle:
        return Circle(a.x + share * (b.x - a.x), a.y + share * (b.y - a.y), b.radius)

    return {name: blended(circle, after[name]) for name, circle in before.items()}
