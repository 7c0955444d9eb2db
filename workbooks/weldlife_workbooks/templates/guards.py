"""Formulas that notice a row which is not computed, hidden rows, and a missing add-in.

Each sound row repeats the workbook's `seal`, a number that changes with the inputs. A row that was
inserted or cleared has none, and a row that was pasted as values has an old one. The formulas use
only functions of Excel 2007.
"""

from collections.abc import Iterator
from typing import NamedTuple

from weldlife.messages import message
from weldlife_workbooks.templates import assessed
from weldlife_workbooks.templates.addresses import prefixes
from weldlife_workbooks.templates.declaration import Field, Listing, Template, Text, formulas_of
from weldlife_workbooks.templates.layout import on_show, places

TITLE = message("template-guards", "Checks and summary")
SEAL = message("template-seal", "Seal of a sound row")
SEAL_FORMAT = "0"
"""With no format, LibreOffice takes a seal that includes today for a date."""
DAMAGED = -1
_TODAY = "=TODAY()"
_PROBE = "IF(ISERROR(WELD_MARGIN(2+0*{edits},1)),1,0)"
"""A number: LibreOffice computes a stored TRUE or FALSE anew, even without the add-in."""


class Guard(NamedTuple):
    """A labelled cell of the workings."""

    key: str
    label: Text
    formula: str
    array: bool = False
    number_format: str = "General"


def calls_the_add_in(template: Template) -> bool:
    return bool(assessed.asked(template)) or any("WELD_" in text for text in formulas_of(template))


def row_seal(listing: Listing, prefix: str) -> str:
    """The seal, if no input cell was moved away and each result on show is the computed one."""
    columns = places(listing)
    in_place = [
        f"ROW({{{prefix}{key}}})=ROW(),COLUMN({{{prefix}{key}}})=COLUMN({{head_{prefix}{key}}})"
        for key in columns.inputs
    ]
    repeated = [
        f'IFERROR({{seen_{prefix}{key}}}&"","#")=IFERROR({{{prefix}{key}}}&"","#")'
        for key in columns.on_show
        if key in columns.working and key != "status"
    ]
    return f"IFERROR(IF(AND({','.join(in_place + repeated)}),{{seal}},{DAMAGED}),{DAMAGED})"


def earned(status: str) -> str:
    """A status that is `ok` only while every row is computed."""
    return f"IFERROR(IF(AND({status}={{ok}},{{unsound}}),{{incomplete}},{status}),{{error}})"


def is_result(field: Field) -> bool:
    return field.is_computed and field.value != _TODAY


def in_summary(field: Field) -> str:
    """What the summary shows of a result."""
    withheld = "{error}" if field.key == "status" else '"—"'
    return f"IF({{withheld}},{withheld},{{{field.key}}})"


def hidden_inputs(template: Template) -> str:
    """Whether a row with inputs is hidden. SUBTOTAL 103 counts only the cells on show."""
    tables = (f"{{{prefix}table}}" for prefix in prefixes(template))
    return "OR(" + ",".join(f"SUBTOTAL(103,{cells})<COUNTA({cells})" for cells in tables) + ")"


def guards(template: Template) -> list[Guard]:
    """The checks, and then the results that the summary repeats."""
    results = [field for field in template.fields if is_result(field)]
    of_tables = [guard for each in prefixes(template).items() for guard in _of_table(*each)]
    asked = list(assessed.asked(template))
    of_tables += [_added(*each, bool(asked)) for each in prefixes(template).items()]
    if asked:
        of_tables.append(_refused(asked[0]))
    faults = ",".join(f"{{{guard.key}}}<>0" for guard in of_tables)
    probe = _PROBE if calls_the_add_in(template) else "FALSE"
    if asked and any(field.value == _TODAY for field in template.fields):
        probe = probe.replace("{edits}", "({edits}+TODAY())")  # the results are computed on opening
    return [
        Guard("edits", message("template-edits", "Checksum of the inputs"), _edits(template)),
        Guard("seal", SEAL, _seal(template), number_format=SEAL_FORMAT),
        Guard("no_add_in", message("template-no-add-in", "The add-in is missing"), probe),
        *of_tables,
        *(_refusal(template, result) for result in asked[:1]),
        Guard(
            "unsound",
            message("template-unsound", "Something is not computed"),
            f"IFERROR(OR({{no_add_in}},{faults}),TRUE)",
        ),
        Guard(
            "withheld",
            message("template-withheld", "The summary is withheld"),
            f"IFERROR(OR({{unsound}},{_status_overwritten(template)}),TRUE)",
        ),
        Guard(
            "overwritten",
            message("template-overwritten", "A status or the summary is overwritten"),
            f"IFERROR(OR({','.join(['{withheld}', *map(_overwritten, results)])}),TRUE)",
        ),
        *(Guard(f.key, f.label, f.value, number_format=f.number_format) for f in results),
    ]


