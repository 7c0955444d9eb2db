"""`weldlife spectrum`."""

import argparse
from pathlib import Path

from weldlife_cli.options import Commands, above_zero, add_command, positive
from weldlife_workbooks.state.jobs import UsageError

_HOURS_IN_YEAR = 8766
_STEEL_MODULUS = 206_000


def add_commands(commands: Commands) -> None:
    command = add_command(commands, "spectrum", "make a Spectra table from a strain-gauge record")
    command.add_argument("record", type=Path, help="CSV, TSV or workbook with a column of samples")
    length = command.add_mutually_exclusive_group(required=True)
    length.add_argument("--hours", type=positive, help="the length of the record")
    length.add_argument(
        "--repeats-per-year", type=positive, metavar="N", help="how often a year it recurs"
    )
    command.add_argument(
        "--hours-per-year",
        type=positive,
        metavar="HOURS",
        help=f"with --hours: time under such load (default: {_HOURS_IN_YEAR}, the whole year)",
    )
    command.add_argument("--column", help="header or number, if there are several channels")
    command.add_argument("--unit", help="MPa, microstrain, ksi…, if the header does not say")
    command.add_argument(
        "--modulus",
        type=positive,
        default=_STEEL_MODULUS,
        metavar="MPA",
        help=f"for strains (default: {_STEEL_MODULUS})",
    )
    command.add_argument("--name", help="of the spectrum (default: the file's name)")
    command.add_argument("--bins", type=above_zero, default=48, help="most rows (default: 48)")
    command.add_argument("--lang", choices=("en", "ru"), default="en", help="of the headers")
    command.add_argument(
        "--out",
        type=Path,
        metavar="PATH",
        help=".xlsx, .csv or folder (default: NAME-spectrum.xlsx)",
    )
    command.add_argument("--force", action="store_true", help="overwrite that file")
    command.set_defaults(command=spectrum)


def spectrum(options: argparse.Namespace) -> int:
    from weldlife_workbooks.files import atomic
    from weldlife_workbooks.gauge import spectrum as gauge
    from weldlife_workbooks.gauge.record import read_record

    source: Path = options.record
    target = options.out or Path()
    if target.suffix.lower() not in (".xlsx", ".csv"):
        target /= f"{source.stem}-spectrum.xlsx"
    if not source.is_file():
        raise UsageError(f"there is no file {source}")
    if target.exists() and (not options.force or target.samefile(source)):
        raise UsageError(f"{target} exists: name another file with --out")
    if options.hours_per_year and not options.hours:
        raise UsageError("--hours-per-year needs --hours")
    if not 1e4 < options.modulus < 1e6:
        raise UsageError("give --modulus in MPa, such as 206000")
    repeats = options.repeats_per_year or (options.hours_per_year or _HOURS_IN_YEAR) / options.hours
    record = read_record(
        source.name, source.read_bytes(), options.column, options.unit, options.modulus
    )
    table = gauge.spectrum(record, options.name or source.stem, repeats, options.bins, options.lang)
    atomic.write(target, gauge.as_file(table, target.suffix))
    _, (_, ranges), (_, cycles) = table.columns.values()
    print(
        f"{record.column}: {len(record.stress):,} samples from {record.stress.min():.4g} to "
        f"{record.stress.max():.4g} MPa, recurring {repeats:.6g} times a year.\n"
        f"{len(table)} blocks up to {ranges[0]:.4g} MPa, "
        f"{cycles.sum():,.0f} cycles a year: {target}"
    )
    return 0
