"""How well each row's load is known."""

import numpy as np

from weldlife.assessment.classes import Classes
from weldlife.assessment.groups import Groups
from weldlife.assessment.loading import Loading
from weldlife.assessment.rows import Rows
from weldlife.messages import joined, message
from weldlife.numerics import FloatArray, floats
from weldlife.service import damage, scatter
from weldlife.service.scatter import Scatter

_SLOPES = 3.0, 5.0
"""Of the IIW curve, above and below its knee."""
_LIFE = 100
"""The first years of service, whose load sets the slope where it changes."""
_TELLING_ERROR = 1.5
"""In standard deviations: about the error at which a node reaches its limit."""


def scatter_of(rows: Rows, nodes: Groups, classes: Classes, load: Loading) -> Scatter | None:
    """None if every load is exact."""
    if not any(rows.given(f).any() for f in ("stress_scatter", "cycles_scatter", "stress_source")):
        return None
    stress = _of_node(rows, nodes, "stress_scatter", _by_source(rows))
    cycles = _of_node(rows, nodes, "cycles_scatter", np.full(rows.size, np.nan))
    if not (stress.any() or cycles.any()):
        return None
    higher = np.exp(_TELLING_ERROR * scatter.log_deviation(stress))
    return Scatter.of(stress, cycles, _slopes(rows, classes, load, higher))


def _by_source(rows: Rows) -> FloatArray:
    if not (given := rows.given("stress_source")).any():
        return np.full(rows.size, np.nan)
    names, known = rows.names("stress_source"), scatter.SOURCES
    values = floats([known[name][1] if name in known else np.nan for name in names])
    rows.fail(
        given & np.isnan(values),
        "stress_source",
        message(
            "scatter-source-unknown",
            "the source must be one of: {sources}",
            sources=joined((word for word, _ in known.values()), ", "),
        ),
    )
    for word, value in known.values():
        text = message(
            "scatter-by-source",
            'the stress scatter is taken as {percent:.0f} %, our value for "{source}"',
            percent=100 * value,
            source=word,
        )
        rows.note((values == value) & ~rows.given("stress_scatter"), text)
    return values


def _of_node(rows: Rows, nodes: Groups, key: str, otherwise: FloatArray) -> FloatArray:
    """A blank takes the greatest value of its node, whose joints share the error."""
    with rows.computing(rows.given(key)):
        stated = scatter.checked(rows.stated(key), key)
    own = np.where(rows.given(key), np.where(stated < 1, stated, np.nan), otherwise)
    of_node = nodes.spread(nodes.greatest(own))
    rows.note(
        np.isnan(own) & (of_node > 0),
        message(
            "scatter-from-node",
            "{column} is blank, so the greatest of its node is taken",
            column=rows.reference(key),
        ),
    )
    return np.fmax(np.where(np.isnan(own), of_node, own), 0)


def _slopes(rows: Rows, classes: Classes, load: Loading, higher: FloatArray) -> FloatArray:
    """The power of the stress with which damage grows, up to a stress so many times higher.

    It is at least that of the load so far, so that no load to come makes today's Q too low.
    """
    if load.service is None or load.is_service_load is None:
        return np.full(rows.size, _SLOPES[0])
    periods, born = load.service.periods, -np.nan_to_num(load.service.age)
    strength = classes.fat / classes.thickness_factor
    by_damage = load.is_service_load | rows.given("spectrum")
    entered, raised = (
        load.service.damage(damage.IIW, each, by_damage) for each in (strength, strength / higher)
    )
    ratios = (
        periods.total(spans * raised) / periods.total(spans * entered)
        for spans in (periods.spans(born, born + _LIFE), periods.spans(born, 0))
    )
    slope = np.log(np.fmax(*ratios)) / np.log(higher)
    return np.clip(np.nan_to_num(slope, nan=_SLOPES[0]), *_SLOPES)
