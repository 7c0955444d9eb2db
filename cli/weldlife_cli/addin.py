"""`weldlife addin`."""

import argparse
import sys
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path

from weldlife_addin import AddinError
from weldlife_cli.options import Commands, add_command
from weldlife_workbooks.state.jobs import UsageError

EXCEL, LIBREOFFICE = HOSTS = ("excel", "libreoffice")


def add_commands(commands: Commands) -> None:
    group = add_command(commands, "addin", "the WELD_ functions in Excel and LibreOffice")
    actions = group.add_subparsers(title="actions", required=True, metavar="ACTION")
    for action, about in (
        (install, "install the add-in for the current user"),
        (uninstall, "remove the add-in"),
        (doctor, "check the installation, and say how to mend it"),
        (build, "write the add-in's file, tied to this Python, without installing it"),
    ):
        command = add_command(actions, action.__name__, about)
        default = "both" if action is build else "those found"
        command.add_argument("--host", choices=HOSTS, help=f"default: {default}")
        if action is build:
            command.add_argument("--out", type=Path, default=Path(), metavar="DIR")
        command.set_defaults(command=action)

    command = add_command(actions, "relink", "copy a workbook with its WELD_ calls mended")
    command.add_argument("workbook", type=Path)
    command.add_argument(
        "--out", type=Path, metavar="PATH", help="file or folder; default: NAME-relinked beside it"
    )
    command.add_argument(
        "--old-libreoffice",
        action="store_true",
        help="write the long names that LibreOffice 7 needs",
    )
    command.set_defaults(command=relink)


def _hosts(options: argparse.Namespace) -> list[str]:
    from weldlife_addin.excel import install as excel
    from weldlife_addin.libreoffice import install as libreoffice

    available = {EXCEL: excel.is_available(), LIBREOFFICE: libreoffice.is_available()}
    hosts = [options.host] if options.host else [host for host in HOSTS if available[host]]
    if not hosts:
        raise AddinError("neither Excel for Windows nor LibreOffice was found")
    return hosts


def _ribbon_templates() -> dict[str, str]:
    from weldlife_workbooks.templates import LANGUAGES, TEMPLATES

    return {
        f"{name}:{language}": template.title.of(language)
        for language in LANGUAGES
        for name, template in TEMPLATES.items()
    }


def build(options: argparse.Namespace) -> int:
    from weldlife_addin.excel import build as excel
    from weldlife_addin.libreoffice import build as libreoffice

    if options.host != LIBREOFFICE:
        print(excel.build(options.out, _ribbon_templates()))
    if options.host != EXCEL:
        print(libreoffice.build(options.out))
    return 0


def install(options: argparse.Namespace) -> int:
    from weldlife_addin.excel import install as excel
    from weldlife_addin.libreoffice import install as libreoffice

    for host in _hosts(options):
        if host == EXCEL:
            print(f"Installed for Excel: {excel.install(_ribbon_templates())}")
        else:
            libreoffice.install()
            print("Installed for LibreOffice.")
    print(
        "Restart the spreadsheet program, then type =WELD_QV(71,71,2000000,0.5) in a cell, or\n"
        "=WELD_QV(71;71;2000000;0,5) where a comma is the decimal mark. It gives 0.05.\n"
        f"The add-in runs the Python in {sys.prefix}: if you move that, install again."
    )
    return 0


def uninstall(options: argparse.Namespace) -> int:
    from weldlife_addin.excel import install as excel
    from weldlife_addin.libreoffice import install as libreoffice

    for host in _hosts(options):
        removed = excel.uninstall() if host == EXCEL else libreoffice.uninstall()
        print(f"{host}: {'removed' if removed else 'was not installed'}")
    return 0


def doctor(options: argparse.Namespace) -> int:
    from weldlife_addin.examination import Check
    from weldlife_addin.excel import checks as excel
    from weldlife_addin.libreoffice import checks as libreoffice

    def checks() -> Iterator[Check]:
        try:
            for host in _hosts(options):
                yield from excel.checks() if host == EXCEL else libreoffice.checks()
        except AddinError as error:
            yield Check(str(error), False)

    failed = False
    for check in checks():
        print(check, flush=True)
        failed |= check.passed is False
    if options.host != LIBREOFFICE:
        print("\n" + files("weldlife_addin").joinpath("symptoms.txt").read_text(encoding="utf-8"))
    return int(failed)


def relink(options: argparse.Namespace) -> int:
    from weldlife_workbooks.files import atomic
    from weldlife_workbooks.formulas import relink

    source: Path = options.workbook
    if not source.is_file() or source.suffix.lower() not in (".xlsx", ".xlsm"):
        raise UsageError(f"{source} is not an xlsx or xlsm file")
    target = options.out or source.with_stem(f"{source.stem}-relinked")
    if target.suffix.lower() != source.suffix.lower():
        target /= source.name
    if target.exists():
        raise UsageError(f"{target} exists: name a new file with --out")
    data, mended = relink.relink(source.read_bytes(), options.old_libreoffice)
    atomic.write(target, data)
    print(f"{target}: {mended} formula(s) mended")
    return 0
