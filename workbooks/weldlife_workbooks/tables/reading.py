"""Read every table of a workbook."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from weldlife.messages import message
from weldlife.released import keep_names
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables import (
    accounting,
    basis,
    case_columns,
    checks,
    covers,
    from_formulas,
    labels,
    own_marks,
    title_values,
    undated,
    unused,
)
from weldlife_workbooks.tables.body import CONTINUED, Body, read_body
from weldlife_workbooks.tables.declaration import TableKind
from weldlife_workbooks.tables.finder import Header, find_headers, find_tables, lacks
from weldlife_workbooks.tables.kinds import KINDS
from weldlife_workbooks.tables.survey import Survey
from weldlife_workbooks.tables.table import Table

keep_names(__name__)

_TOP_ROWS = 5


@dataclass
class Reading:
    """What a workbook's sheets hold for us."""

    tables: dict[TableKind, Table]
    problems: list[Problem]
    passed_over: list[Problem]
    labelled: labels.Labels = field(default_factory=dict)
    unexplained: list[Problem] = field(default_factory=list)
    """What may be an input, and was not used. Its rows are incomplete, but it is no problem."""
    own: list[Problem] = field(default_factory=list)
    """The columns and labelled values that were taken as the user's own."""
    bases: list[basis.Basis] = field(default_factory=list)
    """The user's own sources."""


def read_tables(sheets: list[Sheet], own_columns: Iterable[str] = ()) -> Reading:
    """`own_columns` are headers and labels that count as if they started with #."""
    reading = Reading({}, [], [])
    sheets, reading.bases = basis.taken_out(own_marks.marked(sheets, own_columns))
    survey = _survey(sheets, reading)
    working = survey.working()
    for header, body in survey.tables:
        on_sheet = survey.on_sheet(header.sheet)
        header.own = unused.explained(header, working)
        checks.check(header)
        checks.check_gaps(header, body)
        title_values.take_from_sheet(header, on_sheet)
        header.doubts += labels.doubts(header, on_sheet[0].bands[0].top)
        header.doubts += labels.doubts_beside(header, on_sheet)
        header.doubts += checks.rows_left_over(
            header, [*on_sheet, *survey.lacking_on(header.sheet)]
        )
        reading.passed_over += body.passed_over
        reading.passed_over += unused.rows_without_inputs(header, body, working)
    used = _used(survey, reading)
    from_formulas.doubt_whole_tables(used, survey.covers)
    every_header = [header for header, body in survey.tables if len(body.rows)]
    blocks = _title_blocks(survey.sheets, every_header)
    labels.add_cover(blocks.labels, {cover.name for cover in survey.covers})
    reading.labelled = blocks.labels
    reading.problems += blocks.problems
    for kind, found in used.items():
        for header, _ in found:
            on_sheet = [other for other in every_header if other.sheet is header.sheet]
            _hear_title_blocks(header, blocks, survey.covers)
            _doubt_surroundings(header, on_sheet, survey.covers, blocks.labels)
        reading.tables[kind] = Table(kind, found)
    reading.unexplained, reading.own = accounting.account(
        reading.tables, survey, blocks.labels, working
    )
    return reading


def _survey(sheets: list[Sheet], reading: Reading) -> Survey:
    survey = Survey()
    for sheet in sheets:
        if sheet.name.startswith("#"):
            reading.passed_over.append(
                Problem(sheet.name, "", message("table-sheet-own", "its name starts with #"))
            )
            continue
        found = find_tables(sheet)
        lacking = [(header, lacks(header)) for header in found if not header.complete]
        reading.problems += [problem for _, problem in lacking]
        if sheet.rows and len(lacking) == len(found):
            none = message("table-none-on-sheet", "no table was found on this sheet")
            reading.passed_over.append(Problem(sheet.name, "", none))
            if any(len(body.rows) for _, body in survey.tables):
                reading.problems += _continuations(sheet)
        survey.sheets.append(sheet)
        survey.covers += [] if found else [sheet]
        survey.lacking += lacking
        survey.tables += [(header, read_body(header)) for header in found if header.complete]
    survey.tables = case_columns.with_cases(survey.tables)
    return survey


