"""The template for a series of S-N tests."""

from weldlife.messages import message
from weldlife.released import keep_names
from weldlife_udfs import words
from weldlife_udfs.explanation import NOTHING_TO_REPORT
from weldlife_workbooks import examples, results
from weldlife_workbooks.examples import Example
from weldlife_workbooks.templates import common
from weldlife_workbooks.templates.addresses import quoted
from weldlife_workbooks.templates.common import for_all_rows
from weldlife_workbooks.templates.declaration import (
    ROWS,
    Axis,
    Block,
    Check,
    Curve,
    Field,
    Input,
    Listing,
    Output,
    Plot,
    Template,
    Text,
)
from weldlife_workbooks.templates.name_keys import substituted

keep_names(__name__)


def _first_word(key: str) -> str:
    return f'INDEX({{all_{key}}},MATCH("?*",{{all_{key}}},0))'


def _words_differ(key: str) -> str:
    like_the_first = f"SUMPRODUCT(--({{all_{key}}}={_first_word(key)}))"
    return f"IF(COUNTA({{all_{key}}})=0,FALSE,IFERROR({like_the_first},0)<COUNTA({{all_{key}}}))"


def _word(key: str) -> str:
    return f'IF(COUNTA({{all_{key}}})=0,"",IF({_words_differ(key)},NA(),{_first_word(key)}))'


_SERIES_NUMBERS = ("s_within", "endurance_limit", "stress_ratio", "survival", "confidence")
_DISPUTES = {
    **{key: common.disputed(key) for key in _SERIES_NUMBERS},
    **{key: _words_differ(key) for key in ("method", "curve")},
}
_DATA = "{all_stress},{all_cycles}"
_LIMIT, _WITHIN = for_all_rows("endurance_limit"), for_all_rows("s_within")
_GATTS = f'{_DATA},{{all_counts}},{_LIMIT},"",{_word("method")},{_WITHIN},{{all_runouts}}'
_LIKELIHOOD = (
    f"{_DATA},{{all_runouts}},{_word('curve')},{for_all_rows('survival')},{for_all_rows('confidence')},"
    f"{{all_counts}},{_WITHIN},{_LIMIT}"
)
# LibreOffice cannot tell an optional 0 from a blank, so R is nudged off it.
_FIT = f"WELD_SN_FIT({_LIKELIHOOD},{for_all_rows('stress_ratio', '0.5')}+1E-99)"
_NOTES = substituted(
    f'{common.why(f"WELD_GATTS_FIT({_GATTS})")}&" | "&{common.why(_FIT)}',
    [(f"{NOTHING_TO_REPORT} | ", ""), (f" | {NOTHING_TO_REPORT}", "")],
)
_HAS_DATA = "COUNT({all_stress})>0"
_LIFE = "WELD_GATTS_LIFE({stress},{gatts_limit},{gatts_c},{gatts_k},MIN({all_stress}))"
_LIFE_NEEDS = ("stress", "gatts_limit", "gatts_c", "gatts_k")
_LIVES = [round(10 ** (4.5 + step / 4), -2) for step in range(11)]
_RUN_OUT_MARKS = ("1", "TRUE", *map(quoted, (*words.YES, *words.RUN_OUT, "runout")))


def _specimens(run_out: bool) -> list[tuple[str, str]]:
    """The other rows are parked left of the axis."""
    points = []
    for row in range(1, ROWS + 1):
        marked = common.is_one_of(f"INDEX({{all_runouts}},{row})", _RUN_OUT_MARKS)
        cycles, stress = (f"INDEX({{all_{key}}},{row})" for key in ("cycles", "stress"))
        shown = f"IFERROR(AND(COUNT({cycles},{stress})=2,{marked}={str(run_out).upper()}),FALSE)"
        points.append((f"IF({shown},{cycles},1)", f"IF({{x}}=1,MAX({{all_stress}}),{stress})"))
    return points


def _result(key: str, label: Text, block: str, row: int, column: int, number_format: str) -> Field:
    return Field(key, label, common.picked(block, row, column), number_format)


