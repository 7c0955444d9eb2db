"""The reference page of the input tables."""

from weldlife_workbooks.tables.declaration import Column, TableKind
from weldlife_workbooks.tables.kinds import KINDS


def as_markdown() -> str:
    lines = [
        "# Input tables",
        "",
        "A table is found by its headers, on any sheet. [Workbooks](workbooks.md) says how they "
        "may be laid out and spelt, and in which other units.",
    ]
    for kind in KINDS:
        needs = "; ".join(map(kind.spell, kind.required))
        lines += ["", f"## {kind.name}", "", kind.about, "", f"Needed: {needs}.", ""]
        lines += ["| Header | In Russian | Meaning | Also read |", "| --- | --- | --- | --- |"]
        lines += [_row(kind, column) for column in kind.columns]
    return "\n".join(lines) + "\n"


def _row(kind: TableKind, column: Column) -> str:
    title = f"**{column.title()}**" if column.key in kind.required_keys else column.title()
    others = column.aliases.replace("|", ", ")
    return f"| {title} | {column.russian} | {column.about} | {others} |"
