"""What `weldlife recalc` is timed against. Arguments: openpyxl|floor, inputs, outputs.

Neither computes anything. The first reads every value, adds result sheets of weldlife's size and
number formats, and saves. The floor reads every value and writes the zip again.
"""

import sys
import zipfile
from pathlib import Path

JOINTS_PER_NODE = 10


def with_openpyxl(source: Path, target: Path) -> None:
    import openpyxl

    book = openpyxl.load_workbook(source)
    _, *rows = book.active.values
    joints, nodes = book.create_sheet("Joints results"), book.create_sheet("Nodes results")
    for number, (node, joint, fat, count, stress, cycles, ratio, *_) in enumerate(rows, 2):
        q = stress / 7e3
        given = ["Joints", number, node, joint, fat, count, stress, cycles, ratio]
        joints.append([*given, q, q * count, q / 3, "ok", None])
        if number % JOINTS_PER_NODE == 2:
            nodes.append(["Joints", number, node, q, 0.05, joint, f"{joint} (60%)", "ok", None])
    for sheet, first, last in ((joints, 7, 12), (nodes, 4, 5)):
        for cells in sheet.iter_rows(min_col=first, max_col=last):
            for cell in cells:
                cell.number_format = "0.00E+00"
    book.create_sheet("Run info").append(["Input", source.name])
    book.save(target)


def floor(source: Path, target: Path) -> None:
    from python_calamine import CalamineWorkbook

    CalamineWorkbook.from_path(source).get_sheet_by_index(0).to_python()
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name), zipfile.ZIP_DEFLATED, compresslevel=1)


if __name__ == "__main__":
    how, inputs, outputs = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])
    outputs.mkdir(exist_ok=True)
    for path in sorted(inputs.glob("*.xlsx")):
        (floor if how == "floor" else with_openpyxl)(path, outputs / path.name)