def _added(prefix: str, listing: Listing, is_assessed: bool) -> Guard:
    """The headers that a user has added, and no formula reads. Under any name, a column may be an
    input of `weldlife recalc`, or put its rows in doubt there."""

    def count(cells: str) -> str:
        return f'(COUNTA({{{prefix}{cells}}})-COUNTIF({{{prefix}{cells}}},"#*"))'

    others = sum(not output.is_input for output in on_show(listing))
    read = len(listing.inputs) + len(on_show(listing)) - others
    return Guard(
        f"{prefix}added",
        message("template-added", "{sheet}: columns that are not used", sheet=listing.sheet),
        f"MAX(0,{count('header_row')}-{count('given_heads') if is_assessed else read}-{others})",
    )


def _refused(result: str) -> Guard:
    label = message("template-refused", "The tables cannot be assessed")
    return Guard("refused", label, f"IF(AND(COUNTA({{table}})>0,{assessed.failed(result)}),1,0)")


def _refusal(template: Template, result: str) -> Guard:
    why = f'{{why}}("WELD_ASSESS",{assessed.arguments(template, result)})'
    label = message("template-refusal", "Why they cannot")
    return Guard("refusal", label, f'IF({{refused}}=1,IFERROR({why}&"",""),"")')


def _status_overwritten(template: Template) -> str:
    if "status" not in places(template.listing).working:
        return "FALSE"
    return "SUMPRODUCT(1*({all_status}<>{all_judged}))>0"


def _overwritten(field: Field) -> str:
    return f'IFERROR({{summary_{field.key}}}&"","#")<>IFERROR({{{field.key}}}&"","#")'


def _edits(template: Template) -> str:
    """The probe of the add-in reads this, so that every edit repeats the probe."""
    tables = [f"{{{prefix}table}}" for prefix in prefixes(template)]
    fields = [f"{{{each.key}}}" for each in template.fields if not each.is_computed]
    terms = [f"ABS(SUM({cells}))+SUMPRODUCT(LEN({cells}))" for cells in (*tables, *fields)]
    return f"IFERROR({'+'.join(terms)},COUNTA({','.join(tables)}))"


def _seal(template: Template) -> str:
    worked = [
        f"COUNT({{{prefix}working}})"
        for prefix, listing in prefixes(template).items()
        if places(listing).seal
    ]
    today = [f"{{{field.key}}}" for field in template.fields if field.value == _TODAY]
    return "+".join(["1+{edits}", *worked, *today])


def _of_table(prefix: str, listing: Listing) -> Iterator[Guard]:
    table, seals = f"{{{prefix}table}}", f"{{all_{prefix}row_seal}}"
    outside = f"COUNTA({{{prefix}surroundings}})-COUNTA({{{prefix}heads}})-COUNTA({table})"
    if not listing.grows:
        first = f"{{all_{prefix}{listing.inputs[0].key}}}"
        too_low = f"ROW({first})>MIN(ROW({first}))+{listing.rows - 1}"
        outside += f'+SUM(({too_low})*IF(ISERROR({table}),1,{table}<>""))'
    yield Guard(
        f"{prefix}outside",
        message("template-outside", "{sheet}: cells outside the table", sheet=listing.sheet),
        f"IFERROR({outside},1)",
        array=True,
    )
    if places(listing).seal:
        in_use = f'(IF(ISERROR({table}),1,{table}<>"")+ISNUMBER({seals})>0)'
        yield Guard(
            f"{prefix}lost",
            message("template-lost", "{sheet}: last row not computed", sheet=listing.sheet),
            f"IFERROR(MAX(ROW({seals})*({seals}<>{{seal}})*{in_use}),{DAMAGED})",
            array=True,
        )
