"""What free texts report."""

import pytest

from weldlife_workbooks.tables.reports import Report, reported

TEXTS = {
    Report.CRACK: "40 mm crack at the toe|Crack 2.5 mm, no repair yet|crack not repaired|"
    "linear indication 12 mm|no cracks except at the rib|no access, crack suspected|"
    "no growth of the crack|no new cracks|weld no. 3 cracked|weld no 3 cracked|lack of fusion|"
    "no corrosion but cracked|cracked, no corrosion|crack repaired|crack?|crack no growth|"
    "No paint, crack at toe|crack at toe not found earlier|crack arrestor hole, crack runs past|"
    "трещина 40 мм|Трещина, коррозии нет|трещина не заварена|непровар корня|роста трещины нет|"
    "коррозии нет, трещина у ребра|новых трещин не обнаружено|трещина не растёт|"
    "обнаружены дефекты|трещина в шве нет доступа|cracks: 2",
    Report.REPAIR: "needs repair|no cracks, repair required|rewelded in 2019|требуется ремонт|"
    "шов переварен|трещин нет, подлежит ремонту|ремонтный шов",
    Report.TREATMENT: "toe ground|Ground|TIG dressed|HFMI 2021|hammer peened|ground flush|"
    "шов зашлифован|аргонодуговая обработка|проковка",
    Report.ENVIRONMENT: "sea water|splash zone|no cracks, heavy corrosion|в морской воде|"
    "трещин нет, коррозия|коррозия, трещин нет",
    None: "ground floor|repair shop|crack arrestor hole|no cracks|No cracks found.|crack-free|"
    "no visible signs of cracking|no cracks or corrosion|no cracks, pores or other defects|"
    "no relevant indications|cracks: none|Cracks - not found|cracks: 0|no repair needed|"
    "repair not required|checked for cracks, none found|free from defects|not cracked|"
    "cracks were not detected|submerged arc weld|TIG welded|fracture-critical member|"
    "flaw detector USM 36|no cracks/defects|did not reveal any cracks|no weld repair|"
    "ремонтная площадка|трещин не обнаружено|Трещин нет.|без трещин и коррозии|дефектоскоп УД2|"
    "трещин и коррозии не выявлено|трещин, непроваров не обнаружено|ремонт не требуется|"
    "дефектов в сварных швах не обнаружено|недопустимых дефектов не выявлено|трещины: нет|"
    "не обнаружено трещин|трещины отсутствуют|ремонтно-механический цех|антикоррозионное покрытие|"
    "дефектов сварных швов не выявлено|контроль на наличие трещин|north side|",
}


@pytest.mark.parametrize(
    ("text", "report"),
    [(text, report) for report, texts in TEXTS.items() for text in texts.split("|")],
)
def test_a_text_reports_its_gravest_finding_that_is_not_denied(text, report):
    assert reported(text) is report
