"""One way to run a model: the weights of its features, its beams, and its calibration."""

from dataclasses import dataclass, field
from typing import Any

Weights = dict[str, list[float]]  # by feature name, as in a Moses list


@dataclass(frozen=True)
class Profile:
    weights: list[Weights]  # for classical text, then for modern text if the model tells them apart
    beam: int  # hypotheses that go on from a node
    threshold: float  # how far a hypothesis may fall behind the best at its node
    margin: float  # how far an edge may fall behind the best of its span, before the search
    settings: dict[str, float] = field(default_factory=dict)  # the recipe's own
    modern_above: float = 0.0  # the log odds above which a sentence counts as modern
    sharpness: float = 1.0  # turns scores into log-probabilities
    # The log odds that a word is right: a constant, and weights for its posterior's log odds and its rarity.
    calibration: list[list[float]] = field(default_factory=lambda: [[0.0, 1.0, 0.0]])

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> "Profile":
        """Raises TypeError or ValueError if the fields are not those of a profile."""
        profile = cls(**fields)
        if not profile.calibration or any(len(list(map(float, row))) != 3 for row in profile.calibration):
            raise ValueError("the calibration is malformed")
        if not 0 < profile.sharpness < 1e3:
            raise ValueError("the sharpness is out of range")
        return profile
