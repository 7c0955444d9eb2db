"""Where the names of earlier releases have gone, as `module` or `module:name`.

A name that has left a moved module stands under that module's new name. Names that the design no
longer needs are thin wrappers in `weldlife_cli.wrappers`, the only package that may import all
the others.
"""

MOVED = {
    "weldlife_workbooks.demo": "weldlife_workbooks.examples.demo",
    "weldlife_workbooks.problems": "weldlife_workbooks.files.problems",
    "weldlife_workbooks.recalculation": "weldlife_workbooks.runs.recalculation",
    "weldlife_workbooks.relink": "weldlife_workbooks.formulas.relink",
    "weldlife_workbooks.report.as_json": "weldlife_workbooks.runs.as_json",
    "weldlife_workbooks.report.formats": "weldlife_workbooks.results.formats",
    "weldlife_workbooks.result_sheets": "weldlife_workbooks.results.sheets",
    "weldlife_workbooks.runs.history": "weldlife_workbooks.state.history",
    "weldlife_workbooks.runs.jobs": "weldlife_workbooks.state.jobs",
    "weldlife_workbooks.runs.records": "weldlife_workbooks.state.records",
    "weldlife_workbooks.settings": "weldlife_workbooks.assessment.settings",
    "weldlife_workbooks.tables.crack_kinds": "weldlife_workbooks.tables.kinds.cracks",
}
