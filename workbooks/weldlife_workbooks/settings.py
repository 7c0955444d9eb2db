"""The choices that hold for a whole run."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Self

from weldlife import nodes
from weldlife.service.dates import WARN_DAYS


@dataclass(frozen=True)
class Settings:
    node_method: str = "exact"
    allowed_probability: float = 0.05
    """For nodes whose rows give none."""
    as_of: date | None = None
    """The day that the run judges for; None for the day on which it runs."""
    warn_days: int = WARN_DAYS
    """A date within so many days is `soon`."""

    def __post_init__(self) -> None:
        if self.node_method not in nodes.METHODS:
            raise ValueError(f"the node method must be one of {', '.join(nodes.METHODS)}")
        if not 0 < self.allowed_probability < 1:
            raise ValueError("the allowed probability must be above 0 and below 1")
        if self.warn_days < 0:
            raise ValueError("the days of warning must be zero or more")

    @property
    def day(self) -> date:
        return self.as_of or date.today()

    def on_fixed_day(self) -> Self:
        """The same with its day fixed, so that a run that passes midnight judges for one day."""
        return replace(self, as_of=self.day)

    def plain(self) -> dict[str, Any]:
        """As JSON and Prefect hold them."""
        return vars(self) | {"as_of": self.as_of.isoformat() if self.as_of else ""}
