"""What a free text reports about a weld, in English or Russian.

A text is read clause by clause. A word for a finding counts unless a denial reaches it, as in "no
cracks or pores" and "трещин и пор не обнаружено", or it is part of a name, as in "repair shop".
"""

import re
from enum import Enum
from functools import lru_cache

from weldlife_workbooks.tables.spelling import plain


class Report(Enum):
    """The gravest first."""

    CRACK = "crack"
    """A crack, or a defect or an indication that may be one."""
    REPAIR = "repair"
    """A weld's repair, done or needed."""
    TREATMENT = "treatment"
    ENVIRONMENT = "environment"


def _any_of(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{pattern})\b")


_FINDINGS = {
    Report.CRACK: _any_of(
        r"(?:micro)?crack(?:s|ed|ing)?|fissures?|fractured?|fractures|indications?|flaws?|defects?"
        r"|defective|discontinuit(?:y|ies)|tears?|tearing|torn|ruptured?|rejected|rejectable"
        r"|(?:lack of|incomplete) (?:\w+ )?(?:fusion|penetration)"
        r"|(?:broken|failed) welds?|welds? (?:is |has )?(?:broken|failed)"
        r"|(?:микро)?трещ\w*|треснул\w*|растреск\w*|надрыв\w*|разрыв\w*|излом\w*|непровар\w*"
        r"|несплавлен\w*|несплошност\w*|расслоен\w*|индикаци\w*|индикаторн\w+ след\w*"
        r"|дефект(?:а|у|ом|е|ы|ов|ам|ами|ах|н\w+)?|брак|забракован\w*|лопнул\w*"
    ),
    Report.REPAIR: _any_of(
        r"repair(?:s|ed|ing)?|re-?weld(?:s|ed|ing)?|rework(?:ed)?|goug(?:ed|ing)"
        r"|ремонт(?:а|у|ом|е|ы|ов)?|(?:от)?ремонтир\w+|ремонтн\w+ (?:шв|шов|сварк|наплавк)\w*"
        r"|(?:за|пере)вар(?:ен\w*|к\w+|ить|ил\w*)"
    ),
    Report.TREATMENT: _any_of(
        r"grind(?:s|ing)?|(?:toes?|welds?|burr|disc|disk|is|was|were|been|be)[ -]ground"
        r"|ground (?:flush|smooth|out|off|toes?|welds?)|^ground$|^tig$"
        r"|(?:tig|plasma|toes?)[ -](?:dress|remelt|treat)\w*|\w*peen(?:ed|ing)|hfmi|uit|hifit"
        r"|ultrasonic impact|(?:за|от|вы|со)?шлифов\w+|проков\w+|наклеп\w*|дробеструйн\w+|вмп"
        r"|(?:аргонодугов|ультразвуков|ударн|механическ)\w+ обработк\w+|оплавлен\w+"
        r"|зачи(?:стк|щен)\w* (?:шв|шов|заподлицо)\w*|(?:шов|швы) зачищен\w*"
    ),
    Report.ENVIRONMENT: _any_of(
        r"(?:sea|salt)[ -]?water|splash zone|submerged|immersed|under ?water|cathodic\w*|brine"
        r"|corro(?:sion|sive|ded|ding)|pitting|морск\w+ вод\w+|солен\w+ вод\w+|под водой"
        r"|корроз\w+|\w*корродир\w+|катодн\w+ защит\w+|агрессивн\w+ сред\w+"
        r"|переменн\w+ (?:смачиван|ватерлин)\w+"
    ),
}
_NAMES = _any_of(
    r"crack[ -](?:arrest\w*|stopper\w*|detect(?:ion|ors?)|test\w*|check\w*|inspection|gauges?)"
    r"|flaw detect(?:ion|ors?)|fracture[ -](?:critical|mechanics|toughness)|wear and tear"
    r"|(?:check|inspect|test|examin|look|search|watch|monitor)\w* for (?:\w+ )?(?:crack|defect)\w*"
    r"|repair (?:shop|workshop|bay|yard|dock|berth|area|platform|hall|crane|hoist|depot)s?"
    r"|ship ?repair|grinding (?:shop|mill|machine|plant|bay|area|room)s?|submerged[ -]arc"
    r"|(?:anti-?corrosion|corrosion[ -](?:protect|resist|allowance)\w*)"
    r"|(?:цех|участ|зон|площадк|пролет)\w* (?:\w+ )?ремонта|шлифовальн\w+|трещиностойк\w+"
    r"|(?:защит\w+ от|припуск на) коррозии?ю?|коррозионн?о-?стойк\w+"
    r"|на (?:наличие|отсутствие) \w+|(?:контроль|проверка|осмотр) на трещины|на разрыв"
)
"""Places, tools and tasks, which report nothing."""
_CLAUSE_END = re.compile(
    r"[;:!?()\n]|\.(?!\d)|\s-\s"
    r"|\b(?:but|however|although|only|но|однако|только|а)\b"
)
_EXCEPTION = _any_of("except|apart from|other than|кроме|за исключением")
_AND = r"(?:or|and|nor|и|или|ни|либо)"
_KINDS = (
    r"(?:any|visible|visual|relevant|recordable|reportable|significant|rejectable|unacceptable"
    r"|linear|surface|fatigue|weld|toe|obvious|apparent|signs?|evidence|traces?|of|need|for|yet"
    r"|been|be|to|found|seen|show\w*|detect\w*|reveal\w*|find|require\w*|a|active|internal"
    r"|видим\w+|недопустим\w+|усталостн\w+|поверхностн\w+|внутренн\w+|наружн\w+|явн\w+|линейн\w+"
    r"|признак\w+|след\w+|каких-либо|обнаруж\w+|выявл\w+|найден\w*|требу\w+|име\w+|нужен"
    r"|подверг\w+|нуждается в)"
)
"""Words that a denial passes over. "No new cracks" and "no growth of the crack" admit a crack."""
_DENIED_BEFORE = re.compile(
    rf"\b(?:no|not|non|nil|never|without|zero|free (?:of|from)|нет|не|без|отсутств\w+)[ -]"
    rf"(?:{_KINDS} )*(?:(?:[\w-]+(?: [\w-]+)?, )*[\w-]+(?: [\w-]+)?(?:,? {_AND} |/)"
    rf"(?:(?:{_KINDS}|other|других|иных) )*)?$"
)
_DENIAL = (
    r"(?:not (?:been )?(?:found|seen|detected|observed|present|confirmed|required|needed|necessary)"
    r"|none|nil|absent|free|no$|нет|отсутств\w+"
    r"|не ?(?:был\w* )?(?:обнаруж|выявл|найд|подтвер|зафиксир|отмеч|требу|провод|выполн|нуж)\w+)"
)
_DENIED_AFTER = re.compile(
    rf"(?:(?:, [\w-]+)*(?: {_AND} |/)[\w-]+(?: [\w-]+)?)?"
    rf"(?: (?:в|на|по|при|in|at|on)(?: [\w-]+){{1,3}}?| (?:шв|сварн|металл|основн|соединен)\w+)*"
    rf"(?: (?:is|are|was|were|has|have|found|визуально))*[ -]{_DENIAL}\b"
    r"(?=$|,| (?:в|на|по|при|in|at|on|by|during|and|и|weld\w*)\b)"
)
_RUSSIAN_LIST_DENIED = re.compile(rf"(?<=ин|ов|ий)(?:, [\w-]+(?: [\w-]+)?)+ {_DENIAL}$")
"""As in "трещин, пор не обнаружено": the genitive shows that the denial reaches back."""
_ANSWER = re.compile(rf" ?[:=-] (?=(?:{_DENIAL}|0) ?(?:$|[.,;]))(?:0)?")
_OTHERS = re.compile(r"\b(?:нов|друг|ин|проч|остальн)ых (?:\w+ )?$|\b(?:рост|развити)\w* $")
_IN_THE_SEA = re.compile(
    r"(?i)\bin (?:the )?(?:(?:sea|salt)[ -]?water|splash zone)|\bв (?:морской|сол[её]ной) воде"
)
_LONGEST_REACH = 120


