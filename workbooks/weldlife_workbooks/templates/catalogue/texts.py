"""What the manual's page and the templates' sheet say about the catalogue."""

import math

from weldlife.details.catalogue import DETAILS
from weldlife.details.declaration import ANY_SIZE, Detail, Grade, Span
from weldlife.messages import Message, joined, message, verbatim

TITLE = message("catalogue-title", "Catalogue of details")
CONFIRM = message(
    "catalogue-confirm",
    "The classes follow EN 1993-1-9:2005, but they are second-hand: they come from public programs "
    "and course notes. Before you sign, confirm each class and its conditions in the standard.",
)
LEGEND = message(
    "catalogue-legend",
    "In the sketches, welds are orange and the load is blue. A crack is red, and starts at its "
    "dot. L is the Attachment length and t is the Thickness, both in mm.",
)
HEADERS = (
    message("column-detail", "Detail"),
    message("catalogue-key", "Key"),
    message("catalogue-applies", "When it applies"),
    message("column-fat", "FAT"),
    message("catalogue-source", "Table / detail (sources)"),
)
FAMILIES = {
    "plate": message("family-plate", "Plates without welds"),
    "longitudinal-weld": message("family-longitudinal-weld", "Continuous welds along the stress"),
    "interrupted-weld": message("family-interrupted-weld", "Interrupted welds along the stress"),
    "butt-weld": message("family-butt-weld", "Butt welds: the cap has height h and width b"),
    "one-sided-butt": message("family-one-sided-butt", "Butt welds from one side"),
    "longitudinal-attachment": message("family-longitudinal", "Attachments along the stress"),
    "edge-gusset": message("family-edge-gusset", "Gussets on an edge, seen from above"),
    "transverse-attachment": message("family-transverse", "Attachments across the stress"),
    "stud": message("family-stud", "Studs"),
    "cruciform": message("family-cruciform", "Cruciform and T joints that carry the load"),
    "lap-joint": message("family-lap-joint", "Lap joints"),
    "cover-plate": message("family-cover-plate", "Cover plates"),
    "tube-socket": message("family-tube-socket", "Tubes in flanges"),
    "fillet-shear": message("family-fillet-shear", "Welds in shear: not for normal stress"),
    "hot-spot": message("family-hot-spot", "Hot-spot stress: not for nominal stress"),
}


def members(family: str) -> list[Detail]:
    return [detail for detail in DETAILS.values() if detail.family == family]


def classes(detail: Detail) -> list[Message]:
    """A line for each class, with the sizes for which it holds."""
    return [_graded(grade) for grade in _shown(detail)]


def sources(detail: Detail) -> Message:
    places = dict.fromkeys((grade.table, grade.number) for grade in _shown(detail))
    counts = sorted({grade.sources for grade in _shown(detail)})
    return verbatim(
        "{places} ({counts})",
        places="; ".join(f"{table} / {number}" for table, number in places),
        counts="–".join(map(str, counts)),
    )


def _shown(detail: Detail) -> list[Grade]:
    """Of the grades for the same sizes, the lowest: the one that the detail takes."""
    by_sizes: dict[tuple[Span, Span], Grade] = {}
    for grade in detail.grades:
        sizes = grade.length, grade.thickness
        by_sizes[sizes] = min(grade, by_sizes.get(sizes, grade), key=lambda each: each.fat)
    return list(by_sizes.values())


def _graded(grade: Grade) -> Message:
    sizes = joined([_sizes("L", grade.length), _sizes("t", grade.thickness)], ", ")
    if not sizes:
        return verbatim("{fat:g}", fat=grade.fat)
    return verbatim("{fat:g}: {sizes}", fat=grade.fat, sizes=sizes)


def _sizes(symbol: str, span: Span) -> str:
    """An end just below a whole number leaves that number to the next span."""
    if span == ANY_SIZE:
        return ""
    if math.isinf(span.up_to):
        return f"{symbol} > {span.above:g}"
    upper = f"{symbol} {'<' if span.up_to % 1 else '≤'} {span.up_to:g}"
    return f"{span.above:g} {'≤' if span.above % 1 else '<'} {upper}" if span.above else upper