TEMPLATE = Template(
    message("template-sn-title", "S-N curve from fatigue tests"),
    message(
        "template-tests-source",
        "Gatts curve by least squares; design curve and FAT by maximum likelihood with run-outs. "
        "The next sheet has the details.",
    ),
    (
        message(
            "template-one-series-one-row",
            "One series; one row for each specimen. Mark those that did not fail.",
        ),
        message(
            "template-level-means-give-count",
            "For level means, give the count and S within. The columns from S within on hold for "
            "the whole series: fill in one row. FAT needs stress ranges.",
        ),
    ),
    Listing(
        message("template-tests", "Tests"),
        Example(
            examples.TESTS.kind,
            examples.TESTS.keys[1:],
            [row[1:] for row in examples.TESTS.rows[:4]],
        ),
        (
            Input("stress", 9),
            Input("cycles", 12, "#,##0"),
            Input("counts", 7),
            Input("runouts", 8, choices=common.YES_OR_NO),
            Input("s_within", 10),
            Input("endurance_limit", 10),
            Input("stress_ratio", 7, within=(-100, 1)),
            Input("method", 18, choices=common.drop_down(words.GATTS_METHODS.words.values())),
            Input("curve", 13, choices=common.drop_down(words.SN_CURVES.words.values())),
            Input("survival", 9, within=(0.5, 0.999999)),
            Input("confidence", 9, within=(0.55, 0.9999)),
        ),
        (
            Output(
                "life",
                message("template-median-life-gatts", "Median life, Gatts"),
                common.needing(_LIFE, *_LIFE_NEEDS),
                results.CYCLES,
                14,
            ),
            common.note(f'IF(ISNUMBER({{life}}),{common.why(_LIFE)},"")'),
        ),
    ),
    (
        _result(
            "gatts_limit",
            message("template-gatts-fit-sigma-r", "Gatts fit: σR, MPa"),
            "gatts",
            1,
            1,
            "0.00",
        ),
        _result(
            "gatts_c",
            message("template-gatts-fit-1-c", "Gatts fit: 1 − C"),
            "gatts",
            1,
            2,
            results.FINE,
        ),
        _result(
            "gatts_k",
            message("template-gatts-fit-k", "Gatts fit: K"),
            "gatts",
            1,
            3,
            results.SCIENTIFIC,
        ),
        _result(
            "gatts_s",
            message("template-gatts-fit-lgn", "Gatts fit: S lgN"),
            "gatts",
            1,
            4,
            results.FINE,
        ),
        _result(
            "design",
            message("template-design-stress-at-2", "Design stress at 2·10⁶, MPa"),
            "fit",
            8,
            3,
            "0.0",
        ),
        _result(
            "fat_free", message("template-fat-free-slope", "FAT, free slope"), "fit", 10, 2, "0.0"
        ),
        _result("fat_3", message("template-fat-slope-3", "FAT, slope 3"), "fit", 11, 2, "0.0"),
        _result(
            "fat_class",
            message("template-fat-class-if-any", "FAT class, if any"),
            "fit",
            12,
            2,
            "0",
        ),
        Field(
            "note",
            message("template-notes", "Notes"),
            f'=IF(COUNTA({{table}})=0,"",{common.unless_disputed(_DISPUTES, _NOTES)})',
        ),
    ),
    Plot(
        message("template-sn-curve", "S-N curve"),
        Axis(message("template-cycles", "Cycles"), "0E+00", log=True, least=1e4, most=1e8),
        Axis(message("template-stress-mpa", "Stress, MPa"), "0"),
        _HAS_DATA,
        (
            Curve(
                message("template-gatts-median", "Gatts, median"),
                "line",
                [
                    (
                        life,
                        "IF(ISNUMBER({gatts_k}),WELD_GATTS_STRESS({x},{gatts_limit},{gatts_c},{gatts_k}),NA())",
                    )
                    for life in _LIVES
                ],
            ),
            Curve(
                message("template-design", "design"),
                "dashes",
                [
                    (life, f"IF(ISNUMBER(INDEX({{fit}},{row},3)),INDEX({{fit}},{row},3),NA())")
                    for row, life in enumerate((1e5, 5e5, 2e6, 1e7), 6)
                ],
            ),
            Curve(message("template-failed", "failed"), "dots", _specimens(False)),
            Curve(message("template-run-out", "run-out"), "rings", _specimens(True)),
        ),
    ),
    (
        Block(
            "gatts",
            message("template-gatts-fit", "Gatts fit"),
            _HAS_DATA,
            f"WELD_GATTS_FIT({_GATTS})",
            1,
            ["General"] * 4,
        ),
        Block(
            "fit",
            message("template-maximum-likelihood-run-outs", "Maximum likelihood with run-outs"),
            _HAS_DATA,
            common.in_language(_FIT),
            16,
            ["General", *[common.ANY_SIZE] * 3, "General"],
            printed=True,
            row_height=62,
        ),
        Block(
            "rivals",
            message("template-rival-curves-least-squares", "Rival curves, by least squares"),
            _HAS_DATA,
            common.in_language(
                f'WELD_SN_COMPARE({_DATA},{{all_counts}},{_WITHIN},{{all_runouts}},"")'
            ),
            5,
            ["General", results.FINE, "0.00", "0.00", *[common.ANY_SIZE] * 2, "General"],
            printed=True,
            row_height=40,
        ),
    ),
    texts=common.dispute_texts(examples.TESTS.kind, _DISPUTES),
    limits=message(
        "template-limits-tests",
        "Limits of the method: the curves hold for specimens like those tested, under the same "
        "kind of loading. Beyond the tested stresses and lives they are extrapolated.",
    ),
    about_example=message("template-tests-example", "It is the welded series of the Gatts paper."),
    checks=(
        Check(
            "COUNT({fat_3},{design},{gatts_k})=0",
            results.ERROR,
            message("template-no-fit", "No curve could be fitted. See the notes."),
        ),
        Check(
            f"OR(COUNT({{gatts_k}},{{design}})<2,{common.doubts(_FIT)}>0)",
            results.INCOMPLETE,
            message("template-fit-in-doubt", "A fit is missing or in doubt. See the notes."),
        ),
    ),
)