@lru_cache(maxsize=4096)
def reported(text: str) -> Report | None:
    """The gravest thing that a text reports.

    >>> reported("Accepted; 40 mm crack at the toe").name, reported("трещин не обнаружено")
    ('CRACK', None)
    """
    text = re.sub(r"[^\S\n]+", " ", plain(text).casefold().replace("ё", "е"))
    if not any(finding.search(text) for finding in _FINDINGS.values()):
        return None
    text = _ANSWER.sub(lambda answer: " none" if answer[0].endswith("0") else " ", text)
    clauses = [clause.strip() for clause in _CLAUSE_END.split(_NAMES.sub("x", text))]
    for report, finding in _FINDINGS.items():
        for clause in clauses:
            if any(not _is_denied(clause, *word.span()) for word in finding.finditer(clause)):
                return report
    return None


def is_at_sea(text: str) -> bool:
    """Whether a title puts a structure in sea water. "Corrosion survey" does not."""
    return bool(_IN_THE_SEA.search(text)) and reported(text) is Report.ENVIRONMENT


def _is_denied(clause: str, start: int, end: int) -> bool:
    if _EXCEPTION.search(clause, end):
        return False
    before = clause[max(start - _LONGEST_REACH, 0) : start]
    if _DENIED_BEFORE.search(before):
        return True
    after = _DENIED_AFTER.match(clause, end) or _RUSSIAN_LIST_DENIED.match(clause, end)
    return bool(after) and not _OTHERS.search(before)
