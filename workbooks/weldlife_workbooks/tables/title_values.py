"""The values of a title block that hold for each row of a table, such as an SCF."""

from collections.abc import Iterator
from dataclasses import replace

from weldlife.messages import message
from weldlife_workbooks.files.problems import Problem
from weldlife_workbooks.files.sheet import Sheet
from weldlife_workbooks.tables import covers, labels, titles
from weldlife_workbooks.tables.declaration import Content
from weldlife_workbooks.tables.finder import Header
from weldlife_workbooks.tables.headers import names_a_column
from weldlife_workbooks.tables.numbers import is_figure
from weldlife_workbooks.tables.titles import Labelled, Place, TitleValue
from weldlife_workbooks.tables.values import read_names


def take_from_sheet(header: Header, on_sheet: list[Header]) -> None:
    """The title right above a table comes before the one at the top of its sheet."""
    top = on_sheet[0].bands[0].top
    is_first = header.bands[0].top == top
    own = labels.above(header, top if is_first else 0)
    of_sheet = [place for place in labels.above(header, top) if place not in own]
    if header.kind.yields_titles and any(_takes_titles(other) for other in on_sheet):
        own, of_sheet = [] if is_first else own, []
    _take(header, header.sheet, own, is_own=True)
    taken = {value.column for value in header.title_values}
    for given in _labelled(header, header.sheet, of_sheet):
        if given.heading.column not in taken:
            _take_one(header, header.sheet, given, is_own=False)


def take_from_cover(header: Header, cover: Sheet) -> None:
    if not header.kind.yields_titles:
        _take(header, cover, covers.texts(cover), is_own=False)


def _takes_titles(header: Header) -> bool:
    return not header.kind.yields_titles and any(c.holds_for_rows for c in header.kind.columns)


def _labelled(header: Header, sheet: Sheet, places: list[Place]) -> Iterator[Labelled]:
    return (
        g for g in titles.labelled(sheet, places, header.kind) if g.heading.column.holds_for_rows
    )


def _take(header: Header, sheet: Sheet, places: list[Place], is_own: bool) -> None:
    for given in _labelled(header, sheet, places):
        _take_one(header, sheet, given, is_own)


def _take_one(header: Header, sheet: Sheet, given: Labelled, is_own: bool) -> None:
    column = given.heading.column
    taken = TitleValue(column, sheet.name, given.cell, is_own)
    if column.content is Content.NAME:
        (name,), faults = read_names([given.value])
        cause = faults[0].cause if faults else ""
        taken = replace(taken, name=(column.choices and column.choices.keyword(name)) or name)
    elif _only_explains(header, given):
        return
    else:
        number, cause = labels.read_value(given)
        taken = replace(taken, number=number)
    if not cause:
        header.title_values.append(taken)
        return
    doubt = message(
        "table-title-value-unread",
        "{column} in the title block was not used: {cause}. Put the value alone beside its "
        "name or, if it does not apply, start this label with #",
        column=column.header,
        cause=cause,
    )
    header.doubts.append(Problem(sheet.name, given.cell, doubt))


def _only_explains(header: Header, given: Labelled) -> bool:
    """As "SCF: stress concentration factor" does, or any words about a column of the table."""
    return not is_figure(given.value) and (
        given.heading.column.key in header.keys or names_a_column(given.value)
    )
