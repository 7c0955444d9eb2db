"""The Spectra table: named yearly load spectra, and the damage that they do."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from weldlife.assessment import spectrum_rows
from weldlife.assessment.factors import Factors, checked
from weldlife.assessment.remarks import Gravity, Remark, Subject
from weldlife.assessment.rows import Rows
from weldlife.assessment.spectrum_rows import SpectrumRows
from weldlife.assessment.structure import Spectrum, Stressed
from weldlife.messages import message
from weldlife.numerics import FloatArray, IntArray
from weldlife.released import keep_names
from weldlife.service import weibull_ranges
from weldlife.service.dates import DAYS_IN_YEAR
from weldlife_workbooks import results
from weldlife_workbooks.assessment import factors, inputs, records, stray_spectra
from weldlife_workbooks.assessment.context import Context
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.read_traffic import Traffic, as_spelt, traffic_of
from weldlife_workbooks.assessment.telling import Teller
from weldlife_workbooks.results import Assessment, ResultTable
from weldlife_workbooks.tables import kinds
from weldlife_workbooks.tables.case_columns import case_names
from weldlife_workbooks.tables.kinds.spectra import SPECTRUM_RESULTS
from weldlife_workbooks.tables.spelling import name_key
from weldlife_workbooks.tables.table import Table

keep_names(__name__)


def assess_in(context: Context) -> Assessment:
    listed, _ = context.once(spectra_of)
    return Assessment([listed] if listed else [])


def traffic_in(context: Context) -> Traffic:
    return traffic_of(context.reading.tables)


def spectra_of(context: Context) -> tuple[ResultTable | None, dict[str, Spectrum | str]]:
    tables = context.reading.tables
    if kinds.SPECTRA not in tables:
        return None, {}
    users = [tables[kind] for kind in (kinds.JOINTS, kinds.MEASUREMENTS) if kind in tables]
    return assess(tables[kinds.SPECTRA], users, context.once(traffic_in))


def assess(
    table: Table,
    users: Sequence[Table] = (),
    traffic: Traffic = Traffic(),  # noqa: B008
) -> tuple[ResultTable, dict[str, Spectrum | str]]:
    """The result table, and by its folded name each spectrum or why it cannot be used.

    `users` are the tables that name spectra.
    """
    on_stress, groups = _factors(table), Groups(table, table.names("spectrum"))
    given = _rows(groups, on_stress.product, traffic)
    remarks: list[Remark] = []
    with np.errstate(all="ignore"):
        every = Rows(given, Subject.SPECTRA, remarks)
        parts = spectrum_rows.checked(every, groups, traffic.lines, traffic.vehicles)
    Teller({Subject.SPECTRA: (table, Spectrum)}).tell(
        r for r in remarks if r.gravity is Gravity.ERROR
    )
    ranges, cycles = parts.stress_range, parts.cycles_per_year
    scales = _weibull_scales(groups, ranges, cycles)
    shapes = table.number("shape")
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
            found[name_key(name)] = _spectrum(given, rows, scales, shapes)
    stray_spectra.doubt_users(groups, users)
    of_rows = factors.result_columns(on_stress)["Factors"]
    columns = {
        "Factors": [
            results.listed([*filter(None, dict.fromkeys(of_rows[i] for i in rows))])
            for rows in groups.rows
        ],
        "Spectrum": groups.names,
        "Blocks": groups.total(~table.failed),
        "Cycles per year": _latest_cycles(groups, parts),
        "Highest range": groups.greatest(table.result(ranges)),
    }
    status = results.statuses(False, groups.among(gaps), False)
    return groups.by_group(SPECTRUM_RESULTS, columns, status), found


def _rows(groups: Groups, factor: FloatArray, traffic: Traffic) -> Spectrum:
    """All rows of the table. A typed range has its factors in it."""
    table = groups.table
    sequences, names = table.names("cases"), case_names(table.names("cases"))
    spelt = {
        text: "; ".join(names[name_key(name)] for name in spectrum_rows.cases_in(text)) or text
        for text in set(sequences)
    }
    lifts = np.any([table.given(key) for key in ("load_share", "load", "load_class")], axis=0)
    titled = inputs.keywords(table, "duty_group", {})
    daily = table.given("cycles_per_day")
    table.fail(
        daily & table.given("cycles_per_year"),
        "cycles_per_day",
        message("spectrum-daily-twice", "give Cycles per year or Cycles per day, not both"),
    )
    per_day = DAYS_IN_YEAR * table.number("cycles_per_day")
    return records.record(
        Spectrum,
        table,
        cycles_per_year=np.where(daily, per_day, table.number("cycles_per_year")),
        ranges=table.number("stress_range") * factor,
        stress_factor=np.where(table.given("stress_range") | (factor == 1), np.nan, factor),
        duty_group=np.where(lifts, titled, table.names("duty_group")).tolist(),
        vehicle=as_spelt(table.names("vehicle"), traffic.vehicles),
        influence_line=as_spelt(table.names("influence_line"), traffic.lines),
        cases=[spelt[text] for text in sequences],
    )


def _latest_cycles(groups: Groups, parts: SpectrumRows) -> FloatArray:
    """Of a year in each spectrum's last period."""
    last = groups.spread(groups.greatest(parts.start))
    acts = (parts.end > last) & ~groups.table.failed
    return groups.total(np.where(acts, parts.cycles_per_year, 0))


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
    table.need("stress_range", is_weibull & ~table.failed)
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


def _spectrum(every: Spectrum, rows: IntArray, scales: FloatArray, shapes: FloatArray) -> Spectrum:
    """Some rows of the table, with each Weibull row as its blocks."""
    parts = [every.taken(rows[np.isnan(scales[rows])])]
    for i in rows[~np.isnan(scales[rows])].tolist():
        blocks, shares = weibull_ranges.blocks(scales[i], shapes[i])
        counts = {
            key: shares * every.rows(key)[i] for key in ("cycles_per_year", "cycles_in_period")
        }
        parts.append(replace(every.taken(np.array([i])), ranges=blocks, **counts))
    return Spectrum.joined(parts)
