"""`weldlife spectrum` for a crane recorder's list of lifts."""

import argparse
from datetime import date
from pathlib import Path

from weldlife.messages import joined, message, plural, worded
from weldlife_cli.language import language_of
from weldlife_cli.options import argument_adder, day_typed, positive
from weldlife_workbooks.state.jobs import UsageError

_OWN_FLAGS = {
    "duty_group": "--duty-group",
    "first_day": "--from",
    "last_day": "--to",
    "whole_service": "--whole-service",
    "count_column": "--count-column",
}
_GAUGE_FLAGS = ("hours", "hours_per_year", "all_columns", "split", "spikes", "modulus")


def add_options(command: argparse.ArgumentParser, language: str) -> None:
    title = message("help-lifts-group", "a crane's list of lifts").of(language)
    add = argument_adder(command.add_argument_group(title), language)
    day = message("placeholder-date", "DATE")
    add(
        "--rated-load",
        type=positive,
        metavar=message("placeholder-tonnes", "TONNES"),
        help=message("help-rated-load", "read a list of lifts of a crane with this rated load"),
    )
    add(
        "--lifts",
        action="store_true",
        help=message("help-lifts", "read a list of lifts in per cent of the rated load"),
    )
    add(
        "--duty-group",
        metavar=message("placeholder-group", "GROUP"),
        help=message("help-duty-group", "the crane's design group, such as A5"),
    )
    add(
        "--from",
        dest="first_day",
        type=day_typed,
        metavar=day,
        help=message("help-lifts-from", "the first day of the record (default: of the first lift)"),
    )
    add(
        "--to",
        dest="last_day",
        type=day_typed,
        metavar=day,
        help=message("help-lifts-to", "the last day of the record (default: of the last lift)"),
    )
    add(
        "--whole-service",
        action="store_true",
        help=message("help-whole-service", "the record stands for all years: write no From and To"),
    )
    add(
        "--count-column",
        metavar=message("placeholder-column", "COLUMN"),
        help=message("help-count-column", "header or number of the column that counts the lifts"),
    )


def are_asked_for(options: argparse.Namespace) -> bool:
    """Whether the file is a list of lifts. If not, the flags for one are refused."""
    if getattr(options, "rated_load", None) or getattr(options, "lifts", False):
        return True
    if given := [flag for key, flag in _OWN_FLAGS.items() if getattr(options, key, None)]:
        raise UsageError(
            message(
                "console-only-for-lifts",
                "{flags}: only for a list of lifts. Give --rated-load or --lifts too",
                flags=joined(given, ", "),
            )
        )
    return False


def spectrum(options: argparse.Namespace, sources: list[Path], target: Path) -> int:
    from weldlife_workbooks.gauge import output
    from weldlife_workbooks.gauge.lifts import spectrum as crane
    from weldlife_workbooks.gauge.lifts.period import period_of
    from weldlife_workbooks.gauge.lifts.reading import Request, read_lifts

    language = language_of(options)
    _refuse_gauge_flags(options)
    _refuse_contradictions(options)
    group = _group(options.duty_group)
    request = Request(
        options.rated_load,
        options.column[0] if options.column else None,
        options.unit,
        options.count_column,
        options.time_column,
        options.ignore_time,
        options.sheet or (),
        skip=bool(options.missing),
    )
    lifts = read_lifts([(source.name, source.read_bytes()) for source in sources], request)
    period, repeats, doubts = None, options.repeats_per_year, lifts.doubts
    if not repeats:
        period, more = period_of(lifts, options.first_day, options.last_day, date.today())
        repeats, doubts = period.repeats, [*doubts, *more]
    dates = None if options.whole_service else period
    shares, counts = crane.blocks(lifts.shares, lifts.counts, options.bins)
    name = options.name or sources[0].stem
    table = crane.table_of(name, shares, counts * repeats, dates, group, language)
    facts = [*dict.fromkeys(lifts.facts)]
    if options.rated_load:
        # Not "Rated load: 20 t", which recalc would take for an input.
        facts.append(message("lifts-rated", "A share of 1 is {load:g} t.", load=options.rated_load))
    facts += [*crane.summary(lifts, period, repeats, group), crane.reach(bool(dates))]
    output.write_lifts(target, table, doubts, facts, language)
    written = plural(
        "console-lift-blocks",
        "{count} block up to {highest:.0%} of the rated load: {file}",
        "{count} blocks up to {highest:.0%} of the rated load: {file}",
        len(table),
        highest=shares[0],
        file=target,
    )
    for line in (*facts, *doubts, written):
        print(worded(line, language))
    return 0


def _refuse_gauge_flags(options: argparse.Namespace) -> None:
    given = [f"--{key.replace('_', '-')}" for key in _GAUGE_FLAGS if getattr(options, key)]
    if options.missing == "keep":
        given.append("--missing keep")
    if given:
        raise UsageError(
            message(
                "console-not-for-lifts",
                "{flags}: only for a gauge record, not for a list of lifts",
                flags=joined(given, ", "),
            )
        )


def _refuse_contradictions(options: argparse.Namespace) -> None:
    from weldlife_workbooks.gauge.lift_titles import unit_named

    first, last = options.first_day, options.last_day
    if len(options.column or ()) > 1:
        text = message("console-lifts-one-column", "give --column once for a list of lifts")
    elif options.unit and not unit_named(options.unit):
        text = message("console-lifts-unit", "for a list of lifts, --unit is t, kg, kN, lb or %")
    elif options.bins < 2:
        text = message("console-lifts-bins", "a list of lifts needs --bins 2 or more")
    elif options.repeats_per_year and (first or last):
        text = message(
            "console-period-or-repeats", "give --from and --to, or --repeats-per-year, not both"
        )
    elif options.ignore_time and options.time_column:
        text = message("console-time-or-not", "give --time-column or --ignore-time, not both")
    elif first and last and first > last:
        text = message("console-period-backwards", "--from is after --to")
    else:
        return
    raise UsageError(text)


def _group(given: str | None) -> str | None:
    """In its usual spelling."""
    from weldlife.service.crane_duty import GROUPS, design_duty

    if given is None:
        return None
    for name, duty in GROUPS.items():
        if duty == design_duty(given):
            return name
    raise UsageError(
        message(
            "console-duty-group",
            "give --duty-group one of these: {groups}",
            groups=joined(GROUPS, ", "),
        )
    )
