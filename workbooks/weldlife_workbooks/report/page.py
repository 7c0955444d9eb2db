"""report.html: one file with no script, whose size does not grow with the fleet."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from weldlife.messages import message, plural
from weldlife.released import keep_names
from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.report import plots, text
from weldlife_workbooks.report.grids import Grid, grid
from weldlife_workbooks.report.rendering import rendered
from weldlife_workbooks.report.sections import SECTIONS
from weldlife_workbooks.report.summary import Summary, finished, label
from weldlife_workbooks.results import Chart, ResultTable, Trace
from weldlife_workbooks.state.jobs import SUMMARY

keep_names(__name__)

_ROWS, _LIST_ROWS, _BARS, _PLOTS = 25, 100, 15, 6


@dataclass(frozen=True)
class _Tile:
    count: int
    label: str
    alarming: bool = True


@dataclass(frozen=True)
class _Figure:
    title: str
    workbook: str
    svg: str


@dataclass(frozen=True)
class _Part:
    title: str
    grid: Grid
    unsure: int = 0
    """Rows that are not fully computed may rank too low to be shown, so they are counted."""
    bars: str = ""
    figures: list[_Figure] = field(default_factory=list)


def render(summary: Summary) -> bytes:
    return rendered(
        "report.html.jinja",
        summary.language,
        title=text.TITLE,
        run=summary.runs[0],
        finished=finished(summary.runs[0]),
        day=summary.day,
        summary_file=SUMMARY,
        tiles=_tiles(summary),
        parts=list(_parts(summary)),
    )


def _tiles(summary: Summary) -> list[_Tile]:
    run, problems = summary.runs[0], len(summary.problems)
    books, nodes, above = run.workbooks, run.nodes, run.nodes_exceeding
    soon = summary.actions["Due"].count(dates.SOON)
    others = summary.actions["Exceeds"].count(True) - above
    tiles = [
        _Tile(books, plural("tile-workbooks", "workbook", "workbooks", books), alarming=False),
        _Tile(nodes, plural("tile-nodes", "node", "nodes", nodes), alarming=False),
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
        _Tile(problems, plural("tile-problems", "problem", "problems", problems)),
    ]
    if doubts := summary.doubts:
        tiles.append(_Tile(doubts, message("tile-doubts", "not used, in doubt")))
    if skipped := len(summary.skipped):
        words = plural("tile-passed-over", "passed over", "passed over", skipped)
        tiles.append(_Tile(skipped, words, alarming=False))
    if left := len(summary.departed):
        words = plural("tile-left", "workbook left the summary", "workbooks left the summary", left)
        tiles.append(_Tile(left, words))
    return tiles


def _parts(summary: Summary) -> Iterator[_Part]:
    language = summary.language
    links = {label(r): r.output_name for r in summary.records if r.output_sha256}

    def listing(title: str, table: ResultTable) -> _Part:
        return _Part(title, grid(table, _LIST_ROWS, language, links))

    yield listing(summary.actions.sheet, summary.actions)
    for section in SECTIONS:
        if table := summary.ranked.get(section.name):
            yield _Part(
                section.title,
                grid(table, _ROWS, language, links, on_one_page=True),
                sum(map(table["Status"].count, (results.INCOMPLETE, results.ERROR))),
                plots.risk_ranking(table.head(_BARS), language) if section.bars else "",
                _figures(summary, table),
            )
    yield listing(summary.problems.sheet, summary.problems)
    if summary.notices:
        yield listing(summary.families.sheet, summary.families)
    if table := summary.not_used:
        rows = min(max(_ROWS, summary.doubts), _LIST_ROWS)
        yield _Part(table.sheet, grid(table, rows, language, links))
    if summary.skipped:
        yield listing(summary.passed_over.sheet, summary.passed_over)
    yield listing(message("report-changes", "Changes since the last run"), summary.changes)
    yield listing(summary.workbooks.sheet, summary.workbooks)
    yield listing(message("report-runs", "Runs"), summary.history)


def _figures(summary: Summary, table: ResultTable) -> list[_Figure]:
    """The charts of a section, in the order of the workbooks in its ranking."""
    records = {label(record): record for record in summary.records}
    figures: list[_Figure] = []
    for name in dict.fromkeys(table["Workbook"]):
        for stored in records[name].charts:
            if stored["topic"] == table.name and len(figures) < _PLOTS:
                chart = replace(Chart(**stored), traces=[Trace(**t) for t in stored["traces"]])
                figures.append(_Figure(chart.title, name, plots.plot(chart, summary.language)))
    return figures
