"""One channel of a logger's file as stresses, all in memory."""

import io
from dataclasses import dataclass

import numpy as np

from weldlife.numerics import FloatArray
from weldlife.released import keep_names
from weldlife_workbooks.gauge.choice import Request
from weldlife_workbooks.gauge.reading import Reading

keep_names(__name__)


@dataclass(frozen=True)
class Record:
    column: str
    stress: FloatArray


def read_record(
    name: str, data: bytes, column: str | None, unit: str | None, modulus: float
) -> Record:
    """`column` is a header or a number from 1. `unit` is needed if the header names none."""
    reading = Reading(Request([column] if column else [], unit, modulus), keep=True)
    reading.read(name, io.BytesIO(data))
    (channel,) = reading.channels
    return Record(channel.title, np.concatenate(channel.kept or [np.empty(0)]))
