"""Make a template's stand-alone twin: the same page, with results from a sheet of working."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from weldlife.messages import joined, message
from weldlife_workbooks import results
from weldlife_workbooks.tables.declaration import Column
from weldlife_workbooks.tables.kinds.joints import JOINTS
from weldlife_workbooks.templates.declaration import Check, Output, Plot, Template, formulas_of
from weldlife_workbooks.templates.working import Working

_STEP = message(
    "template-standalone-step",
    "No add-in is needed. The sheet #Calculation shows each step. Units: MPa, mm, cycles.",
)
_CONSTANT_CHANGED = Check(
    "{changed_constants}>0",
    results.ERROR,
    message(
        "template-constant-changed",
        "A constant was changed, so these are not the results of weldlife. Undo that.",
    ),
)
_NO_HISTORY = message(
    "template-standalone-no-history",
    "Periods of load, lifts, traffic and treatments of welds need the add-in or weldlife recalc.",
)
_NOTE_WIDTH, _THREE_LINES = 62, 36
"""A note here lists every caution of its row."""


def twin(
    template: Template, working: Working, taken: Collection[str], dropped: Collection[str] = ()
) -> Template:
    """The outputs with a key in `taken` repeat the working's step of that key. The inputs
    with a key in `dropped` are left out."""
    listing = template.listing
    inputs = [given for given in listing.inputs if given.key not in dropped]
    place = Output(
        "place",
        message("template-place", "Row of the table"),
        f"ROW()-ROW({{head_{inputs[0].key}}})",
        width=0,
    )
    outputs = [
        _from_working(output) if output.key in taken else output for output in listing.outputs
    ]
    made = replace(
        template,
        steps=[*template.steps, _STEP],
        listing=replace(
            listing, inputs=inputs, outputs=[place, *outputs], grows=False, row_height=_THREE_LINES
        ),
        checks=[_CONSTANT_CHANGED, *template.checks],
        has_standalone=False,
        working=working,
    )
    left_out = message(
        "template-unused-inputs",
        "Only weldlife recalc uses these inputs: {inputs}.",
        inputs=joined(dict.fromkeys(column.header for column in unused_inputs(made)), ", "),
    )
    limits = [
        template.limits,
        _NO_HISTORY if listing.example.kind is JOINTS else None,
        left_out if unused_inputs(made) else None,
    ]
    return replace(made, limits=joined((text for text in limits if isinstance(text, str)), " "))


def unused_inputs(template: Template) -> list[Column]:
    """The columns of a template's kinds of table that its formulas do not read."""
    formulas, unused = " ".join(formulas_of(template)), []
    titled = {field.key for field in template.title_fields if f"{{{field.key}}}" in formulas}
    for listing in (template.listing, *template.more):
        used = {given.key for given in listing.inputs}
        used |= {output.key for output in listing.outputs if output.is_input}
        used |= titled if listing is template.listing else set()
        unused += [column for column in listing.example.kind.columns if column.key not in used]
    return unused


def redrawn(plot: Plot, points: Mapping[int, Sequence[tuple[object, object]]]) -> Plot:
    """A plot with other points for some curves, which are given by their place."""
    curves = [
        replace(curve, points=points.get(place, curve.points))
        for place, curve in enumerate(plot.curves)
    ]
    return replace(plot, curves=curves)


def _from_working(output: Output) -> Output:
    formula = f"INDEX({{working_{output.key}}},1,{{place}})"
    width = _NOTE_WIDTH if output.key == "note" else output.width
    return replace(output, formula=formula, width=width, array=False)
