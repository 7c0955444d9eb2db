"""What the name of a column or a label, which is no input's name, says of its values."""

import re
from functools import lru_cache

from weldlife_workbooks.tables.declaration import TableKind
from weldlife_workbooks.tables.spelling import plain
from weldlife_workbooks.tables.units import LENGTH


def _any_word(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W\d_])(?:{pattern})(?![^\W\d_])")


_NUMBERING = _any_word(
    r"(?:no|nr|num|number)(?!\W*of\b)|id|ref|reference|pos|position|item|tag|mark|index|line|row"
    r"|serial|s/n|code|barcode|rev|revision|version|issue|page|sheet|specimen|sample|batch|heat|lot"
    r"|п/п|пп|номер\w*|поз|позици\w+|марк\w+|шифр|код|инв\w*|рег|регистрац\w+|зав|заводск\w+|изм"
    r"|верси\w+|ревизи\w+|стр|страниц\w+|лист\w*|образ(?:ец|ца)|парти\w+|плавк\w+|клейм\w+"
)
_PAPERS = _any_word(
    r"drawings?|drg|dwg|sketch|fig|figure|photos?|photographs?|pictures?|images?|files?|links?"
    r"|reports?|documents?|doc|certificate|cert|protocol|contract|order|wo|job|project|invoice|wps"
    r"|standard|clause|table|source|imo|passport|phone|tel|remarks?|comments?|notes?|description"
    r"|черт\w*|эскиз\w*|рис\w*|фото\w*|сним\w+|файл\w*|ссылк\w+|отчет\w*|документ\w*|акт\w{0,2}"
    r"|протокол\w*|заключени\w+|сертификат\w*|удостоверени\w+|договор\w*|заказ\w*|наряд\w*|проект"
    r"|паспорт\w?|гост|пункт|табл\w*|источник|тел|телефон|прим|примечани\w+|комментари\w+|описани\w+"
)
_MONEY_AND_WORK = _any_word(
    r"costs?|price|budget|fee|man-?hours|labou?r|crew|duration|downtime|priority|rank|access"
    r"|стоимост\w+|цена|затрат\w*|смет\w+|бюджет|трудо\w+|бригад\w+|приоритет|очередност\w+|доступ"
)
_PLACES = _any_word(
    r"[xyz]|coord\w*|lat|latitude|lon|long|longitude|easting|northing|gps|elevation|elev|el|level"
    r"|chainage|station|km|frame|deck|bay|panel|grid|axis|zone|side|span|pier|location|place|site"
    r"|floor|tier|hold|tank|berth|block|section|member|element|girder|unit|clock|bearing|azimuth"
    r"|координат\w*|широта|долгота|отм|отметк\w+|уров\w+|пикет\w*|пк|км|шп|шпангоут\w*|палуб\w+"
    r"|панел\w+|ось|оси|ряд|зона|сторона|пролет\w*|опор\w+|мест\w+|располож\w+|ярус|этаж|отсек|цех"
    r"|участок|секци\w+|сечение|элемент|блок|причал|привязк\w+|расстояни\w+|distance"
)
_STRUCTURE = _any_word(
    r"structure|crane|bridge|vessel|ship|hull|turbine|tower|asset|object|plant|model|type|make"
    r"|owner|client|capacity|swl|mass|weight|outreach|height|speed|gauge"
    r"|dft|colou?r|ral|steel|grade|humidity"
    r"|конструкци\w+|кран\w?|мост\w?|судно|объект|модель|тип|владелец|заказчик"
    r"|грузоподъемност\w+|г/п|масса|вес|вылет|высота|скорост\w+|колея|база|сталь|влажность"
)
_PEOPLE = _any_word(
    r"by|author|engineer|inspector|examiner|surveyor|welder|operator|prepared|checked|approved"
    r"|reviewed|verified|signed|signature|drawn|issued|printed|updated|entered|created|modified"
    r"|автор|инженер|эксперт|инспектор|сварщик\w*|исполнител\w+|ответственн\w+|фио|подпись"
    r"|(?:состав|провер|разработ|выполн|утверд|согласов|рассчит|внес)(?:ил|ал|ен\w?)а?|внес"
    r"|утверждаю|согласовано|разраб|пров|утв|н\. ?контр|начальник|руководител\w+|составления"
)
_VISITS = _any_word(
    r"inspected|(?:last|next) (?:inspection|survey|examination|visit)|test(?:ed| date)"
    r"|(?:последн|следующ|очередн)\w+ (?:осмотр|обследовани|контрол|освидетельствовани)\w*"
    r"|дата испытани\w"
)
_MAKING = _any_word(r"manufacture[dr]?|built|lanes|изготов\w+|выпуска|постройки|полос")
_ANYWHERE = (_NUMBERING, _PAPERS, _MONEY_AND_WORK, _PEOPLE, _VISITS, _MAKING)
_AS_THE_NOUN = (_PLACES, _STRUCTURE)
"""An upper deck is a place, but a deck load is not."""
_ADJECTIVE = re.compile("(?:[аяое][яей]|[ыи][йе])$")
_FACTOR = re.compile(
    r"factor|coeff?|multipl|magnif|amplif|increase|reduction|uplift|allowance|margin"
    r"|коэф|множител|к-т|запас|поправк|надбавк|[γφψ]|^[kк][\s_]?[^\W\d]{0,3}\d?$|^[a-z]{1,2}[cfm]f$"
)
_OF_FATIGUE = re.compile(
    r"stress|cycle|fatigue|damage|overload|misalign|eccentric|thick|uprat|growth|probabil|\bfat\b"
    r"|loss|wear|\bratio|износ|потер"
    r"|напряж|цикл|усталост|поврежд|перегруз|смещени|эксцентр|толщин|вероятн|[σδ∆]"
)
_STEEL = re.compile(r"yield|ultimate|tensile|young|elastic|текучест|прочност|упругост")
_WELD_SIZE = re.compile(
    r"^(?:(?:weld|fillet) (?:length|size|leg|throat)|leg (?:length|size)|throat|катет"
    r"|(?:длина|протяженность|категория) (?:сварного )?шва)"
)
"""What a drawing says of a weld. Its class has taken that into account."""
_SIZE = _any_word("width|thickness|diameter|length|ширина|толщина|диаметр|длина")
_MEASURE = re.compile(r"%|[,(\[]\s*(?:mm|мм|mpa|мпа)\b")
_COATING = re.compile(r"paint|coating|film|окраск|покраск|покрыти|лкп")
_FOREIGN_UNIT = re.compile(
    r"(?:[,(\[]| in| в)\s*(?:"
    r"[kмm]?[nн][·*. -]?(?:[mм]|mm|мм)?(?:/[mм])?|к?гс?|k?g|t|т|тс|тн|tons?|tonnes?|lbs?|kips?|кн"
    r"|кн[·*. -]?м|кн/м|°\s?[cсf]?|deg\w*|град\w*|[kк]?(?:hz|гц)|rpm|об/мин|[kмmк]?(?:w|вт)|v"
    r"|bar|бар|h|hrs?|hours|min|s|sec|ч|час\w*|мин|с|чел\W*ч\w*|days|дн\w*|сут\w*|l|л|db|дб|hv|hb|hrc"
    r"|(?:[cm]?m|[см]?м|in)\^?[234]|m|м|km|км|ft|km/h|км/ч|m/s|м/с|m/min|м/мин|kg/m|кг/м"
    r"|(?:k|тыс\.? ?|млн\.? ?)?(?:usd|eur|gbp|nok|rub|руб\w*|р|[$€£₽])"
    r")\.?[)\]]?$|[$€£₽]"
)
_SIGNATURE = re.compile(
    rf"\W*(?:главный |гл\. ?|chief |lead |senior )?(?:{_PEOPLE.pattern}|(?:date|дата|notes?"
    r"|примечани\w|legend|обозначения)\W*$)"
)
_DATE = _any_word("date|dated|дата|от")


