"""The class of a Detail in plain formulas, after `weldlife.details.classes`."""

import math

from weldlife import iiw
from weldlife.assessment.classes import THICKNESS_ASSUMED
from weldlife.details import classes
from weldlife.details.catalogue import DETAILS
from weldlife.details.classes import classify
from weldlife.details.declaration import Site, Stress
from weldlife.messages import in_every_language, message, verbatim
from weldlife_workbooks.templates.standalone.parts import given, rule, spelling, spelt
from weldlife_workbooks.templates.working import (
    Constant,
    Lookup,
    LookupColumn,
    Rule,
    Stage,
    Step,
    Weight,
)

_NO_LIMIT = 1e9
_ALL = list(DETAILS.values())
_NUMBERS = range(1, len(_ALL) + 1)
_GRADES = [(n, detail, grade) for n, detail in enumerate(_ALL, 1) for grade in detail.grades]
_SPELLINGS = {
    spelling(name): number
    for number, detail in enumerate(_ALL, 1)
    for name in (detail.key, *sorted(in_every_language(detail.name)))
}
_REMINDERS = {detail.reminder: detail.key for detail in _ALL if detail.reminder}
_DETAIL = message("lookup-detail", "Detail")
_NUMBER = message("lookup-detail-number", "Number of the detail")


def _limit(size: float) -> float:
    """A spreadsheet compares 15 digits, so "just below 50" must be further from 50."""
    return _NO_LIMIT if size == math.inf else size if size == round(size) else size - 1e-9


CONSTANTS = (
    Constant(
        "shortest_attachment",
        message("constant-shortest", "A shorter attachment is doubted, mm"),
        classes.SHORTEST,
    ),
    Constant(
        "size_effect_exponent",
        message("constant-size-effect", "Least n of a detail with a size effect"),
        classes.SIZE_EFFECT_EXPONENT,
    ),
)
_PROPERTIES = {
    "needs_length": (
        message("lookup-needs-length", "Depends on length"),
        lambda detail: detail.needs_length,
    ),
    "needs_thickness": (
        message("lookup-needs-thickness", "Depends on thickness"),
        lambda detail: detail.needs_thickness,
    ),
    "has_variants": (
        message("lookup-variants", "Has variants"),
        lambda detail: detail.has_variants,
    ),
    "size_effect": (
        message("lookup-size-effect", "Size effect"),
        lambda detail: detail.size_effect,
    ),
    "root": (message("lookup-root", "Root crack"), lambda detail: detail.site is Site.ROOT),
    "shear": (
        message("lookup-shear", "Shear stress"),
        lambda detail: detail.stress is Stress.SHEAR,
    ),
    "hot_spot": (
        message("lookup-hot-spot", "Hot-spot stress"),
        lambda detail: detail.stress is Stress.HOT_SPOT,
    ),
    "reminder": (
        message("lookup-reminder", "Number of its note"),
        lambda detail: [None, *_REMINDERS].index(detail.reminder),
    ),
}
LOOKUPS = (
    Lookup(
        message("lookup-grades", "Classes of the details, after EN 1993-1-9 (second-hand values)"),
        (
            LookupColumn("", _DETAIL, [detail.name for _, detail, _ in _GRADES]),
            LookupColumn("grade_detail", _NUMBER, [number for number, _, _ in _GRADES]),
            LookupColumn("grade_fat", verbatim("FAT"), [grade.fat for *_, grade in _GRADES]),
            LookupColumn(
                "grade_length_above",
                message("lookup-length-above", "Length above, mm"),
                [_limit(grade.length.above) for *_, grade in _GRADES],
            ),
            LookupColumn(
                "grade_length_up_to",
                message("lookup-length-up-to", "Length up to, mm"),
                [_limit(grade.length.up_to) for *_, grade in _GRADES],
            ),
            LookupColumn(
                "grade_thickness_above",
                message("lookup-thickness-above", "Thickness above, mm"),
                [_limit(grade.thickness.above) for *_, grade in _GRADES],
            ),
            LookupColumn(
                "grade_thickness_up_to",
                message("lookup-thickness-up-to", "Thickness up to, mm"),
                [_limit(grade.thickness.up_to) for *_, grade in _GRADES],
            ),
            LookupColumn(
                "grade_if_thin",
                message("lookup-if-thin", "FAT in a thin plate"),
                [grade.if_thin or grade.fat for *_, grade in _GRADES],
            ),
        ),
    ),
    Lookup(
        message("lookup-details", "The details: 1 for yes, 0 for no"),
        (
            LookupColumn("", _DETAIL, [detail.name for detail in _ALL]),
            LookupColumn("", _NUMBER, _NUMBERS),
            *(
                LookupColumn(f"detail_{key}", header, [*map(of, _ALL)])
                for key, (header, of) in _PROPERTIES.items()
            ),
        ),
    ),
    Lookup(
        message("lookup-spellings", "Names of the details, without case, spaces and punctuation"),
        (
            LookupColumn("spelling_text", _DETAIL, list(_SPELLINGS)),
            LookupColumn("spelling_detail", _NUMBER, list(_SPELLINGS.values())),
        ),
    ),
)


