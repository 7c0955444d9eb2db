"""What the rows of a Tests table are: failures, run-outs or level means."""

import re

import numpy as np

from weldlife.messages import message
from weldlife.numerics import BoolArray, IntArray
from weldlife_workbooks.tables.runouts import Outcome, outcome
from weldlife_workbooks.tables.table import Table

_STATES_THE_LIMIT = re.compile(r"(?i)cycles|цикл|баз|10\^?[6-8⁶⁷⁸]|\de[6-8]|000")


def runouts(table: Table, captions: list[list[str]]) -> BoolArray:
    """The run-outs, by their marks, lives and remarks. `captions` has the texts of each part."""
    marked, failed = table.number("runouts"), table.number("failed")
    table.need("failed", table.has("failed") & ~table.has("runouts") & ~table.stopped)
    table.fail(
        marked == failed,
        "failed",
        message("specimen-marks-conflict", "Run-out and Failed contradict each other"),
    )
    said_failed = (marked == 0) | (failed == 1)
    text = message(
        "specimen-life-conflict",
        "the life is written as that of a run-out, but the row is marked as a failure",
    )
    table.fail(table.stopped & said_failed, "cycles", text)
    certain: BoolArray = (marked == 1) | (failed == 0) | table.stopped

    outcomes = [set(map(outcome, remarks)) for remarks in table.remarks()]
    intact, broken, unclear = (
        np.array([kind in found for found in outcomes], bool)
        for kind in (Outcome.RUN_OUT, Outcome.FAILURE, Outcome.UNCLEAR)
    )
    by_remark = intact & ~certain & ~said_failed
    text = message(
        "specimen-remark-run-out",
        "a remark speaks of a run-out, so the row was taken as one: confirm it in a Run-out column",
    )
    table.doubt_cells(by_remark, "cycles", text)
    text = message(
        "specimen-remark-intact", "the row is marked as a failure, but a remark speaks of a run-out"
    )
    table.doubt_cells(intact & said_failed, "cycles", text)
    text = message(
        "specimen-remark-broken", "the row is marked as a run-out, but a remark speaks of a failure"
    )
    table.doubt_cells(broken & ~intact & certain, "cycles", text)
    text = message(
        "specimen-remark-unclear",
        "a remark speaks of both a run-out and a failure, and the row was taken "
        "as a failure: say yes or no in a Run-out column",
    )
    table.doubt_cells(unclear & ~intact & ~certain & ~said_failed, "cycles", text)

    found: BoolArray = certain | by_remark
    for part, texts in enumerate(captions):
        _doubt_captions(table, table.part == part, found | said_failed, texts)
    return found


def _doubt_captions(table: Table, rows: BoolArray, decided: BoolArray, texts: list[str]) -> None:
    """A footnote such as "the last two did not fail", under a table that marks none."""
    if (rows & (decided | table.has("runouts"))).any():
        return
    lives = np.where(rows, np.nan_to_num(table.number("cycles")), -1)
    longest = lives.argmax()
    if lives[longest] != float(f"{lives[longest]:.2g}"):  # no test ran to a round limit
        texts = [text for text in texts if not _STATES_THE_LIMIT.search(text)]
    text = next((text for text in texts if outcome(text) is Outcome.RUN_OUT), None)
    if text:
        text = message(
            "specimen-caption-run-outs",
            'the text "{text}" speaks of run-outs, but no row is marked: add a Run-out column',
            text=text,
        )
        table.doubt_cells(np.arange(table.size) == longest, "cycles", text)


def doubt_level_means(table: Table, failures: IntArray, rows: IntArray) -> None:
    """Doubt a Count or S within that does not fit the other rows of its series.

    Either is easily left over from the example, when specimens are typed over its level means.
    """
    counts, stress = table.number("counts")[failures], table.number("stress")[failures]
    means = failures[counts > 1]
    if not len(means):
        doubted, key = rows[table.number("s_within")[rows] > 0], "s_within"
        text = message(
            "specimen-s-within-unused",
            "S within is for level means, but no Count is above 1: clear it, or give counts",
        )
    elif np.isnan(counts).any():
        doubted, key = means, "counts"
        text = message(
            "specimen-count-alone",
            "Count makes this row a level mean, but other failures have no Count",
        )
    else:
        levels, repeats = np.unique(stress, return_counts=True)
        shared = np.isin(stress, levels[repeats > 1])
        doubted, key = failures[(counts > 1) & shared], "counts"
        text = message(
            "specimen-count-shared",
            "Count makes this row a level mean, but its stress stands on other rows too",
        )
    table.doubt_cells(np.isin(np.arange(table.size), doubted), key, text)
