"""The choices that hold for a whole run."""

from dataclasses import dataclass

from weldlife import nodes


@dataclass(frozen=True)
class Settings:
    node_method: str = "exact"
    allowed_probability: float = 0.05
    """For nodes whose rows give none."""

    def __post_init__(self) -> None:
        if self.node_method not in nodes.METHODS:
            raise ValueError(f"the node method must be one of {', '.join(nodes.METHODS)}")
        if not 0 < self.allowed_probability < 1:
            raise ValueError("the allowed probability must be above 0 and below 1")
