"""The rules and doubts that each row of a Cracks table must pass by itself."""

import numpy as np
from numpy.typing import ArrayLike

from weldlife.cracks import kind_cautions, plausibility, prognosis, structure, verdict
from weldlife.cracks.defects import InitialDefects
from weldlife.cracks.material import Material
from weldlife.cracks.mixed import Mixture
from weldlife_workbooks.tables.table import Table

COLUMN_OF_ARGUMENT = {"stress_factors": "stress_factor"}


def check_rows(
    table: Table, kinds: np.ndarray, materials: list[Material], stress_factor: ArrayLike = 1.0
) -> None:
    sizes = [table.number(key) for key in ("initial_depth", "initial_half_length", "thickness")]
    width, limit = table.number("width", np.inf), table.number("limit_depth", np.inf)
    share, attachment = table.number("bending_share", 0), table.number("attachment_length", np.inf)
    cracks = Mixture.of(kinds)
    with table.computing():
        kind_cautions.doubt_given_sizes(cracks, sizes[0], sizes[1], sizes[2], width, "initial_")
        kind_cautions.doubt_found_size(cracks, table.number("depth"), sizes[2])
    for material in dict.fromkeys(materials):
        with table.computing([own == material for own in materials]):
            defects = InitialDefects.of(
                kinds, sizes[0], sizes[1], sizes[2], material, width, share, attachment
            )
            defects.found_depth(table.number("depth"))
            defects.last_depth(limit)
            material.state_cautions()
    with table.computing(keys=COLUMN_OF_ARGUMENT):
        plausibility.doubt_limit_depth(limit, np.where(cracks.have_depth, sizes[2], np.inf))
        structure.checked_tolerance(table.number("tolerance", structure.TOLERANCE))
        structure.checked_factors(stress_factor)
    for key, check in (
        ("stress_range", prognosis.checked_stress),
        ("years", verdict.checked_years),
        ("required_years", verdict.checked_required_years),
        ("scatter_factor", verdict.checked_scatter_factor),
    ):
        with table.computing(table.given(key)):
            check(table.number(key))
