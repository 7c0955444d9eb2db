"""Write the reference pages from the declarations. Run: python docs/generate.py"""

from pathlib import Path

from weldlife.messages import languages
from weldlife_udfs import reference as functions
from weldlife_workbooks.tables import reference as tables
from weldlife_workbooks.templates.catalogue import page as details

if __name__ == "__main__":
    for name, module in (("functions.md", functions), ("tables.md", tables)):
        Path(__file__).with_name(name).write_text(module.as_markdown(), "utf-8", newline="\n")
    for language in languages():
        written = Path(__file__).with_name(details.file_name(language))
        written.write_text(details.as_markdown(language), "utf-8", newline="\n")
