"""The inspection log of the stand-alone plan, and what the plan's formulas ask of it.

The formulas give no credit. They only keep a node from `ok` if the log may hold a crack or has a
row that they cannot read. They accept less as clean or repaired than `recalc` does.

A repaired crack counts too: in `recalc` it raises Q of its row's joints, and of the new weld.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from weldlife.messages import in_every_language, message
from weldlife.service.dates import DAYS_IN_YEAR
from weldlife_udfs.inspection_words import CLEAN, CRACK, METHODS, REPAIRED, RESULTS, TREATED
from weldlife_udfs.words import Choices
from weldlife_workbooks.templates import common
from weldlife_workbooks.templates import plan as with_add_in
from weldlife_workbooks.templates.addresses import quoted
from weldlife_workbooks.templates.declaration import Field, Output
from weldlife_workbooks.templates.name_keys import key_columns

_CLEAN, _REPAIRED, _TREATED, _CRACK, _UNREADABLE = 1, 2, 3, 4, 5
_FIRST_DAY = 10_000
"""In 1927. A smaller number is no date: a bare year is one."""
_KIND, _DAY, _COUNT = "{inspections_kind}", "{inspections_date}", "{inspections_inspected}"
_JOINT = "TRIM({inspections_joint})"
_IN_PLAN = '({all_node_key}={inspections_key})*({all_node_key}<>"")'
_ITS_JOINTS = f'{_IN_PLAN}*((({{all_joint}}={_JOINT})+({_JOINT}=""))>0)'
_OF_NODE = "({all_inspections_key}={inspections_key})"


_FLAWS = ("crack", "indication", "defect", "flaw", "трещ", "непровар")
_FINDINGS = (*_FLAWS, "repair", "ремонт")
"""Formulas cannot tell a denial, so in a remark each of these counts."""
_MENDED = (*_FLAWS, "fractur", "fusion", "дефект", "разрыв", "надрыв", "излом", "брак")


def _spellings(choices: Choices, keywords: Iterable[str]) -> Iterator[str]:
    words = {
        word
        for keyword in keywords
        for word in (*in_every_language(choices.words[keyword]), *choices.spellings[keyword])
    }
    return map(quoted, sorted(words))


def _is(result: str) -> str:
    return common.is_one_of("{inspections_word}", _spellings(RESULTS, [result]))


def _findings_in(cells: str, words: Iterable[str] = _FINDINGS) -> str:
    tests = "+".join(f"ISNUMBER(SEARCH({quoted(word)},{cells}))" for word in words)
    return f"SUMPRODUCT(1*({tests}>0))"


_YEARS_AGO = f"(IF(ISNUMBER({{date}}),{{date}},0)-{_DAY})/{DAYS_IN_YEAR}"
_IN_SERVICE = f"SUMPRODUCT({_IN_PLAN}*ISNUMBER({{all_years}})*({{all_years}}>={_YEARS_AGO}))>0"
_SO_MANY_EXIST = f"SUMPRODUCT({_ITS_JOINTS}*ISNUMBER({{all_counts}})*({{all_counts}}>={_COUNT}))>0"
_COUNT_FITS = (
    f'IF({_COUNT}="",TRUE,IF(ISNUMBER({_COUNT}),AND({_COUNT}>=1,{_COUNT}=INT({_COUNT}),'
    f"{{inspections_rows}}=1,OR({_COUNT}=1,{_SO_MANY_EXIST})),FALSE))"
)
_REPAIR_DAY = (
    f"IF(AND({_KIND}={_REPAIRED},ISNUMBER({_DAY}),{{inspections_rows}}>0),"
    f"IF(AND({_DAY}<={{today}},{_IN_SERVICE},{_COUNT_FITS}),{_DAY},0),0)"
)
# A repair that names no joint mends only the cracks that name theirs, if there are any.
_NAMED_CRACKS = (
    f'SUMPRODUCT({_OF_NODE}*({{all_inspections_kind}}={_CRACK})*({{all_inspections_joint}}<>""))'
)
_REPAIRS = (
    f"SUMPRODUCT({_OF_NODE}*({{all_inspections_repair}}>={_DAY})*({{all_inspections_repair}}>0)"
    f'*(({{all_inspections_joint}}={_JOINT})+({{all_inspections_joint}}="")),'
    "{all_inspections_joints})"
)
_CRACKED_THAT_DAY = (
    f"SUMPRODUCT({_OF_NODE}*({{all_inspections_kind}}={_CRACK})*({{all_inspections_date}}={_DAY})"
    f'*(({{all_inspections_joint}}={_JOINT})+({{all_inspections_joint}}="")+({_JOINT}="")>0),'
    "{all_inspections_joints})"
)
# A repair with no count renews every joint. So must the repair of a count that cannot be read.
_JOINTS = (
    f'IF(ISNUMBER({_COUNT}),MAX(1,{_COUNT}),IF({_KIND}<>{_CRACK},1E+12,IF({_COUNT}="",1,1E+06)))'
)
_IS_MENDED = (
    f"IF(AND({_KIND}={_CRACK},ISNUMBER({_DAY}),{{inspections_rows}}>0),"
    f"AND({_REPAIRS}>={_CRACKED_THAT_DAY},{_DAY}>{_FIRST_DAY},{_IN_SERVICE},"
    f'OR({_JOINT}<>"",{_NAMED_CRACKS}=0)),FALSE)'
)
_NO_REMARKS = "+".join(_findings_in(f"{{inspections_{key}}}") for key in ("node", "joint", "word"))
_HAS_FINDING = f"{_findings_in('{inputs}')}>{_NO_REMARKS}"
_IN_NAMES = "+".join(_findings_in(f"{{inspections_{key}}}", _MENDED) for key in ("node", "joint"))
_TELLS_OF_CRACK = (
    f"IF({_KIND}={_REPAIRED},{_findings_in('{inputs}', _MENDED)}>{_IN_NAMES},{_KIND}={_CRACK})"
)
_METHOD_IS_KNOWN = common.is_one_of(
    "TRIM({inspections_method})", _spellings(METHODS, METHODS.words)
)
_CLEAN_IS_SOUND = (
    f"IF(ISNUMBER({_DAY}),AND({_DAY}<={{today}},{_IN_SERVICE},{_COUNT_FITS},{_METHOD_IS_KNOWN},"
    f"NOT({_HAS_FINDING})),FALSE)"
)
_IS_UNREAD = (
    f"IF({_KIND}={_CLEAN},NOT({_CLEAN_IS_SOUND}),"
    f"OR({_KIND}={_TREATED},AND({_KIND}={_REPAIRED},{{inspections_repair}}=0)))"
)
_NOTE = (
    f"IF({{inspections_rows}}=0,{{log_unknown}},IF({_KIND}={_UNREADABLE},{{log_unreadable}},"
    f"IF({{inspections_open}}=1,{{log_open}},IF({_KIND}={_TREATED},{{log_treated}},"
    f'IF({{inspections_unread}}=0,"",IF({_KIND}={_CLEAN},{{log_bad_clean}},{{log_bad_repair}}))))))'
)
_OPEN_CRACKS = message("template-open-cracks", "Open cracks")

LISTING = replace(
    with_add_in.LOG,
    row_height=None,
    outputs=(
        *key_columns("node", "letters", "key", "inspections_"),
        Output(
            "word", message("template-log-word", "Trimmed"), "TRIM({inspections_result})", width=0
        ),
        Output(
            "kind",
            message("template-log-kind", "Read as"),
            f"IF({_is(CLEAN)},{_CLEAN},IF({_is(REPAIRED)},{_REPAIRED},"
            f"IF({_is(TREATED)},{_TREATED},IF({_is(CRACK)},{_CRACK},{_UNREADABLE}))))",
            width=0,
        ),
        Output(
            "rows",
            message("template-log-rows", "Rows in the plan"),
            f"SUMPRODUCT({_ITS_JOINTS})",
            width=0,
        ),
        Output("joints", message("template-log-joints", "Number of joints"), _JOINTS, width=0),
        # Gnumeric applies ISNUMBER to each cell of a range only in an array formula.
        Output(
            "repair",
            message("template-log-repair", "Mends up to"),
            _REPAIR_DAY,
            width=0,
            array=True,
        ),
        Output(
            "unread",
            message("template-log-unread", "Not counted"),
            f"IF({_IS_UNREAD},1,0)",
            width=0,
            array=True,
        ),
        Output(
            "cracked",
            message("template-log-cracked", "Tells of a crack"),
            f"IF({_TELLS_OF_CRACK},1,0)",
            width=0,
            array=True,
        ),
        Output(
            "open",
            _OPEN_CRACKS,
            f"IF({_KIND}<{_CRACK},0,IF({_IS_MENDED},0,1))",
            "0;;",
            width=9,
            array=True,
        ),
        common.note(_NOTE, 46),
    ),
)

OPEN_IN_NODE = Output(
    "cracks",
    _OPEN_CRACKS,
    'IF({sum}="","",SUMPRODUCT(({all_inspections_key}={node_key})*({all_inspections_open}=1)))',
    "0;;",
    5.5,
)
OPEN_IN_LOG = Field(
    "open_cracks",
    message("template-open-cracks-in-log", "Open cracks in the log"),
    "=SUM({all_inspections_open})",
)
MAY_HIDE_A_CRACK = "COUNTIF({all_inspections_rows},0)>0"
"""A row of the log fits no row of the plan."""
IN_DOUBT = (
    f"OR({MAY_HIDE_A_CRACK},"
    "SUMPRODUCT(({all_inspections_key}={node_key})*({all_inspections_unread}=1))>0)"
)
"""Whether the log keeps a node from `ok`, even without an open crack."""
HAS_A_CRACK = "SUM({all_inspections_cracked})>0"
HAS_A_TREATMENT = f"COUNTIF({{all_inspections_kind}},{_TREATED})>0"
NO_TREATMENTS = message(
    "template-log-treated",
    "This sheet cannot count a treatment of the weld. Use the add-in or weldlife recalc.",
)
NODE_HAS_CRACKED = "SUMPRODUCT(({all_inspections_key}={key})*({all_inspections_cracked}=1))>0"
"""For a step of the working."""
WARNING = (
    f"IF({MAY_HIDE_A_CRACK},{{log_unplaced}},IF({{open_cracks}}>0,{{log_has_cracks}},"
    'IF(SUM({all_inspections_unread})>0,{log_has_unread},"")))'
)
TEXTS = {
    "log_treated": NO_TREATMENTS,
    "log_unknown": message("template-log-unknown", "The plan has no such node or joint."),
    "log_unreadable": message(
        "template-log-unreadable", "This counts as a crack. Pick the result from the list."
    ),
    "log_open": message(
        "template-log-open", "Log the repair of every cracked joint, with the same Node and Joint."
    ),
    "log_bad_repair": message(
        "template-log-bad-repair", "This closes no crack here. Check Date and Inspected."
    ),
    "log_bad_clean": message(
        "template-log-bad-clean",
        "Check Date, Method and Inspected. No remark may speak of a crack or a repair.",
    ),
    "log_has_unread": message("template-log-has-unread", "The log has a row that is not counted."),
    "log_unplaced": message(
        "template-log-unknown-name",
        "The log may hold a crack of any node: a row has an unknown name.",
    ),
    "log_has_cracks": message(
        "template-log-has-cracks", "The log has a crack, or a result that cannot be read."
    ),
}
