"""Write the reference pages from the declarations. Run: python docs/generate.py"""

from pathlib import Path

from weldlife_udfs import reference as functions
from weldlife_workbooks.tables import reference as tables

if __name__ == "__main__":
    for name, module in (("functions.md", functions), ("tables.md", tables)):
        Path(__file__).with_name(name).write_text(module.as_markdown(), "utf-8", newline="\n")
