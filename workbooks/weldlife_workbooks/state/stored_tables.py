"""A workbook's result tables, kept beside its record so that an unchanged workbook has them too.

Numbers are stored as their bytes, which is exact and far quicker than digits.
"""

import base64
import json
from pathlib import Path
from typing import Any

import numpy as np
import orjson

from weldlife_workbooks.files import atomic
from weldlife_workbooks.results import ResultTable

FORMAT_VERSION = 1
_NUMBERS = "<f8"


def path_beside(record: Path) -> Path:
    return record.parent.with_name("tables") / record.name


def save(path: Path, tables: list[ResultTable]) -> int:
    """Returns the size of the file."""
    stored = {table.name: {key: _packed(table, key) for key in table.columns} for table in tables}
    content = {"format": FORMAT_VERSION, "tables": stored}
    try:
        data = orjson.dumps(content)
    except TypeError:  # It is five times as fast, but refuses half a surrogate pair.
        data = json.dumps(content).encode()
    atomic.write_cache(path, data)
    return len(data)


def load(path: Path) -> list[ResultTable]:
    """Dates stay in their ISO form."""
    return [
        ResultTable(
            name, {key: (form, _unpacked(values)) for key, (form, values) in columns.items()}
        )
        for name, columns in json.loads(path.read_bytes())["tables"].items()
    ]


def _packed(table: ResultTable, key: str) -> tuple[str, Any]:
    number_format, values = table.columns[key]
    if isinstance(values, np.ndarray):
        return number_format, base64.b64encode(values.astype(_NUMBERS).tobytes()).decode()
    return number_format, table.plain(key)


def _unpacked(values: Any) -> Any:
    return np.frombuffer(base64.b64decode(values), _NUMBERS) if isinstance(values, str) else values
