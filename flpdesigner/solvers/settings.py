"""The advanced choices of a solve. None means that the method chooses."""

from dataclasses import dataclass
from typing import Literal, get_args

from flpdesigner.model.errors import require_choice, require_positive

CircleModel = Literal["improved", "ar", "coar", "modcoar", "spring"]
SecondStage = Literal["interior-point", "sdp", "bpl"]


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The first stage's model and parameters, the second stage, and the MILP solver."""

    circle_model: CircleModel = "improved"
    alpha: float | None = None
    dispersion: float | None = None  # The papers' K.
    phi: float | None = None  # In the project's unit of length.
    second_stage: SecondStage | None = None
    milp_solver: str = "highs"

    def __post_init__(self) -> None:
        require_choice("the circle model", self.circle_model, get_args(CircleModel))
        if self.second_stage is not None:
            require_choice("the second stage", self.second_stage, get_args(SecondStage))
        require_positive("α", self.alpha)
        require_positive("K", self.dispersion)
        require_positive("φ", self.phi)
