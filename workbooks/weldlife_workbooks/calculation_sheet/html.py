"""Draw a conclusion as one HTML file, which holds no script and loads nothing."""

from functools import partial

from weldlife_workbooks.calculation_sheet.document import Document
from weldlife_workbooks.report import plots
from weldlife_workbooks.report.rendering import rendered


def as_html(document: Document) -> bytes:
    return rendered(
        "calculation_sheet.html.jinja",
        document.language,
        document=document,
        kind_of=lambda block: type(block).__name__,
        plot=partial(plots.plot, language=document.language),
    )
