"""`weldlife template`."""

import argparse
from pathlib import Path

from weldlife.messages import ENGLISH, message
from weldlife_cli.language import language_of
from weldlife_cli.options import NAME, PATH, Commands, add_command, argument_adder
from weldlife_workbooks.state.jobs import UsageError


def add_commands(commands: Commands, language: str = ENGLISH) -> None:
    command = add_command(
        commands, "template", message("help-template", "write a template workbook"), language
    )
    add = argument_adder(command, language)
    add(
        "name",
        nargs="?",
        metavar=NAME,
        help=message("help-template-name", "a template, or `all`; without it, list them"),
    )
    add(
        "--out",
        type=Path,
        default=Path(),
        metavar=PATH,
        help=message("help-template-out", "folder or .xlsx file"),
    )
    add(
        "--example",
        action="store_true",
        help=message("help-template-example", "write the worked example, not the clean template"),
    )
    add(
        "--standalone",
        action="store_true",
        help=message("help-template-standalone", "write the template that needs no add-in"),
    )
    add(
        "--force",
        action="store_true",
        help=message("help-template-force", "overwrite a file of the same name"),
    )
    command.set_defaults(command=template)


def template(options: argparse.Namespace) -> int:
    from weldlife_workbooks.files import atomic
    from weldlife_workbooks.templates import TEMPLATES, file_name

    language, templates = language_of(options), TEMPLATES
    standalone = getattr(options, "standalone", False)
    if standalone:
        from weldlife_workbooks.templates.standalone import STANDALONE

        templates = STANDALONE
    if not options.name:
        for name, declared in templates.items():
            print(f"{name:10}{declared.title.of(language)}")
        print()
        print(
            message("console-template-hint", "Write one with: weldlife template NAME").of(language)
        )
        return 0
    if options.name in TEMPLATES and options.name not in templates:
        raise UsageError(
            message(
                "console-no-standalone",
                "{name} needs the add-in: the stand-alone templates are {names}",
                name=options.name,
                names=", ".join(templates),
            )
        )
    if options.name not in (*templates, "all"):
        raise UsageError(
            message(
                "console-no-template",
                "there is no template {name}: choose from {names}",
                name=options.name,
                names=", ".join(templates),
            )
        )
    example = getattr(options, "example", False)
    names = list(templates) if options.name == "all" else [options.name]
    targets = {name: options.out / file_name(name, language, example, standalone) for name in names}
    if options.out.suffix.lower() == ".xlsx" and options.name != "all":
        targets = {options.name: options.out}
    for target in targets.values():
        if target.exists() and not options.force:
            raise UsageError(
                message(
                    "console-template-exists",
                    "{file} exists: name another file with --out, or add --force",
                    file=target,
                )
            )

    from weldlife_workbooks.templates.builder import build

    for name, target in targets.items():
        atomic.write(target, build(templates[name], language, example))
        print(target)
    return 0
