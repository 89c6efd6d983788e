"""Products with their routes, and scenarios of demand."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from flpdesigner.model.errors import InputError, require_number, require_positive


@dataclass(frozen=True, slots=True)
class Step:
    """A step of a route `at` a place, with a `load` or `vehicle` for the trip that leaves it."""

    at: str
    load: float | None = None
    vehicle: str | None = None

    def __post_init__(self) -> None:
        require_positive(f"the load that leaves {self.at!r}", self.load)


@dataclass(frozen=True, slots=True)
class Product:
    """`volume` units a period follow a `route` of departments and entrances, `load` on a trip."""

    name: str
    route: tuple[str | Step, ...]
    volume: float
    load: float = 1
    vehicle: str | None = None

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError("a product needs a name")
        if isinstance(self.route, str):
            raise InputError(f"the route of {self.name!r} must be a list of names, not one text")
        object.__setattr__(self, "route", tuple(self.route))
        require_number(f"the volume of {self.name!r}", self.volume, 0)
        require_positive(f"the load of {self.name!r}", self.load)

    @property
    def places(self) -> tuple[str, ...]:
        """The route as names only."""
        return tuple(step if isinstance(step, str) else step.at for step in self.route)

    def legs(self) -> Iterator[tuple[str, str, str | None, float]]:
        """The source, target, vehicle and load of each trip from one step to the next."""
        for step, (source, target) in zip(self.route, pairwise(self.places), strict=False):
            if isinstance(step, str):
                yield source, target, self.vehicle, self.load
            else:
                yield source, target, step.vehicle or self.vehicle, step.load or self.load


@dataclass(frozen=True, slots=True)
class Scenario:
    """A case of demand: `volumes` by product. A product that it leaves out keeps its own.

    The cost of a layout is the mean of its costs in the scenarios, by their `weight`.
    """

    name: str
    weight: float = 1
    volumes: Mapping[str, float] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError("a scenario needs a name")
        object.__setattr__(self, "volumes", dict(self.volumes))
        require_number(f"the weight of {self.name!r}", self.weight, 0)
        for product, volume in self.volumes.items():
            require_number(f"the volume of {product!r} in {self.name!r}", volume, 0)
