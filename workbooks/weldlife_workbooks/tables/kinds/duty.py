"""The columns of the Spectra table for a crane's lifts, and the results of its duty."""

from weldlife.messages import Message, message
from weldlife.service import crane_duty
from weldlife_udfs.words import Choices
from weldlife_workbooks import results
from weldlife_workbooks.results import ResultColumn, ResultKind, Section, Urgency
from weldlife_workbooks.results import columns as shared
from weldlife_workbooks.results.tables import Row
from weldlife_workbooks.tables.declaration import Content, column
from weldlife_workbooks.tables.units import CYCLES, FRACTION, MASS

RECORDS = Choices(
    {keyword: word for keyword, (word, _) in crane_duty.RECORDS.items()},
    {
        "recorder": ("automatic recorder", "data logger", "регистратор параметров", "ОНК", "РП"),
        "counter": ("counters", "lift counter", "счётчик подъёмов", "счётчики"),
        "process": ("documented process", "regular process", "технологический процесс"),
        "production": ("documented production", "site production", "выпуск продукции"),
        "estimated": ("estimate", "estimated production", "оценочно", "экспертная оценка"),
        "unknown": ("unknown history", "no records", "none", "неизвестно", "нет"),
    },
)
DUTY_GROUP = column(
    "duty_group",
    message("column-duty-group", "Duty group"),
    "A1 to A11, from the passport. It may stand in one row, or in a title block",
    aliases="duty class|group classification|crane group|crane class|ISO group|FEM group|"
    "группа классификации|группа режима работы|группа классификации режима|режим работы",
    content=Content.NAME,
    holds_for_rows=True,
    sought_in_titles=False,
)
COLUMNS = (
    column(
        "load_share",
        message("column-load-share", "Load share"),
        "Makes the row [a lift](loads.md#cranes) of this share of the rated load: 0.5 or 50 %",
        FRACTION,
        "share of rated load|relative load|доля грузоподъёмности|относительная нагрузка",
        sought_in_titles=False,
    ),
    column(
        "load",
        message("column-load", "Load"),
        "The same in tonnes, with Rated load",
        MASS,
        "lifted load|hook load|масса груза",
        doubt_near_miss=False,
        sought_in_titles=False,
        only_without="stress_range",
    ),
    column(
        "rated_load",
        message("column-rated-load", "Rated load"),
        "That of the passport, at which the joints give their stress. It may stand in one row",
        MASS,
        "SWL|rated capacity|safe working load|номинальная грузоподъёмность",
        doubt_near_miss=False,
        sought_in_titles=False,
        only_without="stress_range",
    ),
    column(
        "load_class",
        message("column-load-class", "Load class"),
        "Q1 to Q4, for lifts of many loads. The heaviest is the row's own, or the rated load",
        aliases="loading class|state of loading|режим нагружения",
        content=Content.NAME,
    ),
    column(
        "records",
        message("column-records", "Records"),
        "How past lifts are known, which multiplies them: recorder or counter 1, process 1.1, "
        "production 1.2, estimated 1.3, unknown 1.5; or a factor. 1 if blank",
        aliases="record quality|quality of records|records factor|источник данных|учёт наработки",
        content=Content.NAME,
        choices=RECORDS,
    ),
    DUTY_GROUP,
    column(
        "design_duty",
        message("column-design-duty", "Design duty"),
        "Kp·C in lifts of the rated load, in place of a Duty group",
        CYCLES,
        "нормативное характеристическое число",
        sought_in_titles=False,
    ),
)


def _action(row: Row) -> tuple[Urgency, Message]:
    if not row["Exceeds"]:
        return Urgency.SOON, message("action-duty-soon", "the crane's design duty ends soon")
    return Urgency.NODE, message(
        "action-duty-exceeds",
        "the crane has used {share:.0%} of its design duty",
        share=row["Used share"],
    )


DUTY_RESULTS = ResultKind(
    "Duty results",
    message("sheet-duty-results", "Duty results"),
    shared.of_rows(
        ResultColumn("Spectrum", message("result-spectrum", "Spectrum")),
        ResultColumn("Duty group", message("result-duty-group", "Duty group")),
        ResultColumn("Design duty", message("result-design-duty", "Design duty"), results.CYCLES),
        ResultColumn("Lifts", message("result-lifts", "Lifts"), results.CYCLES),
        ResultColumn("Kp", message("result-kp", "Kp"), results.FINE),
        ResultColumn("Used duty", message("result-used-duty", "Used duty"), results.CYCLES),
        ResultColumn("Used share", message("result-used-share", "Used share"), results.PERCENT),
        ResultColumn("Years left", message("result-years-left", "Years left"), results.YEARS),
        shared.DUE_DATE,
        shared.DAYS_LEFT,
        shared.DUE,
        shared.EXCEEDS,
    ),
    Section(
        "Duty",
        message("section-duty", "Cranes by their used duty"),
        "Duty results",
        (
            *("Spectrum", "Duty group", "Used share", "Years left"),
            *("Due date", "Days left", "Due", "Exceeds"),
        ),
        lambda rows: -rows["Used share"],
        sheet=message("summary-duty", "Duty"),
        place=27,
        named_by=("Spectrum",),
        watched=("Due date", "Years left", "Used share"),
        action=_action,
    ),
)
