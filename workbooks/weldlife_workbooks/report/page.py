"""report.html: the fleet page. One file, which shows its verdicts also without its script."""

import base64
import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache

from weldlife.messages import message, plural
from weldlife.released import keep_names
from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.report import figures, listings, plots, programme, standings, text
from weldlife_workbooks.report.figures import Figure
from weldlife_workbooks.report.fleet import CONCLUSION, Fleet
from weldlife_workbooks.report.grids import Grid, grid
from weldlife_workbooks.report.rendering import PAGES, rendered
from weldlife_workbooks.report.sections import SECTIONS
from weldlife_workbooks.report.summary import Summary, finished, label
from weldlife_workbooks.results import Chart, ResultTable, Trace  # noqa: F401  released here
from weldlife_workbooks.state.jobs import SUMMARY

keep_names(__name__)

_ROWS, _LIST_ROWS, _BARS, _PLOTS = 25, 100, 15, 6
_WITHOUT_SCRIPT = {"structures": 1000, "actions": 100, "programme": 100, "changes": 100}
"""How many rows of these lists stand in the page itself."""
_BYTES_OF_DATA_AND_CHARTS, _LEAST_BYTES_OF_CHARTS = 3_800_000, 100_000


@dataclass(frozen=True)
class _Tile:
    count: int
    label: str
    view: str = "actions"
    alarming: bool = True


@dataclass(frozen=True)
class _Part:
    title: str
    grid: Grid
    unsure: int = 0
    """Rows that are not fully computed may rank too low to be shown, so they are counted."""
    bars: str = ""
    figures: list[Figure] = field(default_factory=list)


def render(summary: Summary) -> bytes:
    fleet, (script, script_hash) = Fleet(summary), _script()
    data = listings.embedded(fleet.data())
    records = [fleet.records[row["Workbook"]] for row in fleet.structures]
    room = _BYTES_OF_DATA_AND_CHARTS - len(data.encode("utf-8", "replace"))
    charts = figures.of_structures(
        records, max(room, _LEAST_BYTES_OF_CHARTS), summary.day, summary.language
    )
    return rendered(
        "report.html.jinja",
        summary.language,
        title=text.TITLE,
        run=summary.runs[0],
        finished=finished(summary.runs[0]),
        day=summary.day,
        summary_file=SUMMARY,
        tiles=_tiles(fleet),
        fleet=fleet,
        marks=standings.WORDS,
        programme=programme,
        conclusion=CONCLUSION,
        plain={
            name: _grid(summary, listing.table, most, len(listing.rows))
            for name, most in _WITHOUT_SCRIPT.items()
            for listing in [fleet.listings[name]]
        },
        rankings=list(_rankings(fleet)),
        inputs=list(_inputs(summary)),
        charts=[
            (place, own, len(own) < len(record.charts))
            for place, (own, record) in enumerate(zip(charts, records, strict=True))
            if record.charts
        ],
        data=data,
        script=script,
        script_hash=script_hash,
    )


@cache
def _script() -> tuple[str, str]:
    """With its hash, by which the page's policy allows this script and no other."""
    script = "".join((PAGES / name).read_text("utf-8") for name in ("xlsx.js", "fleet.js"))
    return script, base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()


def _tiles(fleet: Fleet) -> list[_Tile]:
    summary = fleet.summary
    run, problems = summary.runs[0], len(summary.problems)
    books, nodes, above = run.workbooks, run.nodes, run.nodes_exceeding
    soon = summary.actions["Due"].count(dates.SOON)
    others = summary.actions["Exceeds"].count(True) - above
    tiles = [
        _Tile(books, plural("tile-workbooks", "workbook", "workbooks", books), "structures", False),
        _Tile(nodes, plural("tile-nodes", "node", "nodes", nodes), "nodes", False),
        _Tile(
            above,
            plural(
                "tile-above",
                "nodes that exceed",
                "nodes that exceed",
                above,
            ),
        ),
        _Tile(soon, plural("tile-soon", "due soon", "due soon", soon)),
        _Tile(
            others,
            plural("tile-others", "other results that exceed", "other results that exceed", others),
        ),
        _Tile(problems, plural("tile-problems", "problem", "problems", problems), "inputs"),
    ]
    if late := sum(standings.LATE in node["Status"] for node in fleet.nodes):
        words = message("tile-late", "within limits, inspection overdue")
        tiles.insert(3, _Tile(late, words, "programme"))
    if doubts := summary.doubts:
        tiles.append(_Tile(doubts, message("tile-doubts", "not used, in doubt"), "inputs"))
    if skipped := len(summary.skipped):
        words = plural("tile-passed-over", "passed over", "passed over", skipped)
        tiles.append(_Tile(skipped, words, "inputs", False))
    if left := len(summary.departed):
        words = plural("tile-left", "workbook left the summary", "workbooks left the summary", left)
        tiles.append(_Tile(left, words, "changes"))
    return tiles


def _grid(
    summary: Summary, table: ResultTable, most: int, length: int = 0, on_one_page: bool = False
) -> Grid:
    links = {label(r): r.output_name for r in summary.records if r.output_sha256}
    top = listings.without_far_dates(table.head(most), summary.day)
    shown = grid(top, most, summary.language, links, on_one_page)
    return replace(shown, length=length or len(table))


def _rankings(fleet: Fleet) -> Iterator[_Part]:
    summary = fleet.summary
    for section in SECTIONS:
        if table := summary.ranked.get(section.name):
            yield _Part(
                section.title,
                _grid(summary, table, _ROWS, on_one_page=True),
                sum(map(table["Status"].count, (results.INCOMPLETE, results.ERROR))),
                plots.risk_ranking(table.head(_BARS), summary.language) if section.bars else "",
                _figures(fleet, table),
            )


def _inputs(summary: Summary) -> Iterator[_Part]:
    def listing(title: str, table: ResultTable, most: int = _LIST_ROWS) -> _Part:
        return _Part(title, _grid(summary, table, most))

    yield listing(summary.problems.sheet, summary.problems)
    if summary.notices:
        yield listing(summary.families.sheet, summary.families)
    if table := summary.not_used:
        yield listing(table.sheet, table, min(max(_ROWS, summary.doubts), _LIST_ROWS))
    if summary.skipped:
        yield listing(summary.passed_over.sheet, summary.passed_over)
    yield listing(summary.workbooks.sheet, summary.workbooks)
    yield listing(message("report-runs", "Runs"), summary.history)


def _figures(fleet: Fleet, table: ResultTable) -> list[Figure]:
    """The charts of a section, in the order of the workbooks in its ranking."""
    charts = [
        (stored, fleet.names[book])
        for book in dict.fromkeys(table["Workbook"])
        for stored in fleet.records[book].charts
        if stored["topic"] == table.name
    ]
    return [
        figures.drawn(each, fleet.today, fleet.language, name) for each, name in charts[:_PLOTS]
    ]
