"""Charts of results, before they are drawn."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import worded
from weldlife_udfs.cells import INFINITE_LIFE

CHARTS_PER_TABLE = 6
_LAST_DAY = date(5000, 1, 1).toordinal()


@dataclass(frozen=True)
class Trace:
    """`mark` is `line`, `dashes`, `dots` or `rings`."""

    label: str
    mark: str
    x: list[float]
    y: list[float]

    @classmethod
    def of(cls, label: str, mark: str, x: ArrayLike, y: ArrayLike) -> "Trace":
        """The finite points, to the precision that a picture can show."""
        points = np.array(np.broadcast_arrays(x, y), dtype=float).reshape(2, -1)
        kept = points[:, (np.abs(points) < INFINITE_LIFE).all(axis=0)].tolist()
        return cls(label, mark, *([float(f"{value:.4g}") for value in axis] for axis in kept))

    @classmethod
    def of_days(cls, label: str, mark: str, days: ArrayLike, y: ArrayLike) -> "Trace":
        """The same for days as ordinals, which need all their figures."""
        points = np.array(np.broadcast_arrays(days, y), dtype=float).reshape(2, -1)
        points = points[:, np.isfinite(points).all(axis=0) & (points[0] < _LAST_DAY)]
        return replace(cls.of(label, mark, *points), x=np.round(points[0], 1).tolist())


@dataclass(frozen=True)
class Chart:
    """`topic` is the name of the summary's section that shows it."""

    topic: str
    title: str
    x_label: str
    y_label: str
    traces: list[Trace]
    log_x: bool = False
    log_y: bool = False
    dated: bool = False
    """Whether x holds days, as ordinals."""
    band: tuple[int, ...] = ()
    """The numbers of two traces, between which the area is shaded."""

    def in_language(self, language: str) -> "Chart":
        return replace(
            self,
            title=worded(self.title, language),
            x_label=worded(self.x_label, language),
            y_label=worded(self.y_label, language),
            traces=[replace(trace, label=worded(trace.label, language)) for trace in self.traces],
        )
