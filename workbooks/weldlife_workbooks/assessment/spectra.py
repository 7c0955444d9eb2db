"""The Spectra table: named yearly load spectra, and the damage that they do."""

from collections.abc import Sequence

import numpy as np

from weldlife.assessment.factors import Factors, checked
from weldlife.assessment.remarks import Remark, Subject
from weldlife.assessment.rows import Rows
from weldlife.assessment.structure import Spectrum, Stressed
from weldlife.messages import message
from weldlife.numerics import FloatArray
from weldlife.released import keep_names
from weldlife.service import weibull_ranges
from weldlife.validity import not_negative
from weldlife_workbooks import results
from weldlife_workbooks.assessment import factors, records, stray_spectra
from weldlife_workbooks.assessment.context import Context
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.telling import Teller
from weldlife_workbooks.results import Assessment, ResultTable
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.tables.kinds.spectra import SPECTRUM_RESULTS
from weldlife_workbooks.tables.spelling import name_key
from weldlife_workbooks.tables.table import Table

keep_names(__name__)


def assess_in(context: Context) -> Assessment:
    listed, _ = context.once(spectra_of)
    return Assessment([listed] if listed else [])


def spectra_of(context: Context) -> tuple[ResultTable | None, dict[str, Spectrum | str]]:
    tables = context.reading.tables
    users = [tables[kind] for kind in (kinds.JOINTS, kinds.MEASUREMENTS) if kind in tables]
    return assess(tables[kinds.SPECTRA], users) if kinds.SPECTRA in tables else (None, {})


def assess(
    table: Table, users: Sequence[Table] = ()
) -> tuple[ResultTable, dict[str, Spectrum | str]]:
    """The result table, and by its folded name each spectrum or why it cannot be used.

    `users` are the tables that name spectra.
    """
    on_stress = _factors(table)
    with table.computing():
        ranges = not_negative(
            table.number("stress_range"),
            "stress_range",
            message("load-label-stress-range", "the stress range"),
        )
        ranges = ranges * on_stress.product
        cycles = not_negative(
            table.number("cycles_per_year"),
            "cycles_per_year",
            message("load-label-yearly-cycles", "cycles per year"),
        )
    groups = Groups(table, table.names("spectrum"))
    scales = _weibull_scales(groups, ranges, cycles)
    gaps, faults = groups.gaps("spectrum"), groups.faults("spectrum")
    found: dict[str, Spectrum | str] = {}
    for group, (name, rows) in enumerate(zip(groups.names, groups.rows, strict=True)):
        groups.note(group, gaps.get(group, ""))
        if name_key(name) in found:
            found[name_key(name)] = message(
                "load-spectrum-twice", 'the spectrum "{name}" stands on several sheets', name=name
            )
        elif group in faults:
            found[name_key(name)] = message(
                "load-spectrum-incomplete",
                'the spectrum "{name}" is incomplete: {cause} on {sheet}',
                name=name,
                cause=faults[group],
                sheet=groups.sheets[group],
            )
        else:
            found[name_key(name)] = _spectrum(
                ranges[rows], cycles[rows], scales[rows], table.number("shape")[rows]
            )
    stray_spectra.doubt_users(groups, users)
    of_rows = factors.result_columns(on_stress)["Factors"]
    columns = {
        "Factors": [
            results.listed([*filter(None, dict.fromkeys(of_rows[i] for i in rows))])
            for rows in groups.rows
        ],
        "Spectrum": groups.names,
        "Blocks": groups.total(~table.failed),
        "Cycles per year": groups.total(np.where(table.failed, 0, cycles)),
        "Highest range": groups.greatest(table.result(ranges)),
    }
    status = results.statuses(False, groups.among(gaps), False)
    return groups.by_group(SPECTRUM_RESULTS, columns, status), found


def _factors(table: Table) -> Factors:
    remarks: list[Remark] = []
    given = Stressed(origin=records.origin(table, Stressed), **factors.read(table))
    checked_factors = checked(Rows(given, Subject.JOINTS, remarks))
    Teller({Subject.JOINTS: (table, Stressed)}).tell(remarks)
    return checked_factors


def _weibull_scales(groups: Groups, ranges: FloatArray, cycles: FloatArray) -> FloatArray:
    """NaN for a row that is one block."""
    table = groups.table
    is_weibull, has_reference = table.given("shape"), table.given("reference_cycles")
    table.need("shape", has_reference)
    groups.note_each(
        groups.total(is_weibull & ~has_reference) > 0,
        message(
            "weibull-once-a-year",
            "no Reference cycles are given, so the Weibull row's range is taken to "
            "be exceeded once a year",
        ),
    )
    with table.computing(is_weibull, {"max_range": "stress_range", "cycles": "reference_cycles"}):
        reference = np.where(has_reference, table.number("reference_cycles"), cycles)
        return weibull_ranges.scale_of(ranges, table.number("shape"), reference)


def _spectrum(
    ranges: FloatArray, cycles: FloatArray, scales: FloatArray, shapes: FloatArray
) -> Spectrum:
    plain = np.isnan(scales)
    parts = [(ranges[plain], cycles[plain])]
    for i in np.flatnonzero(~plain).tolist():
        blocks, shares = weibull_ranges.blocks(scales[i], shapes[i])
        parts.append((blocks, shares * cycles[i]))
    return Spectrum(*np.concatenate(parts, axis=1))
