"""The planner's rules. Each kind has a file that gives its keys, wording and meaning."""

from dataclasses import dataclass
from typing import Literal, get_args

from flpdesigner.model.errors import InputError, require_choice, require_number
from flpdesigner.model.rules import apart, below, left_of, near, on_wall, touch, within
from flpdesigner.model.rules.on_wall import Wall

RuleKind = Literal["left_of", "below", "apart", "on_wall", "touch", "near", "within"]
KINDS = {
    "left_of": left_of.KIND,
    "below": below.KIND,
    "apart": apart.KIND,
    "on_wall": on_wall.KIND,
    "touch": touch.KIND,
    "near": near.KIND,
    "within": within.KIND,
}


@dataclass(frozen=True, slots=True)
class Rule:
    """`a` is left_of or below `b`, apart from or near `b` by `gap`, must touch `b` over `length`,
    or is on_wall `wall` or within `zone`. For apart and near, `b` may be an entrance."""

    kind: RuleKind
    a: str
    b: str | None = None
    gap: float | None = None
    wall: Wall | None = None
    length: float | None = None
    zone: str | None = None

    def __post_init__(self) -> None:
        require_choice("a rule's kind", self.kind, KINDS)
        needed = KINDS[self.kind].other, KINDS[self.kind].measure
        for key in ("b", "gap", "wall", "length", "zone"):
            if (getattr(self, key) is None) == (key in needed):
                verb = "needs" if key in needed else "takes no"
                raise InputError(f"the {self.kind} rule for {self.a!r} {verb} {key!r}")
        if self.a == self.b:
            raise InputError(f"the {self.kind} rule names {self.a!r} twice")
        if self.wall is not None:
            require_choice(f"the wall for {self.a!r}", self.wall, get_args(Wall))
        require_number(f"the gap between {self.a!r} and {self.b!r}", self.gap, 0)
        require_number(f"the length that {self.a!r} and {self.b!r} share", self.length, 0)

    @property
    def names(self) -> tuple[str, ...]:
        return (self.a,) if self.b is None else (self.a, self.b)

    @property
    def other(self) -> str:
        return getattr(self, KINDS[self.kind].other)

    @property
    def measure(self) -> float | None:
        return self.length if self.gap is None else self.gap

    def __str__(self) -> str:
        return KINDS[self.kind].sentence(self)


# Each way to say a rule: its kind, and whether `b` is named first.
PHRASES = {w: (name, bool(i)) for name, kind in KINDS.items() for i, w in enumerate(kind.phrases)}


def phrased(phrase: str, subject: str, other: str, measure: float | None = None) -> Rule:
    """The rule for a sentence such as: Paint, right of, Press."""
    name, backwards = PHRASES[phrase]
    kind, (a, other) = KINDS[name], (other, subject) if backwards else (subject, other)
    keys = {kind.other: other, kind.measure or "gap": measure}
    return Rule(name, a, **keys)  # type: ignore[arg-type]
