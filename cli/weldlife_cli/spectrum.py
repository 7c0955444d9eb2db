"""`weldlife spectrum`."""

import argparse
import re
from pathlib import Path
from typing import TYPE_CHECKING

from weldlife.messages import ENGLISH, message, plural, worded
from weldlife_cli import lifts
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

if TYPE_CHECKING:
    from weldlife_workbooks.gauge.clock import Clock
    from weldlife_workbooks.gauge.reading import Reading

_HOURS_IN_DAY = 24
_SECONDS_IN_HOUR = 3600
_STEEL_MODULUS = 206_000
_CHOICES = ("skip", "keep")
_SAME_LENGTH = 0.05
_LARGE = 2**20
"""Bytes from which progress is shown."""


def add_commands(commands: Commands, language: str = ENGLISH) -> None:
    command = add_command(
        commands,
        "spectrum",
        message(
            "help-spectrum-or-lifts", "make a Spectra table from a gauge record or a list of lifts"
        ),
        language,
    )
    add = argument_adder(command, language)
    hours = message("placeholder-hours", "HOURS")
    add(
        "record",
        type=Path,
        nargs="+",
        metavar=message("placeholder-record", "record"),
        help=message(
            "help-records",
            "text, workbook, TOA5, LVM, catman ASCII or TDMS; several files are one record",
        ),
    )
    add_length = argument_adder(command.add_mutually_exclusive_group(), language)
    add_length(
        "--hours",
        type=positive,
        metavar=hours,
        help=message("help-record-hours", "the length of the record (default: from its time)"),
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
            "help-loaded-hours",
            "time under such load (default: 8766, the whole year)",
        ),
    )
    add(
        "--column",
        action="append",
        metavar=message("placeholder-column", "COLUMN"),
        help=message("help-columns", "header or number of a channel; may be repeated"),
    )
    add(
        "--all-columns",
        action="store_true",
        help=message("help-all-columns", "a spectrum for every channel of stress or strain"),
    )
    add(
        "--sheet",
        action="append",
        metavar=NAME,
        help=message("help-gauge-sheet", "a sheet or TDMS group to read; may be repeated"),
    )
    add(
        "--split",
        action="store_true",
        help=message("help-split", "count the pieces between breaks in the time apart"),
    )
    add(
        "--ignore-time",
        action="store_true",
        help=message("help-ignore-time", "do not read the time column"),
    )
    add(
        "--missing",
        choices=_CHOICES,
        help=message("help-missing", "what to do with blanks, codes such as -999, and drop-outs"),
    )
    add(
        "--spikes",
        choices=_CHOICES,
        help=message("help-spikes", "what to do with spikes; keep a true overload"),
    )
    add(
        "--unit",
        metavar=message("placeholder-unit", "UNIT"),
        help=message("help-unit", "MPa, microstrain, ksi…, if the header does not say"),
    )
    add(
        "--modulus",
        type=positive,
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
    add(
        "--time-column",
        metavar=message("placeholder-column", "COLUMN"),
        help=message("help-time-column", "header or number of the time, if there are several"),
    )
    lifts.add_options(command, language)
    command.set_defaults(command=spectrum)


def spectrum(options: argparse.Namespace) -> int:
    from weldlife_workbooks.files import atomic
    from weldlife_workbooks.gauge import account, output, overview, units
    from weldlife_workbooks.gauge import spectrum as gauge

    language = language_of(options)
    sources = _sources(options.record)
    target = _target(options, sources)
    if lifts.are_asked_for(options):
        return lifts.spectrum(options, sources, target)
    if options.hours_per_year and options.repeats_per_year:
        raise UsageError(
            message(
                "console-hours-or-repeats", "give --hours-per-year or --repeats-per-year, not both"
            )
        )
    if not 1e4 < (options.modulus or _STEEL_MODULUS) < 1e6:
        raise UsageError(message("console-modulus", "give --modulus in MPa, such as 206000"))
    reading = _read(sources, options, language)
    assumed: list[str] = []
    doubts: list[str] = []
    name, spectra = options.name or sources[0].stem, []
    labels = [units.bare_name(worded(channel.title, language)) for channel in reading.channels]
    if len(set(labels)) < len(labels):
        labels = [f"{label} {number}" for number, label in enumerate(labels, 1)]
    for channel, clock, label in zip(reading.channels, reading.clocks, labels, strict=True):
        repeats, taken, doubted = _repeats(options, clock)
        assumed += [line for line in taken if line not in assumed]
        doubts += [line for line in doubted if line not in doubts]
        own_name = name if len(labels) == 1 else f"{name} {label}"
        # Samples that were left out are no part of the recorded time.
        share = 1 if options.repeats_per_year else max(channel.samples, 1) / max(clock.rows, 1)
        cycles = channel.tally.cycles()
        spectra.append(gauge.binned(cycles, channel.title, own_name, repeats / share, options.bins))
    summaries = list(map(account.summary, reading.channels, spectra))
    cautions = [*doubts, *account.cautions(reading)]
    left_out = account.left_out(reading)
    facts = [*summaries, *left_out, *account.facts(reading), *assumed]
    table = gauge.table_of(spectra, language)
    if target.suffix.lower() == ".csv":
        output.write_csv(target, table, [*cautions, *facts], bool(cautions or left_out), language)
    else:
        book = gauge.as_workbook(table)
        overview.add_overview(book, reading, spectra, cautions, facts, language)
        atomic.write(target, book.package.as_bytes())
    written = plural(
        "console-blocks",
        "{count} blocks up to {highest:.4g} MPa, {cycles:,.0f} cycles a year: {file}",
        "{count} blocks up to {highest:.4g} MPa, {cycles:,.0f} cycles a year: {file}",
        len(table),
        highest=max(each.ranges[0] for each in spectra),
        cycles=sum(each.yearly.sum() for each in spectra),
        file=target,
    )
    for line in (*summaries, *left_out, *assumed, *cautions, written):
        print(worded(line, language))
    return 0


def _sources(given: Path | list[Path]) -> list[Path]:
    """Windows leaves a * to the program. Its files are taken in order, 2 before 10."""

    def order(path: Path) -> str:
        return re.sub(r"\d+", lambda digits: digits[0].zfill(20), path.name)

    sources = []
    for path in given if isinstance(given, list) else [given]:
        found = sorted(path.parent.glob(path.name), key=order) if "*" in path.name else [path]
        if not found or not all(each.is_file() for each in found):
            raise UsageError(message("console-no-record", "there is no file {file}", file=path))
        sources += found
    return sources


def _target(options: argparse.Namespace, sources: list[Path]) -> Path:
    target: Path = options.out or Path()
    if target.suffix.lower() not in (".xlsx", ".csv"):
        target /= f"{sources[0].stem}-spectrum.xlsx"
    if target.exists() and (not options.force or any(map(target.samefile, sources))):
        raise UsageError(
            message(
                "console-spectrum-exists",
                "{file} exists: name another file with --out",
                file=target,
            )
        )
    return target


def _read(sources: list[Path], options: argparse.Namespace, language: str) -> "Reading":
    from tqdm import tqdm

    from weldlife_workbooks.gauge.choice import Request
    from weldlife_workbooks.gauge.reading import Reading

    columns = [options.column] if isinstance(options.column, str) else options.column or []
    flags = ("all_columns", "missing", "spikes", "split", "ignore_time", "time_column")
    request = Request(
        columns,
        options.unit,
        options.modulus or _STEEL_MODULUS,
        sheets=getattr(options, "sheet", None) or (),
        **{flag: getattr(options, flag) for flag in flags if flag in options},
    )
    reading = Reading(request, several=len(sources) > 1)
    size = sum(source.stat().st_size for source in sources)
    title = message("console-reading", "Reading").of(language)
    layout = "{l_bar}{bar}| {elapsed}<{remaining}"
    with tqdm(desc=title, total=size, bar_format=layout, leave=False, disable=size < _LARGE) as bar:
        for source in sources:
            with source.open("rb") as file:
                reading.read(source.name, file, bar.update)
    reading.finish()
    return reading


def _repeats(options: argparse.Namespace, clock: "Clock") -> tuple[float, list[str], list[str]]:
    """How often a year the record recurs, what that assumes, and the doubts about it."""
    from weldlife.service.dates import DAYS_IN_YEAR

    year = DAYS_IN_YEAR * _HOURS_IN_DAY
    timed = (clock.interval or 0) * clock.rows / _SECONDS_IN_HOUR
    if options.repeats_per_year:
        return options.repeats_per_year, [], []
    hours, loaded = options.hours or timed, options.hours_per_year or year
    if not hours:
        raise UsageError(
            message(
                "console-no-length",
                "the record has no time in a known unit: give --hours or --repeats-per-year",
            )
        )
    assumed = message(
        "console-hours-taken",
        "Assumed: {hours:.4g} hours of record stand for {loaded:.6g} hours a year.",
        hours=hours,
        loaded=loaded,
    )
    doubt = message(
        "console-other-length",
        "--hours is {hours:.4g}, but the record's time gives {timed:.4g}.",
        hours=hours,
        timed=timed,
    )
    differs = timed > 0 and abs(hours - timed) > _SAME_LENGTH * timed
    return loaded / hours, [assumed], [doubt] if differs else []