def _of_detail(key: str) -> str:
    return f"IF({{detail_number}}=0,0,INDEX({{detail_{key}}},{{detail_number}}))"


def _is(key: str) -> str:
    return f"{_of_detail(key)}=1"


def _holds(size: str, span: str) -> str:
    within = f"({size}>{{grade_{span}_above}})*({size}<={{grade_{span}_up_to}})"
    return f"(({size}=0)+{within})"


_POSSIBLE = (
    "({grade_detail}={detail_number})"
    f"*{_holds('{known_length}', 'length')}*{_holds('{known_thickness}', 'thickness')}"
)
_CLASS_IF_THIN = f"MAX({_POSSIBLE}*({{grade_fat}}={{class}})*{{grade_if_thin}})"
_IS_THICK = "{known_thickness}>{reference_thickness}"
_IS_COUNTED = f"AND({_IS_THICK},{{lowered_by}}>1,NOT({_is('size_effect')}))"

STAGE = Stage(
    message("working-class", "Class and thickness"),
    (
        Step(
            "detail_spelt",
            message("working-detail-spelt", "The Detail without case, spaces and punctuation"),
            spelt("{detail}"),
        ),
        Step(
            "detail_number",
            message("working-detail-number", "Its number among the constants; 0 if it has none"),
            'IF({detail_spelt}="",0,SUMPRODUCT(({spelling_text}={detail_spelt})*{spelling_detail}))',
        ),
        Step(
            "known_length",
            message(
                "working-known-length", "Length that decides the class, mm; 0 if there is none"
            ),
            f"IF(AND({_is('needs_length')},ISNUMBER({{length}})),{{length}},0)",
        ),
        Step(
            "known_thickness",
            message("working-known-thickness", "Thickness t, mm; 0 if it is blank"),
            "IF(ISNUMBER({thickness}),{thickness},0)",
        ),
        Step(
            "highest_class",
            message(
                "working-highest-class", "Highest class that the Detail can have with these sizes"
            ),
            f"MAX({_POSSIBLE}*{{grade_fat}})",
            array=True,
        ),
        Step(
            "lowest_class",
            message("working-lowest-class", "Lowest class that it can have"),
            f"MIN(IF({_POSSIBLE},{{grade_fat}},{{highest_class}}))",
            array=True,
        ),
        Step(
            "agrees",
            message("working-agrees", "The given FAT lies between the two"),
            f"IF({given('fat', 'AND({fat}>={lowest_class},{fat}<={highest_class})')},1,0)",
        ),
        Step(
            "class",
            message(
                "working-class-used", "Class used, MPa: the given FAT if it agrees, else the lower"
            ),
            'IF(OR({detail_number}=0,{agrees}=1),{fat},IF({highest_class}=0,NA(),IF({fat}="",'
            "{lowest_class},IF(ISNUMBER({fat}),MIN({fat},{lowest_class}),NA()))))",
        ),
        Step(
            "lowered_by",
            message("working-lowered-by", "k, by which the class is already lowered for thickness"),
            f"IF({{detail_number}}=0,1,MAX(1,{_CLASS_IF_THIN}/{{class}}))",
            array=True,
        ),
        Step(
            "exponent",
            message("working-exponent", "Thickness exponent n that is left to apply"),
            f"IF({_IS_COUNTED},MAX(0,{{thickness_exponent}}-LN({{lowered_by}})"
            "/LN({known_thickness}/{reference_thickness})),"
            f"IF(AND({_IS_THICK},{_is('size_effect')}),"
            "MAX({thickness_exponent},{size_effect_exponent}),{thickness_exponent}))",
            "n = max(0, n₀ − ln k / ln(t/t₀))",
        ),
        Step(
            "thickness_factor",
            message("working-thickness-factor", "Thickness factor"),
            "MAX({known_thickness}/{reference_thickness},1)^{exponent}",
            "f3 = max(t/t₀, 1)^n",
        ),
    ),
)

_NAMED, _KNOWN = '{detail}<>""', "{detail_number}>0"
_UNDECIDED = "{lowest_class}<{highest_class}"
_NO_LENGTH = f'AND({_is("needs_length")},{{length}}="")'
_NO_THICKNESS = f'AND({_is("needs_thickness")},{{thickness}}="")'
_LACKS_SIZE = f"OR({_NO_LENGTH},{_NO_THICKNESS})"
_TOOK_LOWEST = f"{_UNDECIDED},{{agrees}}=0"
_BY_LENGTH, _BY_THICKNESS, _BY_CONDITION = (
    "longitudinal-attachment",
    "cover-plate",
    "longitudinal-weld",
)
"""Details whose class depends on each."""


