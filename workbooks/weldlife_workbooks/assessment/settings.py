"""The choices that hold for a whole run."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Self

from weldlife import nodes
from weldlife.messages import ENGLISH, joined, languages, message
from weldlife.service.dates import WARN_DAYS

__all__ = ["Settings"]


@dataclass(frozen=True)
class Settings:
    node_method: str = "exact"
    allowed_probability: float = 0.05
    """For nodes whose rows give none."""
    as_of: date | None = None
    """The day that the run judges for; None for the day on which it runs."""
    warn_days: int = WARN_DAYS
    """A date within so many days is `soon`."""
    language: str = ENGLISH
    """Of all that people read."""
    own_columns: tuple[str, ...] = ()
    """Headers of the user's own columns. Commas and semicolons in a text separate them too."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "own_columns", _names(self.own_columns))
        if self.node_method not in nodes.METHODS:
            raise ValueError(
                message(
                    "settings-node-method",
                    "the node method must be one of {methods}",
                    methods=joined(nodes.METHODS, ", "),
                )
            )
        if not 0 < self.allowed_probability < 1:
            raise ValueError(
                message("settings-allowed", "the allowed probability must be above 0 and below 1")
            )
        if self.warn_days < 0:
            raise ValueError(
                message("settings-warn-days", "the days of warning must be zero or more")
            )
        if self.language not in languages():
            raise ValueError(
                message(
                    "settings-language",
                    "the language must be one of {languages}",
                    languages=joined(languages(), ", "),
                )
            )

    @property
    def day(self) -> date:
        return self.as_of or date.today()

    def on_fixed_day(self) -> Self:
        """The same with its day fixed, so that a run that passes midnight judges for one day."""
        return replace(self, as_of=self.day)

    def plain(self) -> dict[str, Any]:
        """As JSON and Prefect hold them. `own_columns` is left out if there are none."""
        plain = vars(self) | {"as_of": self.as_of.isoformat() if self.as_of else ""}
        if names := plain.pop("own_columns"):
            plain["own_columns"] = ", ".join(names)
        return plain


def _names(texts: Iterable[str]) -> tuple[str, ...]:
    names = re.split("[,;]", texts if isinstance(texts, str) else ",".join(texts))
    return tuple(dict.fromkeys(filter(None, map(str.strip, names))))
