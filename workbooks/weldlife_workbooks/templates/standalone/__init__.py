"""The templates that need no add-in. Each is the twin of one that does, with the same columns.

A module restates one method as a `Working` of plain formulas. Its numbers and the words of its
rules are taken from the method itself, and the tests compare the two on random rows.
"""

from weldlife_workbooks.templates.standalone import defects, nodes, plan, residual

__all__ = ["STANDALONE"]

STANDALONE = {
    "nodes": nodes.TEMPLATE,
    "residual": residual.TEMPLATE,
    "defects": defects.TEMPLATE,
    "plan": plan.TEMPLATE,
}
