"""`weldlife template`."""

import argparse
from pathlib import Path

from weldlife_cli.options import Commands, add_command
from weldlife_workbooks.state.jobs import UsageError


def add_commands(commands: Commands) -> None:
    command = add_command(commands, "template", "write a template workbook")
    command.add_argument(
        "name", nargs="?", metavar="NAME", help="a template, or `all`; without it, list them"
    )
    command.add_argument("--lang", choices=("en", "ru"), default="en", help="default: en")
    command.add_argument(
        "--out", type=Path, default=Path(), metavar="PATH", help="folder or .xlsx file"
    )
    command.add_argument("--force", action="store_true", help="overwrite a file of the same name")
    command.set_defaults(command=template)


def template(options: argparse.Namespace) -> int:
    from weldlife_workbooks.files import atomic
    from weldlife_workbooks.templates import TEMPLATES, file_name

    language = options.lang
    if not options.name:
        for name, declared in TEMPLATES.items():
            print(f"{name:10}{declared.title.of(language)}")
        print("\nWrite one with: weldlife template NAME")
        return 0
    if options.name not in (*TEMPLATES, "all"):
        raise UsageError(f"there is no template {options.name}: choose from {', '.join(TEMPLATES)}")
    names = list(TEMPLATES) if options.name == "all" else [options.name]
    targets = {name: options.out / file_name(name, language) for name in names}
    if options.out.suffix.lower() == ".xlsx" and options.name != "all":
        targets = {options.name: options.out}
    for target in targets.values():
        if target.exists() and not options.force:
            raise UsageError(f"{target} exists: name another file with --out, or add --force")

    from weldlife_workbooks.templates.builder import build

    for name, target in targets.items():
        atomic.write(target, build(TEMPLATES[name], language))
        print(target)
    return 0
