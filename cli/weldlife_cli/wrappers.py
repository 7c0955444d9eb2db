"""Names of the first release that the design no longer needs. Nothing in weldlife uses them.

`weldlife.released.moved` says under which name each is still imported.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from weldlife.cracks import growth
from weldlife.cracks.defects import InitialDefects
from weldlife.cracks.geometry import Site
from weldlife.cracks.material import Material
from weldlife.cracks.mixed import Mixture
from weldlife.numerics import Arrays, BoolArray, FloatArray
from weldlife_addin.hosts import HOSTS
from weldlife_workbooks.assessment.rows import by_row
from weldlife_workbooks.examples import names
from weldlife_workbooks.results import ResultColumn, ResultKind, ResultTable, columns
from weldlife_workbooks.tables.table import Table
from weldlife_workbooks.templates import nodes
from weldlife_workbooks.templates.declaration import Output, Words
from weldlife_workbooks.templates.standalone import node_status

EXCEL, LIBREOFFICE = (host.name for host in HOSTS[:2])
ALLOWED = node_status.allowed("node")
NODE_NAMES = {
    str(name): Words(str(name), name.of("ru"))
    for name in (
        *map(names.node, (1, 2, 3)),
        *map(names.joints_of_class, (36, 45, 63, 71)),
        names.BUTT_WELD,
        names.RIB,
    )
}


def _cracks(embedded: ArrayLike) -> Mixture:
    return Mixture.of(np.where(embedded, "embedded", "surface"))


def ligament(embedded: ArrayLike, thickness: ArrayLike) -> FloatArray:
    return _cracks(embedded).ligament(thickness)


def unit_intensity(
    embedded: BoolArray,
    depth: FloatArray,
    half_length: FloatArray,
    ligament: FloatArray,
    width: FloatArray,
) -> tuple[FloatArray, FloatArray]:
    return _cracks(embedded).unit_intensity(Site(ligament, width), depth, half_length)


def require_in_range(
    embedded: ArrayLike,
    depth: FloatArray,
    half_length: FloatArray,
    thickness: FloatArray,
    width: FloatArray,
    prefix: str = "",
) -> None:
    _cracks(embedded).require_in_range(depth, half_length, thickness, width, prefix)


def require_depth(
    embedded: ArrayLike, depth: FloatArray, thickness: FloatArray, argument: str
) -> None:
    _cracks(embedded).require(
        lambda kind: (r._replace(argument=argument) for r in kind.depth_rules(depth, thickness))
    )


@dataclass(frozen=True)
class Plates(Arrays):
    embedded: BoolArray
    stress_range: FloatArray
    ligament: FloatArray
    width: FloatArray
    final_depth: FloatArray


def grow(
    plates: Plates, depth: FloatArray, half_length: FloatArray, material: Material
) -> growth.Grown:
    sites = growth.LoadedSites(
        ligament=plates.ligament,
        width=plates.width,
        geometry=_cracks(plates.embedded).numbers,
        stress_range=plates.stress_range,
        final_depth=plates.final_depth,
    )
    return growth.propagate(sites, depth, half_length, material)


class Defects(InitialDefects):
    """`embedded` was a boolean. False and True are also the places of those two geometries."""

    def __init__(
        self,
        embedded: Any = None,
        size: Any = None,
        start_depth: Any = None,
        start_half_length: Any = None,
        thickness: Any = None,
        width: Any = None,
        pore_factor: Any = None,
        *later: Any,
        **named: Any,
    ) -> None:
        geometry = np.asarray(named.pop("geometry", embedded), np.intp)
        sizes = size, start_depth, start_half_length, thickness, width, pore_factor
        super().__init__(geometry, *sizes, *later, **named)


def node_outputs(q: str) -> tuple[Output, ...]:
    """The columns from a joint's Q, given as a formula, to its node's status."""
    first_of_node = "SUMPRODUCT(--({down_to_node}={node}))=1"
    of_node = f'IF({first_of_node},1-PRODUCT(IF({{all_node}}={{node}},1-{{all_group}},1)),"")'
    judged = node_status.judged(doubted="FALSE", group_by="node")
    return (
        replace(nodes.Q, formula=f'IF({{node}}="",NA(),{q})'),
        replace(nodes.GROUP, formula='WELD_QV_NODE({q},IF({counts}="",1,{counts}))'),
        replace(nodes.SUM, formula=of_node, array=True),
        replace(node_status.outputs()[1], formula=judged, array=True),
    )


def row_results(
    name: str,
    table: Table,
    columns: dict[str, tuple[str, Any]],
    exceeds: ArrayLike,
    incomplete: ArrayLike = False,
) -> ResultTable:
    values = {key: cells for key, (_, cells) in columns.items()}
    return by_row(_kind(name, columns), table, values, exceeds, incomplete)


def _kind(name: str, given: dict[str, tuple[str, Any]]) -> ResultKind:
    own = (ResultColumn(key, key, number_format) for key, (number_format, _) in given.items())
    return ResultKind(name, name, columns.of_rows(*own))
