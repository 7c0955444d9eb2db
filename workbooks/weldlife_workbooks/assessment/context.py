"""What the assessment of one table may know of its workbook."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

from weldlife_workbooks.assessment.settings import Settings

if TYPE_CHECKING:
    from weldlife_workbooks.tables.reading import Reading

Shared = TypeVar("Shared")


@dataclass
class Context:
    reading: "Reading"
    settings: Settings
    _made: dict[Any, Any] = field(default_factory=dict)

    def once(self, make: Callable[["Context"], Shared]) -> Shared:
        """What several tables need, such as the spectra, is made only once."""
        if make not in self._made:
            self._made[make] = make(self)
        made: Shared = self._made[make]
        return made
