"""`weldlife addin`."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from weldlife.messages import ENGLISH, error_message, languages, message, plural
from weldlife.released import keep_names
from weldlife_addin import AddinError, hosts
from weldlife_cli.language import language_of
from weldlife_cli.options import DIR, PATH, Commands, add_command, argument_adder
from weldlife_workbooks.state.jobs import UsageError

keep_names(__name__)

HOSTS = tuple(host.name for host in hosts.HOSTS)


def add_commands(commands: Commands, language: str = ENGLISH) -> None:
    about = message("help-addin", "the WELD_ functions in Excel and LibreOffice")
    actions = add_command(commands, "addin", about, language).add_subparsers(
        title=message("help-actions", "actions").of(language),
        required=True,
        metavar=message("placeholder-action", "ACTION").of(language),
    )
    for action, about in (
        (install, message("help-install", "install the add-in for the current user")),
        (uninstall, message("help-uninstall", "remove the add-in")),
        (doctor, message("help-doctor", "check the installation, and say how to mend it")),
        (
            build,
            message(
                "help-build", "write the add-in's file, tied to this Python, without installing it"
            ),
        ),
    ):
        command = add_command(actions, action.__name__, about, language)
        add = argument_adder(command, language)
        if action is build:
            add("--host", choices=HOSTS, help=message("help-build-host", "default: both"))
            add("--out", type=Path, default=Path(), metavar=DIR)
        else:
            add("--host", choices=HOSTS, help=message("help-host", "default: those found"))
        command.set_defaults(command=action)

    about = message("help-relink", "copy a workbook with its WELD_ calls mended")
    command = add_command(actions, "relink", about, language)
    add = argument_adder(command, language)
    add("workbook", type=Path, metavar=message("placeholder-workbook", "workbook"))
    add(
        "--out",
        type=Path,
        metavar=PATH,
        help=message("help-relink-out", "file or folder; default: NAME-relinked beside it"),
    )
    add(
        "--old-libreoffice",
        action="store_true",
        help=message("help-old-libreoffice", "write the long names that LibreOffice 7 needs"),
    )
    command.set_defaults(command=relink)


def _ribbon_templates(first_language: str) -> dict[str, str]:
    from weldlife_workbooks.templates import TEMPLATES

    def clean(language: str) -> dict[str, str]:
        return {f"{name}:{language}": its.title.of(language) for name, its in TEMPLATES.items()}

    labels = clean(first_language)
    for name, template in TEMPLATES.items():
        label = message("ribbon-example", "Example: {title}", title=template.title)
        labels[f"{name}:{first_language}:example"] = label.of(first_language)
    for language in languages():
        labels |= clean(language)
    return labels


def build(options: argparse.Namespace) -> int:
    language = language_of(options)
    for host in hosts.named_or_all(options.host):
        print(host.build(options.out, _ribbon_templates(language), language))
    return 0


def install(options: argparse.Namespace) -> int:
    language = language_of(options)
    for host in hosts.named_or_found(options.host):
        print(host.install(_ribbon_templates(language), language).of(language))
    next_steps = message(
        "addin-next-steps",
        "Restart the spreadsheet program, then type =WELD_QV(71,71,2000000,0.5) in a cell, or\n"
        "=WELD_QV(71;71;2000000;0,5) where a comma is the decimal mark. It gives 0.05.\n"
        "The add-in runs the Python in {folder}: if you move that, install again.",
        folder=sys.prefix,
    )
    print(next_steps.of(language))
    return 0


def uninstall(options: argparse.Namespace) -> int:
    for host in hosts.named_or_found(options.host):
        if host.uninstall():
            outcome = message("addin-removed", "{host}: removed", host=host.name)
        else:
            outcome = message("addin-was-absent", "{host}: was not installed", host=host.name)
        print(outcome.of(language_of(options)))
    return 0


def doctor(options: argparse.Namespace) -> int:
    from weldlife_addin.examination import Check

    def checks() -> Iterator[Check]:
        try:
            for host in hosts.named_or_found(options.host):
                yield from host.checks()
        except AddinError as error:
            yield Check(error_message(error), False)

    language = language_of(options)
    failed = False
    for check in checks():
        print(check.of(language), flush=True)
        failed |= check.passed is False
    for host in hosts.named_or_all(options.host):
        if host.symptoms:
            print(f"\n{hosts.symptoms_text(host, language)}\n")
    return int(failed)


def relink(options: argparse.Namespace) -> int:
    from weldlife_workbooks.files import atomic
    from weldlife_workbooks.formulas import relink

    source: Path = options.workbook
    if not source.is_file() or source.suffix.lower() not in (".xlsx", ".xlsm"):
        raise UsageError(
            message("console-not-xlsx", "{file} is not an xlsx or xlsm file", file=source)
        )
    target = options.out or source.with_stem(f"{source.stem}-relinked")
    if target.suffix.lower() != source.suffix.lower():
        target /= source.name
    if target.exists():
        raise UsageError(
            message(
                "console-relink-exists", "{file} exists: name a new file with --out", file=target
            )
        )
    data, mended = relink.relink(source.read_bytes(), options.old_libreoffice)
    atomic.write(target, data)
    outcome = plural(
        "console-relinked",
        "{file}: {count} formula(s) mended",
        "{file}: {count} formula(s) mended",
        mended,
        file=target,
    )
    print(outcome.of(language_of(options)))
    return 0
