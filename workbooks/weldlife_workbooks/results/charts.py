"""Charts of results, before they are drawn."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from weldlife.messages import worded
from weldlife_udfs.cells import INFINITE_LIFE

CHARTS_PER_TABLE = 6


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

    def in_language(self, language: str) -> "Chart":
        return replace(
            self,
            title=worded(self.title, language),
            x_label=worded(self.x_label, language),
            y_label=worded(self.y_label, language),
            traces=[replace(trace, label=worded(trace.label, language)) for trace in self.traces],
        )
