"""The rows of a Measurements table, gathered into cracks."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import numpy as np
from numpy.typing import ArrayLike

from weldlife.cracks import measured, structure, verdict
from weldlife.cracks.geometry import GEOMETRIES, KIND_NUMBERS, THROUGH, TOE
from weldlife.cracks.material import SIMPLE_AIR, Material
from weldlife.cracks.measured import Cracks, Readings, YearlyLoad
from weldlife.messages import message
from weldlife.numerics import BoolArray, FloatArray, IntArray, floats
from weldlife.validity import Caution, Findings, only_where
from weldlife_udfs.functions.cracks import KINDS
from weldlife_workbooks.assessment import environment, factors
from weldlife_workbooks.assessment.factors import Factors
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.materials import materials_of
from weldlife_workbooks.assessment.spectra import Spectrum, spectrum_named
from weldlife_workbooks.tables.spelling import name_key
from weldlife_workbooks.tables.table import Table

_DEFAULTS = {
    "thickness": np.nan,
    "bending_share": 0,
    "attachment_length": np.inf,
    "width": np.inf,
    "tolerance": structure.TOLERANCE,
    "limit_depth": np.inf,
    "limit_length": np.inf,
    "scatter_factor": verdict.SCATTER_FACTOR,
    "longest_interval": measured.LONGEST_INTERVAL,
}


class MeasuredCracks:
    """Arrays and lists have one element for each crack, and `readings` one for each named row."""

    def __init__(
        self, table: Table, material_table: Table | None, spectra: Mapping[str, Spectrum | str]
    ) -> None:
        self.table, self.groups = table, Groups(table, _names(table))
        self._rows = np.flatnonzero(self.groups.index < self.groups.size)
        self.readings = Readings(
            self.groups.index, *(table.number(key) for key in ("date", "depth", "length"))
        )[self._rows]
        self._last_row = self._row_of(table.number("date"))
        self.materials = self._materials(material_table)
        of_rows = [*self.materials, SIMPLE_AIR]
        environment.doubt_laws(table, [of_rows[crack] for crack in self.groups.index.tolist()])
        self.factors = self._factors()
        self.loads = self._loads(spectra)
        self.nodes, self.joints = (
            [table.names(key)[i] if i >= 0 else "" for i in self._named_row(key)]
            for key in ("node", "joint")
        )
        self.repaired = self._value("repaired")
        self.required_years = self._value("required_years", verdict.REQUIRED_YEARS)
        of_material = {
            key: self._value(key, [getattr(each, key) or np.nan for each in self.materials])
            for key in measured.OF_MATERIAL
        }
        self.cracks = Cracks(
            geometry=self._geometry(),
            max_stress=self._max_stress(),
            stress_relieved=self._value("stress_relieved", 0) == 1,
            **{key: self._value(key, default) for key, default in _DEFAULTS.items()},
            **of_material,
        )

    @property
    def failed(self) -> BoolArray:
        return self.groups.total(self.table.failed) > 0

    def check(self, today: int, closed: BoolArray) -> None:
        """`closed` are the repaired cracks, which need only their measurements."""
        table = self.table
        self._fail(np.isnan(self.cracks.thickness), "thickness", table.blank("thickness"))
        last_day = self.readings.greatest(self.readings.day, self.groups.size)
        self._fail(
            (self.repaired < last_day) | (self.repaired > today),
            "repaired",
            message(
                "measured-repair-date",
                "the repair must be from the last measurement to today: a crack that has "
                "come back needs a new name",
            ),
        )
        with Findings() as findings:
            measured.check_readings(self.readings, self.cracks, today)
        for found in (*findings.errors, *findings.doubts):
            where = np.zeros(table.size, bool)
            where[self._rows] = found.where
            tell = table.fail if found.error else table.doubt_cells
            tell(where & ~self.groups.members(self.failed), found.argument, found.message)
        with self.computing(np.arange(self.groups.size)), only_where(~closed):
            verdict.checked_required_years(self.required_years)
            measured.check_cracks(self.cracks, self.readings, self.materials, self.loads)

    @contextmanager
    def computing(self, some: IntArray) -> Iterator[None]:
        """Put the findings about these cracks on the cells that hold the values."""
        with Findings() as findings:
            yield
        for found in (*findings.errors, *findings.cautions):
            where = np.zeros(self.groups.size, bool)
            where[some] = found.where
            where &= ~self.failed
            if found.error:
                self._fail(where, found.argument, found.message)
            elif found.caution is Caution.DOUBT:
                for key, rows in self._cells(where, found.argument):
                    self.table.doubt_cells(rows, key, found.message)
            else:
                self.groups.note_each(where, found.message)

    def _fail(self, cracks: BoolArray, argument: str, cause: str) -> None:
        for key, rows in self._cells(cracks & ~self.failed, argument):
            self.table.fail(rows, key, cause)

    def _cells(self, cracks: BoolArray, key: str) -> Iterator[tuple[str, BoolArray]]:
        """The row of each crack that gives a value, or else its last row."""
        elsewhere = "material" if key in measured.OF_MATERIAL else "spectrum"
        keys = (
            [key, elsewhere]
            if key in (*measured.OF_MATERIAL, "stress_range", "cycles_per_year")
            else [key]
        )
        for each in keys:
            rows = self._row_of(np.where(self.table.given(each), 0, np.nan))
            yield each, self._as_rows(rows[cracks & (rows >= 0)])
            cracks = cracks & (rows < 0)
        last = np.where(self._last_row >= 0, self._last_row, self.groups.first)
        yield key, self._as_rows(last[cracks])

    def _as_rows(self, numbers: IntArray) -> BoolArray:
        return np.bincount(numbers, minlength=self.table.size) > 0

    def _row_of(self, values: FloatArray) -> IntArray:
        """Of each crack, the last row that has its greatest value; -1 if it has no value."""
        groups = self.groups
        rows = np.where(
            values == groups.spread(groups.greatest(values)), np.arange(len(values)), -1
        )
        return groups.greatest(floats(rows)).astype(np.intp)

    def _one(self, key: str, values: FloatArray) -> FloatArray:
        text = message(
            "measured-values-differ",
            "the rows of this crack give different values of {column}",
            column=self.table.kind.by_key[key].header,
        )
        self._fail(self.groups.differ(values), key, text)
        return self.groups.least(values)

    def _value(self, key: str, default: ArrayLike = np.nan) -> FloatArray:
        found = self._one(key, self.table.number(key))
        return np.where(np.isnan(found), default, found)

    def _named_row(self, key: str) -> IntArray:
        """Of each crack, a row that gives a name in this column; -1 if none does."""
        numbers: dict[str, int] = {}
        names = self.table.names(key)
        codes = floats(
            [numbers.setdefault(name_key(n), len(numbers)) if n else np.nan for n in names]
        )
        self._one(key, codes)
        return self._row_of(codes)

    def _geometry(self) -> IntArray:
        table, groups = self.table, self.groups
        names = table.names("kind")
        given = floats([KIND_NUMBERS.get(KINDS.keyword(n) or "", np.nan) for n in names])
        table.fail(table.given("kind") & np.isnan(given), "kind", measured.UNKNOWN_KIND)
        found, has_depth = self._one("kind", given), table.has("depth")[groups.first]
        groups.note_each(
            np.isnan(found) & has_depth,
            message(
                "measured-kind-toe", "no Kind is given, so the crack is taken to be at a weld toe"
            ),
        )
        groups.note_each(
            np.isnan(found) & ~has_depth,
            message(
                "measured-kind-through",
                "no Kind and no Depth are given, so the crack is taken to be through the plate",
            ),
        )
        assumed = np.where(has_depth, GEOMETRIES.index(TOE), GEOMETRIES.index(THROUGH))
        return np.where(np.isnan(found), assumed, found).astype(np.intp)

    def _materials(self, material_table: Table | None) -> list[Material]:
        of_rows = materials_of(self.table, material_table, SIMPLE_AIR)
        return [of_rows[i] if i >= 0 else SIMPLE_AIR for i in self._named_row("material").tolist()]

    def _factors(self) -> Factors:
        """A title's factor fills a blank, and must not contradict another row of the crack."""
        each = {}
        for key, values in factors.read(self.table).each.items():
            self._one(key, self.table.number(key))
            each[key] = self.groups.greatest(values)
        return Factors(each)

    def _max_stress(self) -> FloatArray:
        """Factors raise it, but do not lower it: it holds the dead load too."""
        stated, factor = self._value("max_stress"), np.maximum(self.factors.product, 1)
        self.groups.note_each(
            (factor > 1) & (stated > 0),
            message("measured-max-stress-raised", "Max stress is multiplied by the factors too"),
        )
        return np.where(stated > 0, stated * factor, stated)

    def _loads(self, spectra: Mapping[str, Spectrum | str]) -> list[YearlyLoad | None]:
        table = self.table
        stress, cycles = self._value("stress_range"), self._value("cycles_per_year")
        rows = self._named_row("spectrum")
        for key, values in (("stress_range", stress), ("cycles_per_year", cycles)):
            text = message(
                "load-not-both",
                "give a Spectrum or {column}, not both",
                column=table.kind.by_key[key].header,
            )
            self._fail((rows >= 0) & ~np.isnan(values), key, text)
        self._fail(np.isnan(stress) & ~np.isnan(cycles), "stress_range", measured.HALF_A_LOAD)
        self._fail(np.isnan(cycles) & ~np.isnan(stress), "cycles_per_year", measured.HALF_A_LOAD)
        loads: list[YearlyLoad | None] = []
        for crack, row in enumerate(rows.tolist()):
            block = slice(crack, crack + 1)
            load = None if np.isnan(stress[crack]) else YearlyLoad(stress[block], cycles[block])
            if row >= 0:
                spectrum = spectrum_named(table.names("spectrum")[row], spectra)
                if isinstance(spectrum, Spectrum):
                    load = YearlyLoad(spectrum.ranges, spectrum.cycles_per_year)
                else:
                    table.fail_row(row, "spectrum", spectrum)
            factor = self.factors.product[crack]
            loads.append(load and YearlyLoad(load.ranges * factor, load.cycles))
        self.groups.note_each(
            (self.factors.product != 1) & np.array([load is None for load in loads], bool),
            message(
                "measured-factor-without-load",
                "the crack has no load, so factors do not change its measured pace",
            ),
        )
        return loads


def _names(table: Table) -> list[str]:
    """A crack is named with its structure. A row without one is of the structure in the nearest
    row of that crack above it, or else below it."""
    pairs = list(zip(table.sheet_names, map(name_key, table.names("crack")), strict=True))
    structures = table.names("structure")
    latest = {pair: name for pair, name in zip(pairs[::-1], structures[::-1], strict=True) if name}
    names = []
    for pair, crack, own in zip(pairs, table.names("crack"), structures, strict=True):
        latest[pair] = own or latest.get(pair, "")
        names.append(f"{latest[pair]} / {crack}" if crack and latest[pair] else crack)
    return names