def _first(has: str) -> str:
    _, of = _PROPERTIES[has]
    return next(detail.key for detail in _ALL if of(detail))


_CLASSLESS = '{fat}=""'
RULES = [
    Rule(
        Weight.ERROR,
        message("working-detail-error", "the Detail holds an error"),
        "ISERROR({detail})",
    ),
    rule(f'AND({{detail}}="",{_CLASSLESS})', "detail-needs-class", classify, ""),
    Rule(
        Weight.ERROR,
        message(
            "detail-unknown-here", "the Detail is not in the catalogue: pick one from the list"
        ),
        f"AND({_NAMED},{{detail_number}}=0,{_CLASSLESS})",
    ),
    rule(given("thickness", "{thickness}<=0"), "rule-positive", iiw.thickness_factor, -1),
    rule(
        given("length", f"AND({_is('needs_length')},{{length}}<=0)"),
        "rule-positive",
        classify,
        _BY_LENGTH,
        -1,
    ),
    Rule(
        Weight.ERROR,
        message(
            "detail-too-long-here",
            'this Detail has no class for so long an attachment: use "{other}"',
            other=DETAILS[_BY_LENGTH].name,
        ),
        f"AND({_KNOWN},{{highest_class}}=0)",
    ),
    rule(
        given("thickness", "OR({thickness}<{thinnest},{thickness}>{thickest})"),
        "iiw-thickness-unit",
        iiw.thickness_factor,
        0.02,
    ),
    rule(
        "AND({known_length}>0,{known_length}<{shortest_attachment})",
        "detail-length-unit",
        classify,
        _BY_LENGTH,
        0.07,
    ),
    Rule(
        Weight.DOUBT,
        message(
            "detail-fat-contradicts-here",
            "FAT contradicts the Detail: the lower class is used; give one or the other",
        ),
        f"AND({_KNOWN},ISNUMBER({{fat}}),{{agrees}}=0)",
    ),
    rule(
        f"AND({_KNOWN},{{agrees}}=1,{{class}}>{{lowest_class}},{_LACKS_SIZE})",
        "detail-fat-needs-size",
        classify,
        _BY_LENGTH,
        fat=71,
    ),
    rule(_is("shear"), "detail-shear", classify, _first("shear")),
    rule(_is("hot_spot"), "detail-hot-spot", classify, _first("hot_spot")),
    rule(_is("hot_spot"), "detail-hot-spot-untested", classify, _first("hot_spot")),
    Rule(
        Weight.NOTE,
        THICKNESS_ASSUMED,
        f'AND({_KNOWN},{{thickness}}="",NOT({_is("needs_thickness")}))',
    ),
    rule(f"AND({_NAMED},{{detail_number}}=0)", "detail-unknown-unused", classify, "?", fat=71),
    rule('AND({detail}="",ISNUMBER({length}))', "detail-length-alone", classify, "", 70, fat=71),
    rule(
        f"AND({_KNOWN},ISNUMBER({{length}}),NOT({_is('needs_length')}))",
        "detail-length-unused",
        classify,
        _BY_CONDITION,
        70,
    ),
    rule(
        f"AND({_UNDECIDED},{{agrees}}=1,NOT({_LACKS_SIZE}))",
        "detail-fat-unchecked",
        classify,
        _BY_CONDITION,
        fat=112,
    ),
    rule(f"AND({_TOOK_LOWEST},{_NO_LENGTH})", "detail-no-length", classify, _BY_LENGTH),
    rule(f"AND({_TOOK_LOWEST},{_NO_THICKNESS})", "detail-no-thickness", classify, _BY_THICKNESS),
    rule(
        f"AND({_TOOK_LOWEST},{_is('has_variants')})",
        "detail-no-condition",
        classify,
        _BY_CONDITION,
    ),
    *(
        rule(f"{_of_detail('reminder')}={number}", reminder.code, classify, key)
        for number, (reminder, key) in enumerate(_REMINDERS.items(), 1)
    ),
    rule(_is("root"), "detail-check-toe", classify, _first("root")),
    rule(
        f"AND({_IS_COUNTED},{{exponent}}=0)",
        "detail-thickness-in-class",
        classify,
        _BY_THICKNESS,
        thickness=26,
    ),
    rule(
        f"AND({_IS_COUNTED},{{exponent}}>0)",
        "detail-thickness-partly",
        classify,
        _BY_THICKNESS,
        thickness=200,
    ),
]
