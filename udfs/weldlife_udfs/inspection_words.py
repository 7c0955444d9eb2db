"""How people write the method and the result of an inspection."""

import re

from weldlife.messages import message
from weldlife.service import detection, treatment
from weldlife_udfs.words import Choices, mark, simplified

CLEAN, CRACK, REPAIRED, TREATED = "clean", "crack", "repaired", "treated"
_REPAIR_UNDONE = {"repair", "repairs", "weldrepair", "ремонт", "ремонтшва", "заварка", "замена"}
_AND = re.compile(r"[+,;/&()]|\s(?:and|и)\s", re.IGNORECASE)


def may_need_repair(text: str) -> bool:
    """Whether a result names a repair without saying if it is done or only needed."""
    return simplified(text.strip(" .!")) in _REPAIR_UNDONE


class _Methods(Choices):
    def keyword(self, text: str) -> str | None:
        """Of several, as in "VT + MT", the best."""
        text = text.strip(" .!")
        if found := super().keyword(text):
            return found
        named = [Choices.keyword(self, part) for part in _AND.split(text) if part.strip()]
        methods = [detection.METHODS[keyword] for keyword in named if keyword]
        if not methods or len(methods) < len(named):
            return None
        return max(methods, key=lambda m: float(detection.quality(m.median_depth, m.b))).keyword


class _Results(Choices):
    def keyword(self, text: str) -> str | None:
        """A crack may come with more words. Other results must be known word for word."""
        text = text.strip(" .!")
        if found := super().keyword(text):
            return found
        parts = [Choices.keyword(self, part) for part in _AND.split(text) if part.strip()]
        if parts == [CRACK, REPAIRED]:
            return REPAIRED
        return CRACK if _CRACK_FIRST.match(text) and not _CRACK_DENIED.search(text) else None


_CRACK_FIRST = re.compile(r"((обнаружена|выявлена) )?(crack|трещина)\b", re.IGNORECASE)
_CRACK_DENIED = re.compile(
    r"\b(no|none|nil|free|absent|not (found|seen|detected|confirmed)|нет|отсутств\w*"
    r"|не (обнаруж|выявл|найд|подтверд)\w*)\b"
    r"|(?<!not )(?<!не )\b(repaired|rewelded|welded|ground|removed|заварен|устранен|отремонтир)",
    re.IGNORECASE,
)
METHODS = _Methods(
    {keyword: method.name for keyword, method in detection.METHODS.items()},
    {keyword: method.spellings for keyword, method in detection.METHODS.items()},
)
RESULTS = _Results(
    {
        CLEAN: message("inspection-result-clean", "clean"),
        CRACK: message("inspection-result-crack", "crack"),
        REPAIRED: message("inspection-result-repaired", "repaired"),
        TREATED: message("inspection-result-treated", "treated"),
    },
    {
        keyword: spellings.split("|")
        for keyword, spellings in {
            CLEAN: "ok|pass|passed|clear|accepted|acceptable|sound|no crack|no cracks|"
            "no cracks found|"
            "no cracking|no defect|no defects|no defects found|no indication|no indications|"
            "no indications found|no relevant indications|no recordable indications|NRI|"
            "NAD|satisfactory|удовл|удовлетворительно|соответствует|б/з|"
            "недопустимых дефектов не выявлено|недопустимых дефектов не обнаружено|"
            "no findings|nothing found|нет дефектов|без дефектов|дефектов не обнаружено|"
            "дефекты не обнаружены|дефектов не выявлено|дефекты не выявлены|дефекты отсутствуют|"
            "трещин нет|нет трещин|без трещин|трещин не обнаружено|трещины не обнаружены|"
            "трещин не выявлено|трещины не выявлены|не обнаружено|не выявлено|индикаций нет|"
            "замечаний нет|без замечаний|годен|годно|норма|чисто",
            CRACK: "cracks|cracked|crack found|cracks found|crack detected|cracking|fatigue crack|"
            "indication|linear indication|defect|defect found|fail|failed|reject|rejected|трещины|"
            "обнаружена трещина|трещина обнаружена|выявлена трещина|трещина выявлена|"
            "обнаружены трещины|усталостная трещина|дефект|обнаружен дефект|не годен|негоден|брак",
            REPAIRED: "rewelded|re-welded|crack repaired|weld repaired|repair done|"
            "repair completed|replaced|renewed|"
            "отремонтирован|отремонтирована|заварено|заварен|заварена|трещина заварена|переварено|"
            "переварен|заменено|заменён|заменен|заменена|ремонт выполнен",
            TREATED: "weld treated|toe treated|improved|обработан|обработана|упрочнено|упрочнён",
        }.items()
    },
)
TREATMENTS = Choices(
    treatment.TREATMENTS,
    {
        keyword: spellings.split("|")
        for keyword, spellings in {
            treatment.GROUND: "grinding|toe grinding|toe ground|burr grinding|burr ground|"
            "шлифовка|зашлифован|зашлифовано|механическая зачистка|механическая обработка",
            treatment.TIG: "tig dressing|tig dressed|tig remelting|аргонодуговая|оплавление|АДО",
            treatment.PEENED: "peening|hammer peening|hammer peened|needle peening|needle peened|"
            "наклёп|прокован|проковано",
            treatment.HFMI: "UIT|HiFIT|PIT|ultrasonic impact treatment|ultrasonic peening|УУО|"
            "высокочастотная механическая проковка|ультразвуковая ударная обработка",
        }.items()
    },
)


def crack_mark(text: str) -> bool | None:
    """Whether a joint was cracked, by a yes, a no or the result of an inspection.

    A repair says neither: it may have been a precaution.
    """
    result = RESULTS.keyword(text)
    return result == CRACK if result in (CLEAN, CRACK) else mark(text)
