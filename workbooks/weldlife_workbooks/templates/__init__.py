"""The template workbooks. `builder` makes them from these declarations."""

from weldlife_workbooks.templates import (
    bridge,
    cracks,
    crane,
    defects,
    growth,
    nodes,
    plan,
    residual,
    sn_tests,
)
from weldlife_workbooks.templates.declaration import LANGUAGES

__all__ = ["LANGUAGES", "TEMPLATES", "file_name"]

TEMPLATES = {
    "nodes": nodes.TEMPLATE,
    "residual": residual.TEMPLATE,
    "cracks": cracks.TEMPLATE,
    "growth": growth.TEMPLATE,
    "tests": sn_tests.TEMPLATE,
    "defects": defects.TEMPLATE,
    "plan": plan.TEMPLATE,
    "crane": crane.TEMPLATE,
    "bridge": bridge.TEMPLATE,
}


def file_name(name: str, language: str, example: bool = False, standalone: bool = False) -> str:
    kind = ("-standalone" if standalone else "") + ("-example" if example else "")
    return f"{name}{kind}-{language}.xlsx"
