"""`weldlife spectrum`."""

import argparse
from pathlib import Path

from weldlife.messages import ENGLISH, message, plural
from weldlife_cli.language import language_of
from weldlife_cli.options import (
    NAME,
    PATH,
    Commands,
    above_zero,
    add_command,
    argument_adder,
    positive,
)
from weldlife_workbooks.state.jobs import UsageError

_HOURS_IN_DAY = 24
_STEEL_MODULUS = 206_000


def add_commands(commands: Commands, language: str = ENGLISH) -> None:
    command = add_command(
        commands,
        "spectrum",
        message("help-spectrum", "make a Spectra table from a strain-gauge record"),
        language,
    )
    add = argument_adder(command, language)
    hours = message("placeholder-hours", "HOURS")
    add(
        "record",
        type=Path,
        metavar=message("placeholder-record", "record"),
        help=message("help-record", "CSV, TSV or workbook with a column of samples"),
    )
    add_length = argument_adder(command.add_mutually_exclusive_group(required=True), language)
    add_length(
        "--hours",
        type=positive,
        metavar=hours,
        help=message("help-hours", "the length of the record"),
    )
    add_length(
        "--repeats-per-year",
        type=positive,
        metavar="N",
        help=message("help-repeats", "how often a year it recurs"),
    )
    add(
        "--hours-per-year",
        type=positive,
        metavar=hours,
        help=message(
            "help-hours-per-year",
            "with --hours: time under such load (default: 8766, the whole year)",
        ),
    )
    add(
        "--column",
        metavar=message("placeholder-column", "COLUMN"),
        help=message("help-column", "header or number, if there are several channels"),
    )
    add(
        "--unit",
        metavar=message("placeholder-unit", "UNIT"),
        help=message("help-unit", "MPa, microstrain, ksi…, if the header does not say"),
    )
    add(
        "--modulus",
        type=positive,
        default=_STEEL_MODULUS,
        metavar=message("placeholder-mpa", "MPA"),
        help=message("help-modulus", "for strains (default: {modulus})", modulus=_STEEL_MODULUS),
    )
    add(
        "--name",
        metavar=NAME,
        help=message("help-spectrum-name", "of the spectrum (default: the file's name)"),
    )
    add(
        "--bins",
        type=above_zero,
        default=48,
        metavar=message("placeholder-bins", "BINS"),
        help=message("help-bins", "most rows (default: 48)"),
    )
    add(
        "--out",
        type=Path,
        metavar=PATH,
        help=message("help-spectrum-out", ".xlsx, .csv or folder (default: NAME-spectrum.xlsx)"),
    )
    add("--force", action="store_true", help=message("help-spectrum-force", "overwrite that file"))
    command.set_defaults(command=spectrum)


def spectrum(options: argparse.Namespace) -> int:
    from weldlife.service.dates import DAYS_IN_YEAR
    from weldlife_workbooks.files import atomic
    from weldlife_workbooks.gauge import spectrum as gauge
    from weldlife_workbooks.gauge.record import read_record

    language = language_of(options)
    source: Path = options.record
    target = options.out or Path()
    if target.suffix.lower() not in (".xlsx", ".csv"):
        target /= f"{source.stem}-spectrum.xlsx"
    if not source.is_file():
        raise UsageError(message("console-no-record", "there is no file {file}", file=source))
    if target.exists() and (not options.force or target.samefile(source)):
        raise UsageError(
            message(
                "console-spectrum-exists",
                "{file} exists: name another file with --out",
                file=target,
            )
        )
    if options.hours_per_year and not options.hours:
        raise UsageError(message("console-needs-hours", "--hours-per-year needs --hours"))
    if not 1e4 < options.modulus < 1e6:
        raise UsageError(message("console-modulus", "give --modulus in MPa, such as 206000"))
    loaded_hours = options.hours_per_year or DAYS_IN_YEAR * _HOURS_IN_DAY
    repeats = options.repeats_per_year or loaded_hours / options.hours
    record = read_record(
        source.name, source.read_bytes(), options.column, options.unit, options.modulus
    )
    table = gauge.spectrum(record, options.name or source.stem, repeats, options.bins, language)
    atomic.write(target, gauge.as_file(table, target.suffix))
    _, (_, ranges), (_, cycles) = table.columns.values()
    read = plural(
        "console-samples",
        "{column}: {count:,} samples from {low:.4g} to {high:.4g} MPa, "
        "recurring {repeats:.6g} times a year.",
        "{column}: {count:,} samples from {low:.4g} to {high:.4g} MPa, "
        "recurring {repeats:.6g} times a year.",
        len(record.stress),
        column=record.column,
        low=record.stress.min(),
        high=record.stress.max(),
        repeats=repeats,
    )
    written = plural(
        "console-blocks",
        "{count} blocks up to {highest:.4g} MPa, {cycles:,.0f} cycles a year: {file}",
        "{count} blocks up to {highest:.4g} MPa, {cycles:,.0f} cycles a year: {file}",
        len(table),
        highest=ranges[0],
        cycles=cycles.sum(),
        file=target,
    )
    print(read.of(language), written.of(language), sep="\n")
    return 0