def _used(survey: Survey, reading: Reading) -> dict[TableKind, list[tuple[Header, Body]]]:
    """The tables with data, but not those that serve only tables which the workbook lacks."""
    filled = [(header, body) for header, body in survey.tables if len(body.rows)]
    names = {header.kind.name for header, _ in filled}
    used: dict[TableKind, list[tuple[Header, Body]]] = {kind: [] for kind in KINDS}
    for header, body in filled:
        if not header.kind.serves or names.intersection(header.kind.serves):
            used[header.kind].append((header, body))
            continue
        text = message(
            "table-serves-none",
            "this {table} table is not read, because no table here needs it",
            table=header.kind.title,
        )
        reading.passed_over.append(header.problem(header.heads[0][0], text))
    return {kind: found for kind, found in used.items() if found}


def columns_read(sheet: Sheet) -> set[int]:
    """The numbers of the columns that a sheet's tables read, or that hold a cover's values."""
    if sheet.name.startswith("#"):
        return set()
    headers, _ = find_headers(sheet)
    if not headers:
        return {column for _, column in labels.cells_of_cover(sheet)}
    heads = (head for header in headers for head, heading in header.heads if heading)
    return {sheet.column_numbers[head.column] for head in heads}


def _title_blocks(sheets: list[Sheet], headers: list[Header]) -> labels.TitleBlocks:
    """Read for the tables that may need them, and only for those."""
    timed = dict.fromkeys(header.kind for header in headers if header.kind.is_timed(header.keys))
    kinds = [kind for kind in timed if any(column.from_title_block for column in kind.columns)]
    if not kinds:
        return labels.TitleBlocks(labels={})
    header_rows = {
        (header.sheet.name, i)
        for header in headers
        for i in range(header.bands[0].top, header.bottom + 1)
    }
    return labels.read_title_blocks([s for s in sheets if s.name[:1] != "#"], header_rows, kinds)


def _hear_title_blocks(
    header: Header, blocks: labels.TitleBlocks, cover_sheets: list[Sheet]
) -> None:
    """Give a table the doubts and notes about the values that it may take."""
    if not header.kind.is_timed(header.keys):
        return
    sources = {header.sheet.name, *(cover.name for cover in cover_sheets)}
    for column, doubt in blocks.doubts:
        if column in header.kind.columns and doubt.sheet in sources:
            header.doubts.append(doubt)
    for column, note in blocks.notes:
        if column in header.kind.columns and note.sheet in sources:
            header.notes.append(note.message)


def _doubt_surroundings(
    header: Header, on_sheet: list[Header], cover_sheets: list[Sheet], labelled: labels.Labels
) -> None:
    first_header_row = min(other.bands[0].top for other in on_sheet)
    near = [*labels.above(header, first_header_row), *labels.beside(header, on_sheet)]
    around = [(header.sheet, near), *((cover, covers.texts(cover)) for cover in cover_sheets)]
    for cover in cover_sheets:
        title_values.take_from_cover(header, cover)
        header.doubts += covers.doubts(header, cover)
    header.doubts += undated.doubts(header, on_sheet, around, labelled)
    header.doubts = list(dict.fromkeys(header.doubts))


def _continuations(sheet: Sheet) -> Iterator[Problem]:
    text = message(
        "table-continued",
        "a continued table was not read. Move its rows under the header or, if it "
        "is your own, start the sheet's name with #",
    )
    for i, row in enumerate(sheet.rows[:_TOP_ROWS]):
        for j, cell in enumerate(row):
            if isinstance(cell, str) and CONTINUED.match(cell):
                yield Problem(sheet.name, sheet.address(i, j), text)
