"""report.html: one file with no script, whose size does not grow with the fleet."""

import re
from collections.abc import Iterator
from dataclasses import replace
from html import escape
from importlib.resources import files
from urllib.parse import quote

from weldlife.service import dates
from weldlife_workbooks import results
from weldlife_workbooks.report import plots
from weldlife_workbooks.report.sections import SECTIONS
from weldlife_workbooks.report.summary import Summary, label
from weldlife_workbooks.results import Chart, ResultTable, Trace
from weldlife_workbooks.results.formats import shown
from weldlife_workbooks.results.sheets import SOON_COLOURS, STATUS_COLOURS
from weldlife_workbooks.state.jobs import SUMMARY

_ROWS, _LIST_ROWS, _BARS, _PLOTS = 25, 100, 15, 6
_LONGEST_TEXT = 400
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"


def render(summary: Summary) -> bytes:
    run = summary.runs[0]
    parts = dict(_parts(summary))
    css = files(__package__).joinpath("page.css").read_text(encoding="utf-8") + "".join(
        f".{status} {{ color: #{colour}; background: #{fill}; }}"
        for status, (colour, fill) in STATUS_COLOURS.items()
    )
    css += f".overdue {{ color: #fff; background: #{STATUS_COLOURS[results.EXCEEDS][1]}; }}"
    css += ".soon {{ color: #{}; background: #{}; }}".format(*SOON_COLOURS)
    tiles = {
        "workbooks": (run.workbooks, False),
        "nodes": (run.nodes, False),
        "nodes above their allowed probability": (run.nodes_exceeding, True),
        "nodes due soon": (summary.actions["Due"].count(dates.SOON), True),
        "other results that exceed": (_other_excesses(summary), True),
        "problems": (len(summary.problems), True),
    }
    page = (
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<link rel="icon" href="data:,"><title>weldlife report</title><style>{css}</style></head>'
        f'<body><h1>Fatigue assessment</h1><p class="quiet">Run {run.run}, {run.finished}, '
        f"weldlife {escape(run.version)}. Judged as of {run.settings.get('as_of')}. "
        "Q is the probability that a fatigue crack starts, not of collapse. "
        f'Every row is in <a href="{SUMMARY}">{SUMMARY}</a>.</p><div class="tiles">'
        + "".join(
            f'<div class="{"alarm" * bool(alarming and count)}"><b>{count}</b>{name}</div>'
            for name, (count, alarming) in tiles.items()
        )
        + "</div><nav>"
        + " ".join(f'<a href="#s{n}">{title}</a>' for n, title in enumerate(parts))
        + "</nav>"
        + "".join(
            f'<h2 id="s{n}">{title}</h2>{html}' for n, (title, html) in enumerate(parts.items())
        )
        + "</body></html>"
    )
    return re.sub(r"[\x00-\x08\x0b-\x1f]", "\ufffd", page).encode("utf-8", "replace")


def _other_excesses(summary: Summary) -> int:
    others = (t for name, t in summary.ranked.items() if name not in ("Nodes", "Inspection plan"))
    return sum(table["Exceeds"].count(True) for table in others if "Exceeds" in table.columns)


def _parts(summary: Summary) -> Iterator[tuple[str, str]]:
    links = {label(r): r.output_name for r in summary.records if r.output_sha256}
    yield "Needs action", _table(summary.actions, _LIST_ROWS, links)
    for section in SECTIONS:
        if table := summary.ranked.get(section.name):
            ranking = plots.risk_ranking(table.head(_BARS)) if section.name == "Nodes" else ""
            figures = _figures(summary, table, section.name)
            yield section.title, _unsure(table) + ranking + _table(table, _ROWS, links) + figures
    yield "Problems", _table(summary.problems, _LIST_ROWS, links)
    yield "Changes since the last run", _table(summary.changes, _LIST_ROWS, links)
    yield "Workbooks", _table(summary.workbooks, _LIST_ROWS, links)
    yield "Runs", _table(summary.history, len(summary.history), links)


def _unsure(table: ResultTable) -> str:
    """Such rows may rank too low to be shown, so they are counted at the top."""
    count = sum(map(table["Status"].count, (results.INCOMPLETE, results.ERROR)))
    words = f"{count} of {len(table)} rows are not fully computed, and may be worse than they rank."
    return f'<p class="unsure">{words}</p>' * bool(count)


def _figures(summary: Summary, table: ResultTable, topic: str) -> str:
    """The charts of a section, in the order of the workbooks in its ranking."""
    records = {label(record): record for record in summary.records}
    figures: list[str] = []
    for name in dict.fromkeys(table["Workbook"]):
        for stored in records[name].charts:
            if stored["topic"] == topic and len(figures) < _PLOTS:
                chart = replace(Chart(**stored), traces=[Trace(**t) for t in stored["traces"]])
                caption = f'{escape(chart.title[:80])} <span class="quiet">{escape(name)}</span>'
                figures.append(
                    f"<figure><figcaption>{caption}</figcaption>{plots.plot(chart)}</figure>"
                )
    return f'<p></p><div class="plots">{"".join(figures)}</div>' if figures else ""


def _table(table: ResultTable, most: int, links: dict[str, str]) -> str:
    if not len(table):
        return "<p>None.</p>"
    top = table.head(most)
    header, columns = "", []
    for name, (number_format, values) in top.columns.items():
        kind = "number" if number_format != results.TEXT else "note" if name == "Note" else ""
        texts = [shown(value, number_format) for value in values]
        if any(texts):
            header += f'<th class="{kind}">{escape(name)}</th>'
            columns.append(
                [f'<td class="{kind}">{_cell(name, text, links)}</td>' for text in texts]
            )
    rows = "".join(f"<tr>{''.join(cells)}</tr>" for cells in zip(*columns, strict=True))
    rest = f'<p class="quiet">The first {most} of {len(table)} rows.</p>' * (len(table) > most)
    html = f"<table><thead><tr>{header}</tr></thead><tbody>{rows}</tbody></table>"
    return f'<div class="wide">{html}</div>{rest}'


def _cell(column: str, text: str, links: dict[str, str]) -> str:
    safe = escape(text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…")
    if column == "Exceeds" and text == shown(True, results.TRUTH):
        return f'<span class="status {results.EXCEEDS}">{safe}</span>'
    if column in ("Status", "Due"):
        return f'<span class="status {safe}">{safe}</span>'
    if column == "Workbook" and text in links:
        return f'<a href="./{quote(links[text], errors="replace")}">{safe}</a>'
    return safe