def _lowered(name: str) -> str:
    return " ".join(plain(name.replace("№", " no ")).casefold().replace("ё", "е").split())


@lru_cache(maxsize=4096)
def is_clerical(name: str, kind: TableKind) -> bool:
    """Whether it names what no result depends on, or has a unit that no input has.

    Metres count as such a unit: they are of places and spans, not of plates and cracks.
    """
    text = _lowered(name)
    if _FOREIGN_UNIT.search(text) or _COATING.search(text):
        return True
    if _WELD_SIZE.search(text) and not _OF_FATIGUE.search(text) and not names_a_factor(name):
        return True
    if (
        _SIZE.search(text)
        and not kind.lends
        and all(c.quantity is not LENGTH for c in kind.columns)
    ):
        return True
    if _STEEL.search(text):
        return "material" not in kind.by_key
    if names_a_factor(name) or _OF_FATIGUE.search(text):
        return False
    noun = _noun(text)
    return any(p.search(text) for p in _ANYWHERE) or any(p.search(noun) for p in _AS_THE_NOUN)


def _noun(text: str) -> str:
    """The word that the others describe: in English the last, and in Russian the first."""
    name = re.split(r"[,(\[]| (?:of|from|to|above|along|in) ", text)[0].split() or [""]
    if text.isascii():
        return " ".join(name[-2:] if len(name[-1]) < 3 else name[-1:])
    return " ".join(name[:2] if _ADJECTIVE.search(name[0]) else name[:1])


def is_foreign_unit(text: str) -> bool:
    return bool(_FOREIGN_UNIT.fullmatch(f", {_lowered(text)}"))


def names_a_measure(name: str) -> bool:
    text = _lowered(name)
    return bool(_MEASURE.search(text) or _OF_FATIGUE.search(text)) and not _NUMBERING.search(text)


def names_a_cost(name: str) -> bool:
    return bool(_MONEY_AND_WORK.search(_lowered(name)))


def names_a_factor(name: str) -> bool:
    return bool(_FACTOR.search(_lowered(name).rstrip(":= ")))


def is_plain_date(name: str) -> bool:
    """Whether it says "Date", and not of what."""
    return bool(_DATE.fullmatch(_lowered(name).rstrip(":. ")))


def starts_a_signature(cell: object) -> bool:
    """As "Checked by" or "Примечание:" does, under a table."""
    return isinstance(cell, str) and bool(_SIGNATURE.match(_lowered(cell)))
