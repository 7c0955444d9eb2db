"""The input to suggest for a name that is no input's."""

import re
from difflib import SequenceMatcher
from functools import lru_cache

from weldlife.messages import message
from weldlife_workbooks.tables.clerical import names_a_factor
from weldlife_workbooks.tables.declaration import Content, TableKind
from weldlife_workbooks.tables.reports import Report, reported
from weldlife_workbooks.tables.spelling import fold, words

_LEAST_LIKENESS = 0.8
_LOG = message("table-nearest-log", "Result in the inspection log")
_SUBJECTS = {
    r"traffic|growth|repe[at]|cycle|lifts|trips|per (?:day|year)|движени|повтор|цикл|подъ[её]м": (
        "cycles_per_year cycles"
    ),
    r"\b(?:from|since|until|years?|age|start|с|год\w*|лет|начало)\b": "since years cycles_per_year",
    r"loss|wear|corro|thin|износ|потер|корроз|утонен": "thickness",
    r"submerg|water|splash|\bвод[аеоы]|погруж": "environment",
    r"indicat|defect|crack|индикац|дефект|трещин": "result depth",
    r"probabil|target|reliab|вероятн|над[её]жн": "allowed",
    r"tested|checked|проверен|проконтрол": "extent",
    r"stress|напряж": "stress_range stress",
}
"""What a name speaks of, and the keys of the inputs that may take it, the best first."""
_OTHERWISE = "stress_factor extent stress amplitude"


@lru_cache(maxsize=4096)
def nearest_input(name: str, kind: TableKind, content: Content) -> str:
    """By its spelling, its subject or its unit. A bare number is most often a factor."""
    columns = [column for column in kind.columns if column.content is content] or kind.columns
    stem = fold(re.split(r"[,(\[]", name)[0])
    likeness = {
        column: max(SequenceMatcher(None, stem, each).ratio() for each in column.names)
        for column in columns
    }
    likest = max(columns, key=likeness.__getitem__)
    if likeness[likest] >= _LEAST_LIKENESS:
        return likest.header
    if Report.CRACK in kind.minds and reported(name) in (Report.CRACK, Report.REPAIR):
        return _LOG
    keys = ["stress_factor"] if names_a_factor(name) else []
    keys += [k for p, of in _SUBJECTS.items() if re.search(p, name.casefold()) for k in of.split()]
    unit = [word for word, _ in words(name)[-1:]]
    by_unit = [c for c in columns if unit and c.quantity.unit and c.quantity.factor(unit)]
    keys += [c.key for c in sorted(by_unit, key=likeness.__getitem__, reverse=True)]
    keys += _OTHERWISE.split() if content is Content.NUMBER else ["since"]
    return next((kind.by_key[key] for key in keys if key in kind.by_key), likest).header
